using System.Numerics;

namespace CorrelationStats;

/// <summary>Two stationary Gaussian signals, x and y, with any spectra.</summary>
/// <remarks>
/// <para>
/// The lags are ρ(τ) = ⟨x(t + τ)·y*(t)⟩, over 2 for complex samples, so that each autocorrelation is 1 at lag 0. The
/// spectra are S(f) = Σ ρ(τ)·exp(−2πifτ), with f in cycles a sample, so that white noise has 1.
/// </para>
/// <para>
/// Any pair can be sampled as complex numbers, and one that <see cref="IsReal"/> also as real ones. Two pairs are equal
/// if they were described by the same numbers. Immutable and safe to share between threads.
/// </para>
/// </remarks>
public sealed partial class SignalPair : IEquatable<SignalPair>
{
    /// <summary>The most that signals may be oversampled.</summary>
    internal const double MaxOversampling = 1024;

    /// <summary>The longest lag that may be given.</summary>
    internal const int MaxLag = 1 << 17;

    /// <summary>The longest delay, in either direction.</summary>
    internal const double MaxDelay = 1 << 16;

    /// <param name="given">The lags before any delay. If the signals are oversampled, only lag 0.</param>
    /// <param name="oversampling">β, or 1.</param>
    /// <param name="delay">D.</param>
    internal SignalPair(LagTable given, double oversampling, double delay)
    {
        Given = given;
        Oversampling = oversampling;
        Delay = delay;
        IsReal = given.IsReal;
        Rho = UnitDisc.Nearest(Cross(0));
    }

    /// <summary>The cross-correlation at lag 0, which a delay lowers. In the unit disc.</summary>
    public Complex Rho { get; }

    /// <summary>Whether every lag is real, so that the samples can be real numbers.</summary>
    public bool IsReal { get; }

    /// <summary>The samples by which <see cref="Delayed"/> has made x arrive after y.</summary>
    public double Delay { get; }

    /// <summary>The lags as they were given, before the band was narrowed or x delayed.</summary>
    internal LagTable Given { get; }

    /// <summary>β: the signals fill only |f| &lt; 1/2β.</summary>
    internal double Oversampling { get; }

    /// <summary>Whether all samples are independent, but for x and y at the same time.</summary>
    internal bool IsWhite => Given.Reach == 0 && Oversampling == 1 && Delay == 0;

    /// <summary>
    /// Whether the lags go on for ever, falling as 1/τ. A band's sharp edge makes them, and so does a fractional delay.
    /// </summary>
    internal bool HasEndlessLags => Oversampling != 1 || !double.IsInteger(Delay);

    /// <summary>The last lag that is not zero or, if they are endless, the one past which they only die away.</summary>
    internal int Reach => Given.Reach + (int)Math.Ceiling(Math.Abs(Delay));

    /// <summary>The same signals, with x arriving so many samples later.</summary>
    /// <param name="delay">D, which may be fractional or negative. It adds to any earlier one, up to ±65,536.</param>
    /// <remarks>The cross-correlation moves to τ + D, and the cross-spectrum is multiplied by exp(−2πifD).</remarks>
    public SignalPair Delayed(double delay) =>
        new(Given, Oversampling, Delay + Require.InRange(delay, -MaxDelay - Delay, MaxDelay - Delay));

    /// <summary>The autocorrelation of x at any lag.</summary>
    public Complex AutoX(long lag) => Auto(Given.AutoX, lag);

    /// <summary>The autocorrelation of y at any lag.</summary>
    public Complex AutoY(long lag) => Auto(Given.AutoY, lag);

    /// <summary>The cross-correlation ρ(τ) at any lag. If x arrives d samples after y, it peaks at d.</summary>
    public Complex Cross(long lag)
    {
        if (!HasEndlessLags)
        {
            return Given.CrossAt(Math.Clamp(lag, int.MinValue, int.MaxValue) - (long)Delay);
        }

        Complex sum = 0;
        for (int given = -Given.Reach; given <= Given.Reach; given++)
        {
            sum += Given.CrossAt(given) * BandLag((double)lag - given - Delay);
        }

        return sum;
    }

