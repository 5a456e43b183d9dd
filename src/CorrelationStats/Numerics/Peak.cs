namespace CorrelationStats;

/// <summary>The maximum of a function of one variable that is smooth on a scale of about 1.</summary>
internal static class Peak
{
    // Balances the truncation of the five-point difference against its rounding, at about 1e-12 each.
    private const double Nudge = 1e-3;

    /// <summary>Takes the best point of an ascending grid, and then the zero of the slope beside it, which has more digits than a search by value.</summary>
    public static double On(double[] grid, Func<double, double> function)
    {
        (int best, double value) = grid.Select(function).Index().MaxBy(point => point.Item);
        double peak = Root.Find(Slope, grid[Math.Max(best - 1, 0)], grid[Math.Min(best + 1, grid.Length - 1)], tolerance: 1e-13);
        return function(peak) >= value ? peak : grid[best];

        double Slope(double x) => 8 * (function(x + Nudge) - function(x - Nudge)) - (function(x + 2 * Nudge) - function(x - 2 * Nudge));
    }
}
