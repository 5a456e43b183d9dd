namespace CorrelationStats;

/// <summary>Finds the smallest number at which a condition holds, given that it holds at every larger one.</summary>
/// <remarks>
/// Steps of doubling length bracket the place, and bisection closes the bracket. A root finder would be quicker, but
/// could stop on either side; here the condition holds at the result, and fails at the number just before it.
/// </remarks>
internal static class Crossing
{
    // Enough to double a step, or to halve a bracket, across the range of doubles.
    private const int MaxSteps = 2200;

    // Where the ends differ by more than this factor, halving the exponent closes in sooner than halving the width.
    private const double WideRatio = 4;

    /// <summary>The smallest whole number at which the condition holds, from a whole guess and a first step.</summary>
    public static double FirstInteger(Func<double, bool> holds, double guess, double step) =>
        Find(holds, guess, Math.Ceiling(step), Math.Floor);

    /// <summary>The smallest double at which the condition holds, from a guess and a first step.</summary>
    public static double FirstDouble(Func<double, bool> holds, double guess, double step)
    {
        // A shorter step than this would never leave the guess.
        double ulp = Math.BitIncrement(guess) - guess;
        return Find(holds, guess, Math.Max(step, ulp), round: x => x);
    }

    private static double Find(Func<double, bool> holds, double guess, double step, Func<double, double> round)
    {
        // Move down until the condition fails at the lower end, or up until it holds at the upper end.
        double low = guess, high = guess;
        for (int i = 0; i < MaxSteps && holds(low); i++)
        {
            high = low;
            low -= step;
            step *= 2;
        }

        for (int i = 0; i < MaxSteps && !holds(high); i++)
        {
            low = high;
            high += step;
            step *= 2;
        }

        for (int i = 0; i < MaxSteps; i++)
        {
            double middle = Middle(low, high, round);
            if (middle <= low || middle >= high)
            {
                // The ends are neighbours.
                break;
            }

            (low, high) = holds(middle) ? (low, middle) : (middle, high);
        }

        return high;
    }

    // The midpoint, unless the bracket spans many powers of two, as it does next to 0. Then it is the geometric mean,
    // or 0 itself if the ends differ in sign.
    private static double Middle(double low, double high, Func<double, double> round)
    {
        double smaller = Math.Max(Math.Min(Math.Abs(low), Math.Abs(high)), double.Epsilon);
        double larger = Math.Max(Math.Abs(low), Math.Abs(high));
        if (larger > WideRatio * smaller)
        {
            double geometricMean = Math.CopySign(Math.Sqrt(smaller) * Math.Sqrt(larger), low + high);
            double middle = low < 0 && high > 0 ? 0 : round(geometricMean);
            if (middle > low && middle < high)
            {
                return middle;
            }
        }

        return round(low + (high - low) / 2);
    }
}
