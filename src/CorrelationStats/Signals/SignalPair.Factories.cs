using System.Numerics;

namespace CorrelationStats;

public sealed partial class SignalPair
{
    // An autocorrelation that was normalized by a sum can miss 1 by this much.
    private const double UnitPowerTolerance = 1e-9;

    // Spectra of this many channels can have lags as long as any that may be given.
    private const int MaxChannels = MaxLag / 2;

    /// <summary>Signals whose samples are independent, as the paper takes them.</summary>
    /// <param name="rho">The correlation of x and y, of magnitude at most 1.</param>
    public static SignalPair White(Complex rho) => Oversampled(factor: 1, rho);

    /// <summary>
    /// A flat band about zero frequency, sampled faster than it needs. Its lags are sin(πτ/β)/(πτ/β).
    /// </summary>
    /// <param name="factor">β, the sample rate over the Nyquist rate, in [1, 1024].</param>
    /// <param name="rho">The correlation at every frequency of the band, of magnitude at most 1.</param>
    public static SignalPair Oversampled(double factor, Complex rho) =>
        new(new([1], [1], [Require.Correlation(rho)]), Require.InRange(factor, 1, MaxOversampling), delay: 0);

    /// <summary>Signals with the given real lags, and none beyond. They suit real and complex samples.</summary>
    /// <inheritdoc cref="FromLags(ReadOnlySpan{Complex}, ReadOnlySpan{Complex}, ReadOnlySpan{Complex})"/>
    public static SignalPair FromLags(
        ReadOnlySpan<double> autoX, ReadOnlySpan<double> autoY, ReadOnlySpan<double> cross) =>
        FromLags(LagTable.AsComplex(autoX), LagTable.AsComplex(autoY), LagTable.AsComplex(cross));

    /// <summary>Signals with the given lags, and none beyond.</summary>
    /// <param name="autoX">The autocorrelation of x at lags 0 to K, starting with 1. K is at most 131,072.</param>
    /// <param name="autoY">That of y, at the same lags.</param>
    /// <param name="cross">The cross-correlation at lags −K to K.</param>
    /// <remarks>Checking the lags takes about a second at the largest K.</remarks>
    /// <exception cref="ArgumentException">
    /// No signals have these lags: at some frequency a power is negative, or the cross-spectrum exceeds what the powers
    /// allow, by over 1e-6 of the highest power. The message names the frequency. Lags that were cut off before they
    /// had died away are the usual cause.
    /// </exception>
    public static SignalPair FromLags(
        ReadOnlySpan<Complex> autoX, ReadOnlySpan<Complex> autoY, ReadOnlySpan<Complex> cross)
    {
        RequireLength(autoX.Length, 1, MaxLag + 1, nameof(autoX));
        RequireLength(autoY.Length, autoX.Length, autoX.Length, nameof(autoY));
        RequireLength(cross.Length, 2 * autoX.Length - 1, 2 * autoX.Length - 1, nameof(cross));
        var lags = new LagTable(
            RequireAuto(autoX, nameof(autoX)), RequireAuto(autoY, nameof(autoY)), Require.AllFinite(cross, nameof(cross)));
        lags = lags.Trimmed();
        return ImpossibleFrequency.Of(lags) is { } fault
            ? throw fault.Refusal(nameof(autoX), nameof(autoY), nameof(cross))
            : new(lags, oversampling: 1, delay: 0);
    }

