namespace CorrelationStats;

public sealed partial class Correlator
{
    /// <summary>The distribution of Re r̂ over a finite number of complex samples.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <param name="samples">N, the number of independent complex samples; at least 1.</param>
    /// <remarks>
    /// r̂ is the correlation of Gwinn (2004), eq. 21. Its real part is a mean of 2N products, so N complex samples give
    /// the same distribution as 2N real ones. For real samples use <see cref="RealSampleDistribution"/>. The thresholds
    /// are taken as known.
    /// </remarks>
    /// <exception cref="ArgumentException">A curve has more than 256 levels.</exception>
    public CorrelationDistribution Distribution(double rho, long samples) =>
        new(DistributionOfProduct(rho), Model.Moments(rho), 2.0 * Require.AtLeast(samples, 1));

    /// <summary>The distribution of r̂ over a finite number of real samples.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <param name="samples">N, the number of independent real samples; at least 1.</param>
    /// <remarks>
    /// r̂ is a mean of N products. For complex samples use <see cref="Distribution"/>. The thresholds are taken as
    /// known.
    /// </remarks>
    /// <exception cref="ArgumentException">A curve has more than 256 levels.</exception>
    public CorrelationDistribution RealSampleDistribution(double rho, long samples) =>
        new(DistributionOfProduct(rho), Model.Moments(rho), Require.AtLeast(samples, 1));

    /// <summary>
    /// The number of complex samples, at least 1, from which a Gaussian gives the upper tail of Re r̂ to a relative
    /// tolerance.
    /// </summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <param name="tolerance">The most that |P(Re r̂ > t) / Gaussian tail − 1| may be, in [1e-4, 0.5].</param>
    /// <param name="falseAlarm">
    /// The tolerance holds for every t from the mean out to where the Gaussian tail is this; in [1e-100, 0.5].
    /// </param>
    /// <remarks>
    /// The tolerance comes before the false-alarm rate. Both are small numbers, so it is safest to name them in the
    /// call. Real samples need twice as many: see <see cref="RealSamplesForGaussian"/>. The steps of a lattice count as
    /// error, wherever they may fall. Those of products that are only near a lattice do not. With about 200 levels or
    /// more it can take over a second.
    /// </remarks>
    /// <exception cref="ArgumentException">
    /// More than 2⁶² products would be needed, or a curve has over 256 levels.
    /// </exception>
    public long SamplesForGaussian(double rho, double tolerance, double falseAlarm) =>
        (RealSamplesForGaussian(rho, tolerance, falseAlarm) + 1) / 2;

    /// <summary>
    /// The number of real samples, at least 1, from which a Gaussian gives the upper tail of r̂ to a relative
    /// tolerance.
    /// </summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <param name="tolerance">The most that |P(r̂ > t) / Gaussian tail − 1| may be, in [1e-4, 0.5].</param>
    /// <param name="falseAlarm">
    /// The tolerance holds for every t from the mean out to where the Gaussian tail is this; in [1e-100, 0.5].
    /// </param>
    /// <remarks>
    /// For complex samples use <see cref="SamplesForGaussian"/>, whose remarks apply here too. With about 200 levels or
    /// more it can take over a second.
    /// </remarks>
    /// <exception cref="ArgumentException">
    /// More than 2⁶² products would be needed, or a curve has over 256 levels.
    /// </exception>
    public long RealSamplesForGaussian(double rho, double tolerance, double falseAlarm)
    {
        ProductDistribution product = DistributionOfProduct(rho);
        Require.InRange(tolerance, 1e-4, 0.5);
        Require.InRange(falseAlarm, 1e-100, 0.5);
        return GaussianLimit.ProductsNeeded(product, tolerance, falseAlarm);
    }

    private ProductDistribution DistributionOfProduct(double rho)
    {
        Require.Correlation(rho);
        return IsQuantized ? DiscreteProductDistribution.Of(this, X, Y, rho) : new NormalProductDistribution(rho);
    }
}
