namespace CorrelationStats;

public sealed partial class Correlator
{
    // The real part of x̂·ŷ* is the sum of two independent real products.
    private const int ProductsPerComplexSample = 2;
    private const int ProductsPerRealSample = 1;

    /// <summary>The fewest complex samples whose correlation reaches an SNR.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <param name="snr">The wanted <see cref="CorrelationStatistics.Snr"/>, above 0.</param>
    /// <returns>
    /// N, at least 1; null if no N up to <c>long.MaxValue</c> will do, as when there is no signal.
    /// </returns>
    /// <remarks>
    /// This solves Gwinn (2004), eq. 45, for N, with independent samples and known thresholds. It takes twice as many
    /// real samples: see <see cref="RealSamplesForSnr"/>.
    /// </remarks>
    public long? SamplesForSnr(double rho, double snr) =>
        FewestSamples(SnrPerProduct(rho), Require.Positive(snr), ProductsPerComplexSample);

    /// <summary>The fewest real samples whose correlation reaches an SNR.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <param name="snr">The wanted <see cref="RealStatistics.Snr"/>, above 0.</param>
    /// <returns>
    /// N, at least 1; null if no N up to <c>long.MaxValue</c> will do, as when there is no signal.
    /// </returns>
    /// <remarks>Apart from rounding up, this is twice the complex samples of <see cref="SamplesForSnr"/>.</remarks>
    public long? RealSamplesForSnr(double rho, double snr) =>
        FewestSamples(SnrPerProduct(rho), Require.Positive(snr), ProductsPerRealSample);

    /// <summary>The fewest complex samples with which one measurement tells two values of ρ apart.</summary>
    /// <param name="rho">One value, in [−1, 1].</param>
    /// <param name="otherRho">The other, in [−1, 1]. The order of the two does not matter.</param>
    /// <param name="deviations">
    /// How far apart the two mean correlations must lie, in standard deviations of the noisier; above 0.
    /// </param>
    /// <returns>
    /// N, at least 1; null if no N up to <c>long.MaxValue</c> will do, as when both values give the same mean.
    /// </returns>
    /// <remarks>
    /// This is for one measurement against two hypotheses. To see the same step between two measurements, each needs up
    /// to twice as many samples. For real samples use <see cref="RealSamplesToDistinguish"/>.
    /// </remarks>
    public long? SamplesToDistinguish(double rho, double otherRho, double deviations) =>
        FewestSamples(SeparationPerProduct(rho, otherRho), Require.Positive(deviations), ProductsPerComplexSample);

    /// <summary>The fewest real samples with which one measurement tells two values of ρ apart.</summary>
    /// <remarks>
    /// Apart from rounding up, this is twice the complex samples of <see cref="SamplesToDistinguish"/>. To see the same
    /// step between two measurements, each needs up to twice as many again.
    /// </remarks>
    /// <inheritdoc cref="SamplesToDistinguish"/>
    public long? RealSamplesToDistinguish(double rho, double otherRho, double deviations) =>
        FewestSamples(SeparationPerProduct(rho, otherRho), Require.Positive(deviations), ProductsPerRealSample);

    // The least N with perProduct·√(productsPerSample·N) ≥ target. Solving for N could be off by one through rounding.
    // Bisection on the very expression that the statistics use makes sure that N is enough and N − 1 is not.
    private static long? FewestSamples(double perProduct, double target, double productsPerSample)
    {
        long tooFew = 0;
        long enough = long.MaxValue;
        while (enough - tooFew > 1)
        {
            long middle = tooFew + (enough - tooFew) / 2;
            if (IsEnough(middle))
            {
                enough = middle;
            }
            else
            {
                tooFew = middle;
            }
        }

        return IsEnough(enough) ? enough : null;

        bool IsEnough(long samples) => perProduct * Math.Sqrt(productsPerSample * samples) >= target;
    }

    private double SnrPerProduct(double rho)
    {
        ProductMoments moments = Model.Moments(Require.Correlation(rho));
        return SignalToNoise.Of(moments.Signal, moments.RealVariance);
    }

    // The distance between the two mean products, in standard deviations of the noisier product.
    private double SeparationPerProduct(double rho, double otherRho)
    {
        ProductMoments one = Model.Moments(Require.Correlation(rho));
        ProductMoments other = Model.Moments(Require.Correlation(otherRho));
        double distance = Sums.DifferenceBeyondRounding(one.Signal, other.Signal);
        return SignalToNoise.Of(distance, Math.Max(one.RealVariance, other.RealVariance));
    }
}