    /// <summary>Real signals with the given spectra, from zero frequency to half the sample rate.</summary>
    /// <param name="x">
    /// The power of x at the L + 1 frequencies k/2L, for k from 0 to L, in any units. L is from 1 to 65,536.
    /// </param>
    /// <param name="y">The power of y at the same frequencies, in any units.</param>
    /// <param name="cross">
    /// ⟨X·Y*⟩ there, in the units of √(x·y). At the two ends it is real for real signals, so only that part counts.
    /// </param>
    /// <remarks>
    /// Between the points the spectra follow the smoothest curve through them. If a sharp edge would make that
    /// negative, each value is a weighted mean of the points instead. Give enough points to resolve every feature. The
    /// most take a few seconds.
    /// </remarks>
    /// <exception cref="ArgumentException">
    /// At some frequency a power is negative, or |cross|² exceeds x·y. The message names the frequency.
    /// </exception>
    public static SignalPair FromRealSpectra(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<Complex> cross)
    {
        RequireSpectra(x, y, cross, fewest: 2, most: MaxChannels + 1);

        // The negative frequencies mirror the positive ones.
        LagTable lags = SampledSpectra.Lags(
            [.. x, .. x[1..^1].ToArray().Reverse()],
            [.. y, .. y[1..^1].ToArray().Reverse()],
            Transform.WithNegativeFrequencies(cross.ToArray()));
        return new(new(RealParts(lags.AutoX), RealParts(lags.AutoY), RealParts(lags.Cross)), oversampling: 1, delay: 0);

        static Complex[] RealParts(Complex[] lags) => Array.ConvertAll(lags, lag => (Complex)lag.Real);
    }

    /// <summary>Complex signals with the given spectra, whose zero frequency is in the middle.</summary>
    /// <param name="x">
    /// The power of x at the L frequencies (k − ⌊L/2⌋)/L, for k from 0, in any units. L is from 1 to 65,536.
    /// </param>
    /// <param name="y">The power of y at the same frequencies, in any units.</param>
    /// <param name="cross">⟨X·Y*⟩ there, in the units of √(x·y).</param>
    /// <remarks><inheritdoc cref="FromRealSpectra" path="/remarks/node()"/></remarks>
    /// <exception cref="ArgumentException">
    /// At some frequency a power is negative, or |cross|² exceeds x·y. The message names the frequency.
    /// </exception>
    public static SignalPair FromComplexSpectra(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<Complex> cross)
    {
        RequireSpectra(x, y, cross, fewest: 1, most: MaxChannels);
        int zero = x.Length / 2;
        LagTable lags = SampledSpectra.Lags(
            [.. x[zero..], .. x[..zero]], [.. y[zero..], .. y[..zero]], [.. cross[zero..], .. cross[..zero]]);
        return new(lags, oversampling: 1, delay: 0);
    }

    /// <summary>
    /// Checks that an argument named "signals" is there, and that the kind of samples can have its lags.
    /// </summary>
    internal static void RequireSuitable(SignalPair signals, bool realSamples)
    {
        if (!Require.NotNull(signals).IsReal && realSamples)
        {
            throw Require.Invalid(nameof(signals), $"signals has complex lags, which real samples cannot have.");
        }
    }

    private static void RequireSpectra(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<Complex> cross, int fewest, int most)
    {
        RequireLength(x.Length, fewest, most, nameof(x));
        RequireLength(y.Length, x.Length, x.Length, nameof(y));
        RequireLength(cross.Length, x.Length, x.Length, nameof(cross));
        Require.AllFinite(x, nameof(x));
        Require.AllFinite(y, nameof(y));
        Require.AllFinite(cross, nameof(cross));
    }

    private static void RequireLength(int length, int fewest, int most, string name)
    {
        if (length < fewest || length > most)
        {
            string wanted = fewest == most ? $"{most}, to match the first signal" : $"from {fewest} to {most}";
            throw Require.Invalid(name, $"{name} has {length} values, but must have {wanted}.");
        }
    }

    private static Complex[] RequireAuto(ReadOnlySpan<Complex> auto, string name)
    {
        Complex[] lags = Require.AllFinite(auto, name);
        if ((lags[0] - 1).Magnitude > UnitPowerTolerance)
        {
            object power = lags[0].Imaginary == 0 ? lags[0].Real : (object)lags[0];
            throw Require.Invalid(name, $"{name}[0] is {power}, but must be 1: divide the lags by the power.");
        }

        lags[0] = 1;
        return lags;
    }
}
