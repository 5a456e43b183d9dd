namespace CorrelationStats;

/// <summary>The mean and noise of the correlation at a real ρ, apart from the number of samples N.</summary>
/// <param name="Mean">Υ_XY, the mean product of two real inputs.</param>
/// <param name="Signal">The mean less its value at ρ = 0.</param>
/// <param name="RealVariance">
/// The variance of one product of real inputs. It is 2N times the variance of Re r̂ for N complex samples, and N times
/// the variance of r̂ for N real ones.
/// </param>
/// <param name="ImaginaryVariance">2N times the variance of Im r̂, for N complex samples.</param>
internal readonly record struct ProductMoments(
    double Mean, double Signal, double RealVariance, double ImaginaryVariance);