    /// <summary>The power spectrum of x, whose mean over the band is 1.</summary>
    /// <param name="frequency">In cycles a sample, from −0.5 to 0.5.</param>
    public double SpectrumX(double frequency) =>
        Math.Max(Spectrum(lag => LagTable.AutoAt(Given.AutoX, lag), frequency).Real, 0);

    /// <summary>The power spectrum of y, whose mean over the band is 1.</summary>
    /// <param name="frequency">In cycles a sample, from −0.5 to 0.5.</param>
    public double SpectrumY(double frequency) =>
        Math.Max(Spectrum(lag => LagTable.AutoAt(Given.AutoY, lag), frequency).Real, 0);

    /// <summary>The cross-spectrum ⟨X·Y*⟩, whose mean over the band is <see cref="Rho"/>.</summary>
    /// <param name="frequency">In cycles a sample, from −0.5 to 0.5.</param>
    public Complex CrossSpectrum(double frequency) =>
        Spectrum(Given.CrossAt, frequency) * Transform.Turn(frequency * Delay);

    /// <inheritdoc/>
    public bool Equals(SignalPair? other) =>
        other is not null && Oversampling == other.Oversampling && Delay == other.Delay && Given.Equals(other.Given);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as SignalPair);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Given, Oversampling, Delay);

    /// <summary>A summary for people, such as "signals oversampled 2 times, x delayed by 0.5, ρ = 0.45".</summary>
    public override string ToString()
    {
        FormattableString kind = (Oversampling, Given.Reach) switch
        {
            (1, 0) => $"white signals",
            (1, _) => $"signals with lags to {Given.Reach}",
            _ => $"signals oversampled {Oversampling} times",
        };

        string delay = Delay == 0 ? "" : FormattableString.Invariant($", x delayed by {Delay}");
        string imaginary = Rho.Imaginary == 0
            ? ""
            : FormattableString.Invariant($" {(Rho.Imaginary < 0 ? '-' : '+')} {Math.Abs(Rho.Imaginary):G6}i");
        return FormattableString.Invariant($"{FormattableString.Invariant(kind)}{delay}, ρ = {Rho.Real:G6}{imaginary}");
    }

    /// <summary>Every lag out to a reach, in a time that grows about as that reach does.</summary>
    internal LagTable Lags(int reach)
    {
        Complex[] From(int first, Func<long, Complex> lagAt) =>
            [.. Enumerable.Range(first, reach + 1 - first).Select(lag => lagAt(lag))];

        Complex[] cross = HasEndlessLags && Given.Reach > 0 ? InterpolatedCross(reach) : From(-reach, Cross);
        return new(From(0, AutoX), From(0, AutoY), cross);
    }

    // The lags of the flat band, sin(πτ/β)/(πτ/β).
    private double BandLag(double lag) => Transform.Sinc(lag / Oversampling);

    private Complex Auto(Complex[] given, long lag) => Oversampling == 1 ? LagTable.AutoAt(given, lag) : BandLag(lag);

    private Complex Spectrum(Func<long, Complex> lagAt, double frequency)
    {
        Require.InRange(frequency, -0.5, 0.5);
        Complex sum = 0;
        for (int lag = -Given.Reach; lag <= Given.Reach; lag++)
        {
            sum += lagAt(lag) * Transform.Turn(frequency * lag);
        }

        // On the edge of a band, the sum over its lags gives half the height.
        double insideBand = (1 + Math.Sign(0.5 / Oversampling - Math.Abs(frequency))) / 2.0;
        return Oversampling == 1 ? sum : sum * Oversampling * insideBand;
    }

    // The sum of Cross for all lags at once, as a convolution.
    private Complex[] InterpolatedCross(int reach)
    {
        int kernelReach = reach + Given.Reach;
        int points = (int)BitOperations.RoundUpToPowerOf2((uint)(2 * kernelReach + 1));
        Complex[] kernel = Transform.OfLags(lag => BandLag(lag - Delay), -kernelReach, kernelReach, points);
        Complex[] cross = Transform.OfLags(lag => Given.CrossAt(lag), -Given.Reach, Given.Reach, points);
        Complex[] product = Transform.Inverse([.. kernel.Zip(cross, (first, second) => first * second)]);
        Complex[] lags = [.. product[^reach..], .. product[..(reach + 1)]];
        return IsReal ? Array.ConvertAll(lags, lag => (Complex)lag.Real) : lags;
    }
}
