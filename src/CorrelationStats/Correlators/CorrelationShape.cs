namespace CorrelationStats;

/// <summary>How far each part of the correlation of N complex samples is from Gaussian.</summary>
/// <remarks>Skewness falls as 1/√N and excess kurtosis as 1/N. Both are 0 for a part with no noise. Immutable.</remarks>
public sealed class CorrelationShape
{
    internal CorrelationShape(long samples, PhasorMoments moments)
    {
        (RealSkewness, ImaginarySkewness) = (moments.Real.Skewness / Math.Sqrt(samples), moments.Imaginary.Skewness / Math.Sqrt(samples));
        (RealExcessKurtosis, ImaginaryExcessKurtosis) = (moments.Real.ExcessKurtosis / samples, moments.Imaginary.ExcessKurtosis / samples);
    }

    /// <summary>The third central moment of Re r̂ over the cube of its standard deviation; a pure number of either sign.</summary>
    public double RealSkewness { get; }

    /// <summary>The fourth central moment of Re r̂ over the square of its variance, less the Gaussian's 3; at least −2/N.</summary>
    public double RealExcessKurtosis { get; }

    /// <summary>The skewness of Im r̂; a pure number of either sign.</summary>
    public double ImaginarySkewness { get; }

    /// <summary>The excess kurtosis of Im r̂; at least −2/N.</summary>
    public double ImaginaryExcessKurtosis { get; }
}
