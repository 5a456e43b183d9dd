namespace CorrelationStats;

public sealed partial class Correlator
{
    /// <summary>The Fisher information I about ρ in one pair of real samples; at least 0.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <remarks>
    /// <para>This is for one pair of <b>real</b> samples. A pair of complex samples holds twice as much.</para>
    /// <para>
    /// I = Σ (dp/dρ)²/p, summed over the probabilities p of the pairs of levels, in units of 1/ρ². Only the thresholds
    /// matter, and they are taken as known. At ρ = ±1 it is infinite if a threshold of one curve meets one of the
    /// other, and zero otherwise. Without quantization I = (1 + ρ²)/(1 − ρ²)².
    /// </para>
    /// <para>With about 3000 levels or more it can take over a second.</para>
    /// </remarks>
    public double FisherInformation(double rho)
    {
        Require.Correlation(rho);

        // The information about Fisher's z = atanh ρ is divided by (dρ/dz)² to give that about ρ.
        double rhoPerZ = (1 - rho) * (1 + rho);
        if (!IsQuantized)
        {
            return (1 + rho * rho) / (rhoPerZ * rhoPerZ);
        }

        LevelAxis x = LevelAxis.Of(X).Axis;
        LevelAxis y = LevelAxis.Of(Y).Axis;
        if (rhoPerZ == 0)
        {
            return Array.Exists(x.Thresholds, MeetsThresholdOfY) ? double.PositiveInfinity : 0;
        }

        return GridInformation.Of(x, y, Math.Atanh(rho), measuredThresholds: false).Fisher / (rhoPerZ * rhoPerZ);

        // A threshold so far out that no input gets there does not count.
        bool MeetsThresholdOfY(double threshold) =>
            Math.Abs(threshold) < StandardNormal.UnderflowLimit && Array.IndexOf(y.Thresholds, rho * threshold) >= 0;
    }

    /// <summary>
    /// The least standard deviation that an unbiased estimate of a real ρ from complex samples can have: 1/√(2N·I), in
    /// units of ρ, where I is the <see cref="FisherInformation"/>.
    /// </summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <param name="samples">N, the number of independent complex samples; at least 1.</param>
    /// <remarks>
    /// Each complex sample counts as two real ones. For real samples use <see cref="RealSampleCramerRaoBound"/>, which
    /// is √2 times larger at the same N. <see cref="MaximumLikelihood"/> with known thresholds reaches the bound at
    /// large N. It is infinite where there is no information. With about 3000 levels or more it can take over a second.
    /// </remarks>
    public double CramerRaoBound(double rho, long samples) =>
        1 / Math.Sqrt(2.0 * Require.AtLeast(samples, 1) * FisherInformation(rho));

    /// <summary>
    /// The least standard deviation that an unbiased estimate of ρ from real samples can have: 1/√(N·I), in units of ρ,
    /// where I is the <see cref="FisherInformation"/>.
    /// </summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <param name="samples">N, the number of independent real samples; at least 1.</param>
    /// <remarks>
    /// For complex samples use <see cref="CramerRaoBound"/>. <see cref="MaximumLikelihood"/> with known thresholds
    /// reaches the bound at large N. It is infinite where there is no information. With about 3000 levels or more it
    /// can take over a second.
    /// </remarks>
    public double RealSampleCramerRaoBound(double rho, long samples) =>
        1 / Math.Sqrt(Require.AtLeast(samples, 1) * FisherInformation(rho));
}
