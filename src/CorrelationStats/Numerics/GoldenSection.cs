namespace CorrelationStats;

/// <summary>A search by value for the one maximum in a bracket.</summary>
/// <remarks>Our own because Math.NET's leaves its bounds.</remarks>
internal static class GoldenSection
{
    /// <summary>Each step leaves 0.618 of the bracket. The value at the peak is good to the square of what is left.</summary>
    public static double Peak(Func<double, double> function, double low, double high, int steps)
    {
        double ratio = (Math.Sqrt(5) - 1) / 2, inner = low + ratio * (high - low), atInner = function(inner);
        for (int step = 0; step < steps; step++)
        {
            double tried = high - ratio * (high - low), atTried = function(tried);
            (low, high, inner, atInner) = atTried > atInner ? (low, inner, tried, atTried) : (high, tried, inner, atInner);
        }

        return inner;
    }
}
