using System.Globalization;

namespace CorrelationStats;

/// <summary>Whether Υ(ρ) only rises or only falls on [−1, 1].</summary>
internal static class Monotonicity
{
    // The slope is a sum of log-concave bumps in u = atanh ρ. At u = 18, ρ is within two ulps of 1.
    private const double Reach = 18;

    // A dip that is this small beside the whole range of Υ is rounding.
    private const double Rounding = 1e-14;

    // They narrow a dip to 1e-8 of its bracket.
    private const int GoldenSteps = 38;

    /// <summary>Why the mean product does not determine ρ, or null if it does.</summary>
    public static string? Obstacle(StepSurface surface)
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

        return JumpsShareOneSign(surface) || IsOddSquare(surface) || TurningPoint(surface, range) is not { } rho
            ? null
            : string.Create(CultureInfo.InvariantCulture, $"its mean product is not monotone, since it runs backwards near rho = {rho:0.####}");
    }

    // Then every term of the slope has that sign.
    private static bool JumpsShareOneSign(StepSurface surface)
    {
        if (surface is CurveSurface curves)
        {
            return OneSign(curves.X.Jumps) && OneSign(curves.Y.Jumps);
        }

        return OneSign([.. Enumerable.Range(0, surface.Corners).Select(n => surface.Jump(n / surface.YThresholds.Length, n % surface.YThresholds.Length))]);

        static bool OneSign(double[] jumps) => Array.TrueForAll(jumps, jump => jump >= 0) || Array.TrueForAll(jumps, jump => jump <= 0);
    }

    // Two equal antisymmetric curves give Σ c_n²·ρⁿ over odd n.
    private static bool IsOddSquare(StepSurface surface) =>
        surface is CurveSurface { Powers: Powers.Odd } curves
        && curves.X.Thresholds.AsSpan().SequenceEqual(curves.Y.Thresholds)
        && curves.X.Jumps.AsSpan().SequenceEqual(curves.Y.Jumps);

    private static double? TurningPoint(StepSurface surface, double range)
    {
        double Rise(double u) => (range < 0 ? -1 : 1) * surface.Slope(Math.Tanh(u)) / Math.Pow(Math.Cosh(u), 2);
        double step = surface.Corners <= 4096 ? 1.0 / 64 : 1.0 / 8, floor = -Rounding * Math.Abs(range);
        double before = Rise(-Reach), here = before;
        for (double u = -Reach; u < Reach; u += step)
        {
            // A dip between two samples shows as a local minimum.
            double after = Rise(u + step), lowest = here < before && here <= after ? GoldenSection.Peak(at => -Rise(at), u - step, u + step, GoldenSteps) : u;
            if ((lowest == u ? here : Math.Min(here, Rise(lowest))) < floor && (here <= after || u + step >= Reach))
            {
                return Math.Tanh(lowest);
            }

            (before, here) = (here, after);
        }

        return null;
    }
}
