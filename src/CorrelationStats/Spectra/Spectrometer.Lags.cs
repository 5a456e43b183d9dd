using System.Numerics;

namespace CorrelationStats;

public sealed partial class Spectrometer
{
    // This share of the window keeps its full weight in the errors. It balances the two sides of a band's edge.
    private const double UnfadedShare = 0.45;

    /// <summary>The corrected spectra of two signals, from real lags.</summary>
    /// <inheritdoc cref="Correct(ReadOnlySpan{Complex}, ReadOnlySpan{Complex}, ReadOnlySpan{Complex}, long)"/>
    public SpectrumEstimate Correct(
        ReadOnlySpan<double> lagsX, ReadOnlySpan<double> lagsY, ReadOnlySpan<double> lagsXY, long samples) =>
        Correct(LagTable.AsComplex(lagsX), LagTable.AsComplex(lagsY), LagTable.AsComplex(lagsXY), samples);

    /// <summary>The corrected spectra of two signals, from their measured lags.</summary>
    /// <param name="lagsX">
    /// The mean of x̂(t + τ)·x̂*(t), over 2 for complex samples, for τ from 0 to K − 1 or further. Each is the mean
    /// over the pairs of samples that were present. Lag 0 is the power, which gives σ.
    /// </param>
    /// <param name="lagsY">The same for y.</param>
    /// <param name="lagsXY">
    /// The same of x̂(t + τ)·ŷ*(t), with τ = 0 in the middle and K − 1 or more to each side.
    /// </param>
    /// <param name="samples">N, the number of samples of each signal; at least 1.</param>
    /// <remarks>
    /// The errors come from the lags in the window. They hold if <see cref="SpectrumEstimate.IsResolved"/>, and N is
    /// many times K. A lag past its attainable range counts as ±1.
    /// </remarks>
    /// <exception cref="ArgumentException">A lag is missing or not finite, or no σ gives a signal's power.</exception>
    public SpectrumEstimate Correct(
        ReadOnlySpan<Complex> lagsX, ReadOnlySpan<Complex> lagsY, ReadOnlySpan<Complex> lagsXY, long samples) =>
        Correct(lagsX, lagsY, lagsXY, SampleCounts.Alike(samples));

    /// <summary>The same, for signals that have lost different samples.</summary>
    internal SpectrumEstimate Correct(
        ReadOnlySpan<Complex> lagsX, ReadOnlySpan<Complex> lagsY, ReadOnlySpan<Complex> lagsXY, SampleCounts counts)
    {
        int reach = Layout.Reach;
        Complex[] x = RequireAuto(lagsX, nameof(lagsX)), y = RequireAuto(lagsY, nameof(lagsY));
        if (lagsXY.Length < 2 * reach - 1 || lagsXY.Length % 2 == 0)
        {
            throw Require.Invalid(
                nameof(lagsXY),
                $"lagsXY has {lagsXY.Length} values, but must have an odd number, and at least {2 * reach - 1}.");
        }

        int zeroLag = lagsXY.Length / 2;
        Complex[] cross = RequireLags(lagsXY, nameof(lagsXY))[(zeroLag - reach + 1)..(zeroLag + reach)];
        var inputs = new QuantizedPair(
            QuantizedInput.FromPower(Correlator.X, x[0].Real, nameof(lagsX)),
            QuantizedInput.FromPower(Correlator.Y, y[0].Real, nameof(lagsY)));
        return Estimate(inputs, new(x, y, cross), counts, ShareOfPairs(counts.Both), isPair: true);
    }

    /// <summary>The corrected spectrum of one signal alone, from real lags.</summary>
    /// <inheritdoc cref="Correct(ReadOnlySpan{Complex}, long)"/>
    public SpectrumEstimate Correct(ReadOnlySpan<double> lags, long samples) =>
        Correct(LagTable.AsComplex(lags), samples);

    /// <summary>The corrected spectrum of one signal alone, which went through the correlator's first curve.</summary>
    /// <param name="lags">
    /// The mean of x̂(t + τ)·x̂*(t), over 2 for complex samples, for τ from 0 to K − 1 or further.
    /// </param>
    /// <param name="samples">N, the number of samples; at least 1.</param>
    /// <exception cref="ArgumentException">A lag is missing or not finite, or no σ gives the power.</exception>
    public SpectrumEstimate Correct(ReadOnlySpan<Complex> lags, long samples)
    {
        Complex[] x = RequireAuto(lags, nameof(lags));
        var input = QuantizedInput.FromPower(Correlator.X, x[0].Real, nameof(lags));
        var table = new LagTable(x, x, [.. x[1..].Reverse().Select(Complex.Conjugate), .. x]);
        return Estimate(new(input, input), table, SampleCounts.Alike(samples), ShareOfPairs(samples), isPair: false);
    }

    // Lags that stop short ring beside a sharp edge, by as much as the little power that lies outside it. Fading out
    // the far ones calms that, and changes the errors of a resolved line by a few per cent.
    private static LagTable Faded(LagTable lags)
    {
        double reach = lags.Reach + 1, start = UnfadedShare * reach;
        Complex Faded(Complex value, int lag) =>
            value * ChannelLayout.Hann(Math.Max(Math.Abs(lag) - start, 0), reach - start);
        return new(
            [.. lags.AutoX.Select(Faded)],
            [.. lags.AutoY.Select(Faded)],
            [.. lags.Cross.Select((value, index) => Faded(value, index - lags.Reach))]);
    }

    private Complex[] RequireAuto(ReadOnlySpan<Complex> lags, string name)
    {
        int reach = Layout.Reach;
        if (lags.Length < reach)
        {
            throw Require.Invalid(name, $"{name} has {lags.Length} values, but {ChannelsText} need {reach}.");
        }

        Complex[] inWindow = RequireLags(lags[..reach], name);
        inWindow[0] = inWindow[0].Real;
        return inWindow;
    }

    private Complex[] RequireLags(ReadOnlySpan<Complex> lags, string name)
    {
        Complex[] copy = Require.AllFinite(lags, name);
        return RealSamples && copy.Any(lag => lag.Imaginary != 0)
            ? throw Require.Invalid(name, $"{name} has complex values, which real samples cannot give.")
            : copy;
    }

    // One signal alone comes as a pair with itself.
    private SpectrumEstimate Estimate(
        QuantizedPair inputs, LagTable meanProducts, SampleCounts counts, Func<int, double> shareOfPairs, bool isPair)
    {
        ChannelLayout layout = Layout;
        LagTable lags = inputs.Corrected(meanProducts), correlations = inputs.Correlations(meanProducts);
        var measured = new MeasuredLags(inputs, lags, correlations, counts.Both, shareOfPairs, RealSamples);
        var noise = new ChannelNoise(layout, Faded(correlations), shareOfPairs);
        ChannelValues errors = noise.Errors(inputs, correlations, counts);
        ChannelValues uncorrected = layout.Spectra(inputs.Normalized(meanProducts));
        return new(layout, counts.Both, Wanted(layout.Spectra(lags)), Wanted(errors), Wanted(uncorrected))
        {
            SigmaX = inputs.X.Sigma,
            SigmaY = isPair ? inputs.Y.Sigma : double.NaN,
            LagsX = [.. lags.AutoX],
            LagsY = isPair ? [.. lags.AutoY] : [],
            LagsCross = isPair ? [.. lags.Cross] : [],
            IsResolved = Resolution.IsResolved(measured),
            Delay = isPair ? DelayFit.Of(measured) : null,
        };

        ChannelValues Wanted(ChannelValues values) => isPair ? values : values.OnlyX;
    }
}
