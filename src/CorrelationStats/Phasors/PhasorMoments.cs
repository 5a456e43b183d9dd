namespace CorrelationStats;

/// <summary>The moments of one complex product x̂·ŷ*, a phasor, up to the fourth.</summary>
/// <param name="Real">The cumulants of its real part.</param>
/// <param name="Imaginary">The cumulants of its imaginary part.</param>
/// <param name="Covariance">The covariance of the two parts.</param>
internal readonly record struct PhasorMoments(Cumulants Real, Cumulants Imaginary, double Covariance)
{
    /// <summary>2N times the variances and the covariance of the parts of r̂ = (1/2N)·Σ x̂·ŷ*.</summary>
    /// <remarks>A sum of N products over 2N has N/(2N)² of the variance of one, and 2N times that is a half.</remarks>
    public NoiseEllipse Noise => new(Real.Variance / 2, Imaginary.Variance / 2, Covariance / 2);
}
