namespace CorrelationStats;

public sealed partial class Correlator
{
    /// <summary>The distribution of Re r̂ over a finite number of complex samples, for curves of at most 256 levels.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <param name="samples">N, the number of independent complex samples; at least 1.</param>
    public CorrelationDistribution Distribution(double rho, long samples) =>
        new(LawOfProduct(rho), Model.Moments(rho), 2.0 * Require.AtLeast(samples, 1));

    /// <summary>The distribution of r̂ over a finite number of real samples, for curves of at most 256 levels.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <param name="samples">N, the number of independent real samples; at least 1.</param>
    public CorrelationDistribution RealSampleDistribution(double rho, long samples) =>
        new(LawOfProduct(rho), Model.Moments(rho), Require.AtLeast(samples, 1));

    /// <summary>The number of complex samples, at least 1, from which the Gaussian gives the upper tail of Re r̂ to a relative tolerance.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <param name="tolerance">The most that |P(Re r̂ > t) / Gaussian tail − 1| may be, in [1e-4, 0.5].</param>
    /// <param name="falseAlarm">The tolerance holds for every t from the mean out to where the Gaussian tail is this; in [1e-100, 0.5].</param>
    /// <remarks>The steps of a lattice count as error, wherever they may fall. Those of products that are only near a lattice do not.</remarks>
    /// <exception cref="ArgumentException">More than 2⁶² products would be needed, or a curve has more than 256 levels.</exception>
    public long SamplesForGaussian(double rho, double tolerance, double falseAlarm) =>
        (RealSamplesForGaussian(rho, tolerance, falseAlarm) + 1) / 2;

    /// <summary>As <see cref="SamplesForGaussian"/>, for real samples.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <param name="tolerance">The most that |P(r̂ > t) / Gaussian tail − 1| may be, in [1e-4, 0.5].</param>
    /// <param name="falseAlarm">The tolerance holds for every t from the mean out to where the Gaussian tail is this; in [1e-100, 0.5].</param>
    public long RealSamplesForGaussian(double rho, double tolerance, double falseAlarm) =>
        GaussianLimit.Products(LawOfProduct(rho), Require.InRange(tolerance, 1e-4, 0.5), Require.InRange(falseAlarm, 1e-100, 0.5));

    private ProductLaw LawOfProduct(double rho)
    {
        Require.Correlation(rho);
        return IsQuantized ? DiscreteLaw.Of(this, X, Y, rho) : new UnquantizedLaw(rho);
    }
}
