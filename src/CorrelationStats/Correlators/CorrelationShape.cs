namespace CorrelationStats;

/// <summary>How far each part of the correlation of N complex samples is from Gaussian.</summary>
/// <remarks>
/// Cumulants add over independent samples, so skewness falls as 1/√N and excess kurtosis as 1/N. Both are 0 for a part
/// with no noise. "Real" here means the real part, not real samples. Immutable.
/// </remarks>
public sealed class CorrelationShape
{
    internal CorrelationShape(long samples, PhasorMoments moments, bool isRhoReal)
    {
        RealSkewness = moments.Real.Skewness / Math.Sqrt(samples);

        // At a real ρ, exchanging the parts of both inputs negates Im r̂ and changes no probability. The integral
        // leaves rounding in place of that zero.
        ImaginarySkewness = isRhoReal ? 0 : moments.Imaginary.Skewness / Math.Sqrt(samples);
        RealExcessKurtosis = moments.Real.ExcessKurtosis / samples;
        ImaginaryExcessKurtosis = moments.Imaginary.ExcessKurtosis / samples;
    }

    /// <summary>
    /// The third central moment of Re r̂ over the cube of its standard deviation; a pure number of either sign.
    /// </summary>
    public double RealSkewness { get; }

    /// <summary>
    /// The fourth central moment of Re r̂ over the square of its variance, less the Gaussian's 3; at least −2/N.
    /// </summary>
    public double RealExcessKurtosis { get; }

    /// <summary>The skewness of Im r̂; a pure number of either sign, and exactly 0 at a real ρ.</summary>
    public double ImaginarySkewness { get; }

    /// <summary>The excess kurtosis of Im r̂; at least −2/N.</summary>
    public double ImaginaryExcessKurtosis { get; }

    /// <summary>
    /// A summary for people, such as <c>Re: skewness 0.2, excess kurtosis 0.06; Im: skewness 0, excess kurtosis 0</c>.
    /// </summary>
    /// <remarks>It is the same in every culture.</remarks>
    public override string ToString()
    {
        return $"Re: {Part(RealSkewness, RealExcessKurtosis)}; Im: {Part(ImaginarySkewness, ImaginaryExcessKurtosis)}";

        static string Part(double skewness, double kurtosis) =>
            FormattableString.Invariant($"skewness {skewness:G4}, excess kurtosis {kurtosis:G4}");
    }
}
