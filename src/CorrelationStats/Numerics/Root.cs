namespace CorrelationStats;

/// <summary>Finds a zero of a function within a bracket, to the last digit and with no allocation.</summary>
/// <remarks>
/// Chandrupatla's method (Advances in Engineering Software 28, 145, 1997): inverse quadratic interpolation where that
/// is safe, and bisection elsewhere. Our own because Math.NET's solvers stop as soon as |f| is small, which is at once
/// for a function that is small everywhere.
/// </remarks>
internal static class Root
{
    // Enough to halve a bracket from the largest double to the smallest, which no smooth function needs.
    private const int MaxSteps = 2200;

    // Just over 2⁻⁵², so that a step of this relative size always reaches another double.
    private const double RelativeResolution = 2.3e-16;

    // A step is a fraction of the bracket.
    private const double Bisection = 0.5;

    /// <summary>A zero between a and b; if the function keeps its sign, the end at which it is smaller.</summary>
    /// <remarks>The tolerance is an absolute error in the root that is good enough; 0 asks for every digit.</remarks>
    public static double Find(Func<double, double> function, double a, double b, double tolerance = 0) =>
        Find(function, static (f, x) => f(x), a, function(a), b, function(b), tolerance);

    /// <summary>The same, given the values fa and fb at the ends.</summary>
    /// <remarks>The state is handed to the function, so that the caller need not allocate a closure.</remarks>
    public static double Find<TState>(
        TState state,
        Func<TState, double, double> function,
        double a,
        double fa,
        double b,
        double fb,
        double tolerance = 0)
    {
        // With only two points known, the first step follows the straight line between them.
        double fraction = fa / (fa - fb);
        for (int i = 0; i < MaxSteps && HaveOppositeSigns(fa, fb); i++)
        {
            double best = Math.Abs(fa) < Math.Abs(fb) ? a : b;
            double resolution = RelativeResolution * Math.Abs(best) + tolerance + double.Epsilon;

            // The next point must be at least one resolution away from both ends. If there is no room, we are done.
            double margin = resolution / Math.Abs(b - a);
            if (margin > Bisection)
            {
                break;
            }

            fraction = Math.Clamp(double.IsNaN(fraction) ? Bisection : fraction, margin, 1 - margin);
            double x = a + fraction * (b - a);
            double fx = function(state, x);

            // The new point becomes a, the end of opposite sign becomes b, and the end that is dropped becomes c.
            if ((fx < 0) != (fa < 0))
            {
                (a, b) = (b, a);
                (fa, fb) = (fb, fa);
            }

            (double c, double fc) = (a, fa);
            (a, fa) = (x, fx);

            // Chandrupatla's test: x(f), the parabola through the three points, must be monotone over the bracket.
            double xi = (a - b) / (c - b);
            double phi = (fa - fb) / (fc - fb);
            bool canInterpolate = phi * phi < xi && (1 - phi) * (1 - phi) < 1 - xi;

            // Lagrange's formula for that parabola at f = 0, as a fraction of the way from a to b.
            fraction = canInterpolate
                ? fa / (fb - fa) * (fc / (fb - fc)) + (c - a) / (b - a) * (fa / (fc - fa)) * (fb / (fc - fb))
                : Bisection;
        }

        return Math.Abs(fa) < Math.Abs(fb) ? a : b;
    }

    private static bool HaveOppositeSigns(double fa, double fb) => fa != 0 && fb != 0 && (fa < 0) != (fb < 0);
}
