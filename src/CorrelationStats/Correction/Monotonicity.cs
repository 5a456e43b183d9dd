using System.Globalization;

namespace CorrelationStats;

/// <summary>Whether Υ(ρ) only rises or only falls on [−1, 1], so that it can be inverted.</summary>
/// <remarks>
/// The slope is Υ′(ρ) = Σ aᵢ·bⱼ·P₂(hᵢ, kⱼ; ρ), over the jumps a and b of the two curves at their thresholds h and k.
/// Most correlators are settled by the signs of the jumps. For the rest, the slope is searched for a change of sign in
/// Fisher's z = atanh ρ, in which each term is one smooth bump.
/// </remarks>
internal static class Monotonicity
{
    // At z = 18, ρ is within two ulps of 1.
    private const double LargestZ = 18;

    // The step in z. A grid with many corners makes each slope slow, so it is sampled more coarsely.
    private const double FineStep = 1.0 / 64, CoarseStep = 1.0 / 8;
    private const int MostCornersForFineStep = 4096;

    // A dip that is this small beside the whole range of Υ is rounding.
    private const double Rounding = 1e-14;

    // This many steps narrow a dip to 1e-8 of its bracket.
    private const int GoldenSteps = 38;

    /// <summary>Why the mean product does not determine ρ, or null if it does.</summary>
    public static string? WhyNotInvertible(StepSurface surface)
    {
        double range = surface.Signal(1) - surface.Signal(-1);
        if (surface.Powers == Powers.None || (range == 0 && JumpsShareOneSign(surface)))
        {
            return "its mean product does not depend on rho";
        }

        if (surface.Powers == Powers.Even)
        {
            return "its mean product is the same at rho and -rho";
        }

        if (JumpsShareOneSign(surface)
            || AreEqualAndAntisymmetric(surface)
            || FindReversal(surface, range) is not { } rho)
        {
            return null;
        }

        return string.Create(
            CultureInfo.InvariantCulture,
            $"its mean product is not monotone, since it runs backwards near rho = {rho:0.####}");
    }

    // Then every term of the slope has that sign.
    private static bool JumpsShareOneSign(StepSurface surface)
    {
        if (surface is CurveSurface curves)
        {
            return ShareOneSign(curves.X.Jumps) && ShareOneSign(curves.Y.Jumps);
        }

        int columns = surface.YThresholds.Length;
        return ShareOneSign(
            [.. Enumerable.Range(0, surface.Corners).Select(n => surface.Jump(n / columns, n % columns))]);

        static bool ShareOneSign(double[] jumps) =>
            Array.TrueForAll(jumps, jump => jump >= 0) || Array.TrueForAll(jumps, jump => jump <= 0);
    }

    // Two equal antisymmetric curves give Υ = Σ cₙ²·ρⁿ over odd n, and every term of that rises.
    private static bool AreEqualAndAntisymmetric(StepSurface surface) =>
        surface is CurveSurface { Powers: Powers.Odd } curves
        && curves.X.Thresholds.AsSpan().SequenceEqual(curves.Y.Thresholds)
        && curves.X.Jumps.AsSpan().SequenceEqual(curves.Y.Jumps);

    // A ρ at which Υ runs against its overall direction, or null if there is none.
    private static double? FindReversal(StepSurface surface, double range)
    {
        double step = surface.Corners <= MostCornersForFineStep ? FineStep : CoarseStep;
        double lowestAllowed = -Rounding * Math.Abs(range);
        double before = Rise(-LargestZ), here = before;
        for (double z = -LargestZ; z < LargestZ; z += step)
        {
            double after = Rise(z + step);
            double lowestZ = z, lowest = here;
            if (here < before && here <= after)
            {
                // A dip between two samples shows as a local minimum, so look for its bottom.
                lowestZ = GoldenSection.Peak(at => -Rise(at), z - step, z + step, GoldenSteps);
                lowest = Math.Min(here, Rise(lowestZ));
            }

            // While the slope is still falling, go on, so that the message names the deepest point.
            bool isBottom = here <= after || z + step >= LargestZ;
            if (lowest < lowestAllowed && isBottom)
            {
                return Math.Tanh(lowestZ);
            }

            (before, here) = (here, after);
        }

        return null;

        // dΥ/dz, positive in the overall direction.
        double Rise(double z) => (range < 0 ? -1 : 1) * surface.Slope(Math.Tanh(z)) / Math.Pow(Math.Cosh(z), 2);
    }
}
