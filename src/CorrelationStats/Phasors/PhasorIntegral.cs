using System.Numerics;

namespace CorrelationStats;

/// <summary>The moments of one quantized complex product x̂·ŷ*, at any phase of ρ.</summary>
/// <remarks>
/// At a real ρ the real parts of the inputs are independent of their imaginary parts (Gwinn (2004), eq. 8). At any
/// other phase all four are linked, and the moments are integrals in four dimensions. Two rules each do two of those
/// in closed form and two numerically. This class picks the one that needs fewer nodes.
/// </remarks>
internal static class PhasorIntegral
{
    /// <summary>The largest |ρ| for <see cref="CommonSignalRule"/>, which has some 7e7 nodes there.</summary>
    public const double MaxMagnitude = 0.99999;

    /// <summary>The most levels for <see cref="ThresholdPanelRule"/>, which has some 9e7 nodes with them.</summary>
    public const int MaxLevels = 16;

    // A ρ made from polar coordinates can have a magnitude a few ulps above the one that was asked for.
    private const double RoundingOfMagnitude = 5e-16;

    /// <summary>Whether at least one of the rules can do the integral in a reasonable time.</summary>
    public static bool IsFeasible(StepSurface surface, Complex rho) =>
        rho.Magnitude <= MaxMagnitude + RoundingOfMagnitude || MostThresholds(surface) < MaxLevels;

    /// <summary>The moments of the product. It throws unless the integral <see cref="IsFeasible"/>.</summary>
    /// <param name="surface">T(x, y), the correlator's product of two real inputs.</param>
    /// <param name="rho">In the unit disc.</param>
    /// <param name="meanCorrelation">⟨r̂⟩, which is half the mean of x̂·ŷ*.</param>
    public static PhasorMoments Moments(StepSurface surface, Complex rho, Complex meanCorrelation)
    {
        int thresholds = MostThresholds(surface);
        if (!IsFeasible(surface, rho))
        {
            throw TooNearTheCircle(rho, levels: thresholds + 1);
        }

        if (surface.VarianceAtZero == 0)
        {
            // T is a constant, which adds in the real part and cancels in the imaginary one.
            return new PhasorMoments(new Cumulants(2 * meanCorrelation.Real, 0, 0, 0), default, 0);
        }

        var sum = new PhasorMomentSum(surface, 2 * meanCorrelation);
        if (PanelsAreQuicker(thresholds, rho.Magnitude))
        {
            new ThresholdPanelRule(sum, rho).Integrate();
        }
        else
        {
            CommonSignalRule.Integrate(sum, rho);
        }

        return sum.Moments;
    }

    private static bool PanelsAreQuicker(int thresholds, double magnitude)
    {
        if (thresholds >= MaxLevels)
        {
            return false;
        }

        return magnitude > MaxMagnitude
            || ThresholdPanelRule.EstimateNodes(thresholds) < CommonSignalRule.EstimateNodes(magnitude);
    }

    private static int MostThresholds(StepSurface surface) =>
        Math.Max(surface.XThresholds.Length, surface.YThresholds.Length);

    private static ArgumentOutOfRangeException TooNearTheCircle(Complex rho, int levels)
    {
        string limit = FormattableString.Invariant($"of magnitude at most {MaxMagnitude} here");
        string reason = $"an input reaches {levels} levels and the limit for the whole disc is {MaxLevels}";
        return Require.OutOfRange(nameof(rho), rho, $"{limit}, since {reason}");
    }
}
