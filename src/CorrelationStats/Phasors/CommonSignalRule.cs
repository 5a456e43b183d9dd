using System.Numerics;

namespace CorrelationStats;

/// <summary>Integrates the moments of x̂·ŷ* by the trapezoid rule, over the signal that the two inputs share.</summary>
/// <remarks>
/// <para>With z, m and n independent complex Gaussians whose parts have unit variance, the inputs can be written</para>
/// <code>
/// x = √|ρ|·z      + √(1 − |ρ|)·m
/// y = (ρ*/√|ρ|)·z + √(1 − |ρ|)·n
/// </code>
/// <para>
/// Given the common signal z, the four real parts of x and y are independent, so only the plane of z is left to
/// integrate over. The noises m and n smooth every step of the quantizers, so that the integrand has no feature
/// narrower than w = √((1 − |ρ|)/(1 + |ρ|)). With nodes a distance h apart, the error is about 2·exp(−2π²w²/h²).
/// </para>
/// <para>
/// The number of nodes does not depend on the number of levels, which makes this the rule for most cases. It grows as
/// 1/(1 − |ρ|), so <see cref="ThresholdPanelRule"/> takes over near the unit circle.
/// </para>
/// </remarks>
internal static class CommonSignalRule
{
    // h/w. It leaves an error of 2·exp(−33) = 1e-14.
    private const double SpacingInWidths = 0.77;

    // The nodes within a typical cutoff of 8σ at ρ = 0, where w = 1: π·(8/0.77)².
    private const double NodesAtZero = 340;

    /// <summary>About how many nodes the rule has at a given |ρ|.</summary>
    public static double EstimateNodes(double magnitude) => NodesAtZero * (1 + magnitude) / (1 - magnitude);

    /// <summary>Adds every node of the rule to <paramref name="sum"/>, for |ρ| below 1.</summary>
    public static void Integrate(PhasorMomentSum sum, Complex rho)
    {
        double magnitude = rho.Magnitude;
        double xGain = Math.Sqrt(magnitude);
        Complex yGain = magnitude == 0 ? 0 : Complex.Conjugate(rho) / xGain;
        double noise = Math.Sqrt(1 - magnitude);
        double cutoff = sum.Cutoff;

        // HalfTangent is √((1 − |ρ|)/(1 + |ρ|)), which is w. In z, the Gaussian has the variance 1, and a smoothed step
        // of x or of y has (1 − |ρ|)/|ρ|. The reciprocals of the three add up to 1/w².
        double width = CornerIntegral.HalfTangent(magnitude);
        double spacing = SpacingInWidths * width;

        // Re z and Im z have the same nodes. Where one quadrant stands for all four, each axis counts double.
        double[] nodes = NodesOnAxis(spacing, cutoff, positiveOnly: sum.HasQuadrantSymmetry);
        int copies = sum.HasQuadrantSymmetry ? 2 : 1;
        double[] weights = Array.ConvertAll(nodes, z => copies * spacing * StandardNormal.Density(z));

        // A part of x depends on one part of z only, so it is worked out once for a whole row or column of nodes.
        LevelDistribution[] x = Array.ConvertAll(nodes, z => sum.CreateXPart().SetNormal(xGain * z, noise, cutoff));
        LevelDistribution y1 = sum.CreateYPart();
        LevelDistribution y2 = sum.CreateYPart();
        for (int i = 0; i < nodes.Length; i++)
        {
            for (int j = 0; j < nodes.Length; j++)
            {
                if (nodes[i] * nodes[i] + nodes[j] * nodes[j] <= cutoff * cutoff)
                {
                    Complex meanOfY = yGain * new Complex(nodes[i], nodes[j]);
                    y1.SetNormal(meanOfY.Real, noise, cutoff);
                    y2.SetNormal(meanOfY.Imaginary, noise, cutoff);
                    sum.Add(weights[i] * weights[j], x[i], x[j], y1, y2);
                }
            }
        }
    }

    // The nodes lie at ±h/2, ±3h/2, …, so that none is on an axis and shared between two quadrants.
    private static double[] NodesOnAxis(double spacing, double cutoff, bool positiveOnly)
    {
        int perSide = (int)(cutoff / spacing) + 1;
        int first = positiveOnly ? 0 : -perSide;
        return [.. Enumerable.Range(first, perSide - first).Select(i => (i + 0.5) * spacing)];
    }
}
