namespace CorrelationStats;

/// <summary>The golden-section search for the one maximum in a bracket, which needs no derivative.</summary>
/// <remarks>Our own because Math.NET's leaves its bounds.</remarks>
internal static class GoldenSection
{
    /// <summary>Where the function is largest. Each step takes one value, and leaves 0.618 of the bracket.</summary>
    /// <remarks>The error of the function's value there goes as the square of what is left.</remarks>
    public static double Peak(Func<double, double> function, double low, double high, int steps)
    {
        // The best point so far always lies this share of the way from the far end of the bracket to the near end.
        double ratio = (Math.Sqrt(5) - 1) / 2;
        double far = low, near = high;
        double best = far + ratio * (near - far);
        double bestValue = function(best);
        for (int step = 0; step < steps; step++)
        {
            double trial = near - ratio * (near - far);
            double trialValue = function(trial);
            if (trialValue > bestValue)
            {
                near = best;
                (best, bestValue) = (trial, trialValue);
            }
            else
            {
                far = near;
                near = trial;
            }
        }

        return best;
    }
}
