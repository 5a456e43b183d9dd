using System.Numerics;

namespace CorrelationStats;

public sealed partial class Spectrometer
{
    /// <summary>The corrected spectra of two signals, from the averaged spectra of an FX correlator.</summary>
    /// <param name="x">
    /// The mean of |X|² over transforms of M samples each, with no window, over M, and over 2 for complex samples. Its
    /// mean over the band is then the power. It runs over the frequencies of
    /// <see cref="CorrectedSpectra.Frequencies"/>, for this number of channels or any greater even one.
    /// </param>
    /// <param name="y">The same for y.</param>
    /// <param name="cross">The same of X·Y*.</param>
    /// <param name="samples">N, the number of samples of each signal in all the transforms; at least 1.</param>
    /// <param name="padded">Whether each M samples were padded with M zeros before their transform.</param>
    /// <remarks>
    /// <para>
    /// Such a spectrum is the transform of the lags times 1 − |τ|/M, which is undone. Far lags have fewer products, so
    /// the errors are larger than those of a lag correlator. A delay that is not small beside M adds noise to the phase
    /// of a strong correlation, which the errors leave out: 25% at ρ = 0.9 and a delay of M/8. Align the signals first.
    /// </para>
    /// <para>
    /// Without padding, lag τ is also mixed with lag τ − M, and that cannot be undone. It does no harm if the lags have
    /// died out by M/2, which <see cref="SpectrumEstimate.IsResolved"/> tells. A line with half the power comes out
    /// wrong by 3% of its peak if it is one channel wide, and by 16% at a quarter of a channel.
    /// </para>
    /// </remarks>
    /// <exception cref="ArgumentException">
    /// A value is missing or not finite, or no σ gives a signal's power.
    /// </exception>
    public SpectrumEstimate CorrectSpectra(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<Complex> cross, long samples, bool padded)
    {
        if (y.Length != x.Length || cross.Length != x.Length)
        {
            (string name, int length) = y.Length != x.Length ? (nameof(y), y.Length) : (nameof(cross), cross.Length);
            throw Require.Invalid(name, $"{name} has {length} values, but must have as many as x, {x.Length}.");
        }

        Complex[] xLags = LagsOf(LagTable.AsComplex(x), nameof(x)), yLags = LagsOf(LagTable.AsComplex(y), nameof(y));
        var inputs = new QuantizedPair(
            QuantizedInput.FromPower(Correlator.X, xLags[0].Real, nameof(x)),
            QuantizedInput.FromPower(Correlator.Y, yLags[0].Real, nameof(y)));
        return FromTransforms(inputs, (xLags, yLags, LagsOf(cross, nameof(cross))), samples, padded, isPair: true);
    }

    /// <summary>The corrected spectrum of one signal alone, from the averaged spectrum of an FX correlator.</summary>
    /// <inheritdoc cref="CorrectSpectra(ReadOnlySpan{double}, ReadOnlySpan{double}, ReadOnlySpan{Complex}, long, bool)"/>
    public SpectrumEstimate CorrectSpectra(ReadOnlySpan<double> x, long samples, bool padded)
    {
        Complex[] lags = LagsOf(LagTable.AsComplex(x), nameof(x));
        var input = QuantizedInput.FromPower(Correlator.X, lags[0].Real, nameof(x));
        return FromTransforms(new(input, input), (lags, lags, lags), samples, padded, isPair: false);
    }

    // The inverse transform of a spectrum in the order of the channels, with the negative lags at its end.
    private Complex[] LagsOf(ReadOnlySpan<Complex> spectrum, string name)
    {
        int count = Layout.Count;
        if (spectrum.Length < count || (spectrum.Length - count) % 2 != 0)
        {
            throw Require.Invalid(
                name, $"{name} has {spectrum.Length} values, but {ChannelsText} need {count}, or an even number more.");
        }

        Complex[] values = Require.AllFinite(spectrum, name);
        return RealSamples
            ? Array.ConvertAll(Transform.Inverse(Transform.WithNegativeFrequencies(values)), lag => (Complex)lag.Real)
            : Transform.Inverse([.. values[(values.Length / 2)..], .. values[..(values.Length / 2)]]);
    }

    private SpectrumEstimate FromTransforms(
        QuantizedPair inputs, (Complex[] X, Complex[] Y, Complex[] Cross) lags, long samples, bool padded, bool isPair)
    {
        int points = lags.X.Length, reach = Layout.Reach;
        double segment = padded ? points / 2 : points;
        var meanProducts = new LagTable(
            Untapered(lags.X, first: 0, inputs.X.Mean * inputs.X.Mean),
            Untapered(lags.Y, first: 0, inputs.Y.Mean * inputs.Y.Mean),
            Untapered(lags.Cross, first: 1 - reach, inputs.X.Mean * inputs.Y.Mean));

        // With padding a lag has fewer products. Without, it has all their noise and only a share of the signal.
        return Estimate(
            inputs, meanProducts, SampleCounts.Alike(samples), lag => Math.Pow(Taper(lag), padded ? 1 : 2), isPair);

        double Taper(int lag) => Math.Max(segment - Math.Abs(lag), 1) / segment;

        // The pairs that wrap round are taken to be unrelated, so that they add only the product of the two means.
        Complex[] Untapered(Complex[] tapered, int first, double productOfMeans)
        {
            double wrapped = padded ? 0 : productOfMeans;
            Complex At(int lag) => wrapped + (tapered[Transform.Index(lag, points)] - wrapped) / Taper(lag);
            return [.. Enumerable.Range(first, reach - first).Select(At)];
        }
    }
}
