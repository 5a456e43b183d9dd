namespace CorrelationStats;

public sealed partial class Correlator
{
    /// <summary>The fewest complex samples whose correlation reaches an SNR.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <param name="snr">The wanted <see cref="CorrelationStatistics.Snr"/>, above 0.</param>
    /// <returns>N, at least 1; null if no N up to <see cref="long.MaxValue"/> will do, as when there is no signal.</returns>
    public long? SamplesForSnr(double rho, double snr) => FewestSamples(ProductSnr(rho), Require.Positive(snr), productsPerSample: 2);

    /// <summary>The fewest real samples whose correlation reaches an SNR.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <param name="snr">The wanted <see cref="RealStatistics.Snr"/>, above 0.</param>
    /// <returns>N, at least 1; null if no N up to <see cref="long.MaxValue"/> will do, as when there is no signal.</returns>
    public long? RealSamplesForSnr(double rho, double snr) => FewestSamples(ProductSnr(rho), Require.Positive(snr), productsPerSample: 1);

    /// <summary>The fewest complex samples with which one measurement tells two values of ρ apart.</summary>
    /// <param name="rho">One value, in [−1, 1].</param>
    /// <param name="otherRho">The other, in [−1, 1].</param>
    /// <param name="deviations">How far apart the two mean correlations must lie, in standard deviations of the noisier; above 0.</param>
    /// <returns>N, at least 1; null if no N up to <see cref="long.MaxValue"/> will do, as when both values give the same mean.</returns>
    /// <remarks>To see the same step between two measurements, each needs up to twice as many samples.</remarks>
    public long? SamplesToDistinguish(double rho, double otherRho, double deviations) =>
        FewestSamples(ProductSeparation(rho, otherRho), Require.Positive(deviations), productsPerSample: 2);

    /// <summary>The fewest real samples with which one measurement tells two values of ρ apart.</summary>
    /// <inheritdoc cref="SamplesToDistinguish"/>
    public long? RealSamplesToDistinguish(double rho, double otherRho, double deviations) =>
        FewestSamples(ProductSeparation(rho, otherRho), Require.Positive(deviations), productsPerSample: 1);

    // Bisects on the very expression that the statistics use, so that N reaches the target and N − 1 does not, whatever the rounding.
    private static long? FewestSamples(double perProduct, double target, double productsPerSample)
    {
        long tooFew = 0, enough = long.MaxValue;
        while (enough - tooFew > 1)
        {
            long middle = tooFew + (enough - tooFew) / 2;
            (tooFew, enough) = Reaches(middle) ? (tooFew, middle) : (middle, enough);
        }

        return Reaches(enough) ? enough : null;

        bool Reaches(long samples) => perProduct * Math.Sqrt(productsPerSample * samples) >= target;
    }

    private double ProductSnr(double rho)
    {
        ProductMoments moments = Model.Moments(Require.Correlation(rho));
        return SignalToNoise.Of(moments.Signal, moments.RealVariance);
    }

    private double ProductSeparation(double rho, double otherRho)
    {
        ProductMoments one = Model.Moments(Require.Correlation(rho)), other = Model.Moments(Require.Correlation(otherRho));
        return SignalToNoise.Of(Sums.Difference(one.Signal, other.Signal), Math.Max(one.RealVariance, other.RealVariance));
    }
}
