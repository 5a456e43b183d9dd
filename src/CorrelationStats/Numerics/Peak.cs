namespace CorrelationStats;

/// <summary>Finds the maximum of a function of one variable that is smooth on a scale of about 1.</summary>
/// <remarks>
/// A function is flat at its maximum, so comparing values locates it to only half the digits of a double. The zero of
/// its slope can be located to about twelve.
/// </remarks>
internal static class Peak
{
    // Balances the truncation error of the five-point difference against its rounding error, at about 1e-12 each.
    private const double DifferenceStep = 1e-3;

    // Just below the error of that difference: a closer search would only follow its rounding.
    private const double Tolerance = 1e-13;

    /// <summary>Where the function is largest: the best point of an ascending grid, refined either side.</summary>
    public static double Find(double[] grid, Func<double, double> function)
    {
        (int best, double bestValue) = grid.Select(function).Index().MaxBy(point => point.Item);
        double low = grid[Math.Max(best - 1, 0)];
        double high = grid[Math.Min(best + 1, grid.Length - 1)];
        double refined = Root.Find(ScaledSlope, low, high, Tolerance);

        // The slope need not have a zero there, as when the maximum is at an end of the grid.
        return function(refined) >= bestValue ? refined : grid[best];

        // The five-point difference 12h·f′(x) ≈ 8[f(x + h) − f(x − h)] − [f(x + 2h) − f(x − 2h)].
        double ScaledSlope(double x)
        {
            double near = function(x + DifferenceStep) - function(x - DifferenceStep);
            double far = function(x + 2 * DifferenceStep) - function(x - 2 * DifferenceStep);
            return 8 * near - far;
        }
    }
}
