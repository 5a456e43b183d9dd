namespace CorrelationStats;

/// <summary>Bracketed root finding to the last digit, with no allocation.</summary>
/// <remarks>Our own because Math.NET's solvers stop as soon as |f| is small, which is at once for a small function.</remarks>
internal static class Root
{
    // Enough to halve a bracket from the largest double to the smallest, which no smooth function needs.
    private const int MaxSteps = 2200;

    public static double Find(Func<double, double> function, double a, double b, double tolerance = 0) =>
        Find(function, static (f, x) => f(x), a, function(a), b, function(b), tolerance);

    /// <summary>A zero between <paramref name="a"/> and <paramref name="b"/>; the end with the smaller |f| if f keeps its sign.</summary>
    /// <remarks>Chandrupatla's method: inverse quadratic interpolation where that is safe, and bisection elsewhere.</remarks>
    public static double Find<TState>(TState state, Func<TState, double, double> function, double a, double fa, double b, double fb, double tolerance = 0)
    {
        double step = fa / (fa - fb);
        for (int i = 0; i < MaxSteps && fa != 0 && fb != 0 && (fa < 0) != (fb < 0); i++)
        {
            double best = Math.Abs(fa) < Math.Abs(fb) ? a : b;
            double margin = (2.3e-16 * Math.Abs(best) + tolerance + double.Epsilon) / Math.Abs(b - a);
            if (margin > 0.5)
            {
                break;
            }

            // a is always the newest point, b the other side of the bracket, and c the point that was dropped.
            double x = a + Math.Clamp(double.IsNaN(step) ? 0.5 : step, margin, 1 - margin) * (b - a), fx = function(state, x), c, fc;
            (c, fc, b, fb) = (fx < 0) == (fa < 0) ? (a, fa, b, fb) : (b, fb, a, fa);
            (a, fa) = (x, fx);
            double along = (a - b) / (c - b), rise = (fa - fb) / (fc - fb);
            step = rise * rise < along && (1 - rise) * (1 - rise) < 1 - along
                ? fa / (fb - fa) * (fc / (fb - fc)) + (c - a) / (b - a) * (fa / (fc - fa)) * (fb / (fc - fb))
                : 0.5;
        }

        return Math.Abs(fa) < Math.Abs(fb) ? a : b;
    }
}
