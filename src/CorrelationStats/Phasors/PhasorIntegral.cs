using System.Numerics;

namespace CorrelationStats;

/// <summary>The four-dimensional integral behind a quantized complex product, by the rule that suits ρ.</summary>
internal static class PhasorIntegral
{
    /// <summary>Past this |ρ| only <see cref="LayerRule"/> is prompt, and only up to <see cref="MaxLevels"/>.</summary>
    public const double MaxMagnitude = 0.99999;

    public const int MaxLevels = 16;

    public static bool Reaches(StepSurface surface, Complex rho) => rho.Magnitude <= MaxMagnitude + 5e-16 || Thresholds(surface) < MaxLevels;

    /// <param name="surface">The product T.</param>
    /// <param name="rho">In the unit disc.</param>
    /// <param name="mean">⟨r̂⟩, which is half the mean product.</param>
    public static PhasorMoments Moments(StepSurface surface, Complex rho, Complex mean)
    {
        int thresholds = Thresholds(surface);
        if (!Reaches(surface, rho))
        {
            throw Require.OutOfRange(nameof(rho), rho, FormattableString.Invariant($"of magnitude at most {MaxMagnitude} here, since an input reaches {thresholds + 1} levels and the limit for the whole disc is {MaxLevels}"));
        }

        if (surface.VarianceAtZero == 0)
        {
            return new(new(2 * mean.Real, 0, 0, 0), default, 0);
        }

        var sum = new PhasorSum(surface, 2 * mean);
        if (thresholds < MaxLevels && (rho.Magnitude > MaxMagnitude || LayerRule.Nodes(thresholds) < CommonSignalRule.Nodes(rho.Magnitude)))
        {
            new LayerRule(sum, rho).Integrate();
        }
        else
        {
            CommonSignalRule.Integrate(sum, rho);
        }

        return sum.Moments;
    }

    private static int Thresholds(StepSurface surface) => Math.Max(surface.XThresholds.Length, surface.YThresholds.Length);
}
