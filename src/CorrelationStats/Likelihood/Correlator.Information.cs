namespace CorrelationStats;

public sealed partial class Correlator
{
    /// <summary>The Fisher information about ρ in one pair of real samples: Σ p′²/p over the pairs of levels, in units of 1/ρ² and at least 0.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <remarks>
    /// A pair of complex samples holds twice as much. Only the thresholds matter, and they are taken as known. Unquantized it is
    /// (1 + ρ²)/(1 − ρ²)². Quantized, at ρ = ±1 it is infinite where a threshold of one curve meets one of the other, and zero otherwise.
    /// </remarks>
    public double FisherInformation(double rho)
    {
        double slope = (1 - Require.Correlation(rho)) * (1 + rho);
        if (!IsQuantized)
        {
            return (1 + rho * rho) / (slope * slope);
        }

        LevelAxis x = LevelAxis.Of(X).Axis, y = LevelAxis.Of(Y).Axis;
        if (slope == 0)
        {
            return Array.Exists(x.Thresholds, h => Math.Abs(h) < StandardNormal.Reach && Array.IndexOf(y.Thresholds, rho * h) >= 0) ? double.PositiveInfinity : 0;
        }

        return GridInformation.Of(x, y, Math.Atanh(rho), measuredThresholds: false).Fisher / (slope * slope);
    }

    /// <summary>The least standard deviation that an unbiased estimate of a real ρ from complex samples can have: 1/√(2N·I), in units of ρ.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <param name="samples">N, the number of independent complex samples; at least 1.</param>
    /// <remarks><see cref="MaximumLikelihood"/> with known thresholds reaches it at large N. Infinite where there is no information.</remarks>
    public double CramerRaoBound(double rho, long samples) => 1 / Math.Sqrt(2.0 * Require.AtLeast(samples, 1) * FisherInformation(rho));

    /// <summary>The least standard deviation that an unbiased estimate of ρ from real samples can have: 1/√(N·I), in units of ρ.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <param name="samples">N, the number of independent real samples; at least 1.</param>
    /// <remarks><see cref="MaximumLikelihood"/> with known thresholds reaches it at large N. Infinite where there is no information.</remarks>
    public double RealSampleCramerRaoBound(double rho, long samples) => 1 / Math.Sqrt(Require.AtLeast(samples, 1) * FisherInformation(rho));
}
