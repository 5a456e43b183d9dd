namespace CorrelationStats;

/// <summary>Finds where a condition starts to hold: it holds at the result, and not at the number just before.</summary>
/// <remarks>Bisection, because a root finder could stop on either side of the crossing.</remarks>
internal static class Crossing
{
    // Enough to double a step, or to halve a bracket, across the range of doubles.
    private const int MaxSteps = 2200;

    public static double Whole(Func<double, bool> holds, double guess, double step) => Find(holds, guess, Math.Ceiling(step), Math.Floor);

    public static double Real(Func<double, bool> holds, double guess, double step) =>
        Find(holds, guess, Math.Max(step, Math.BitIncrement(guess) - guess), x => x);

    private static double Find(Func<double, bool> holds, double guess, double step, Func<double, double> round)
    {
        double low = guess, high = guess;
        for (int i = 0; i < MaxSteps && holds(low); i++, step *= 2)
        {
            (high, low) = (low, low - step);
        }

        for (int i = 0; i < MaxSteps && !holds(high); i++, step *= 2)
        {
            (low, high) = (high, high + step);
        }

        for (int i = 0; i < MaxSteps; i++)
        {
            // Across many powers of two, as next to 0, the exponent is bisected first.
            double small = Math.Max(Math.Min(Math.Abs(low), Math.Abs(high)), double.Epsilon), large = Math.Max(Math.Abs(low), Math.Abs(high));
            double middle = round(low < 0 && high > 0 ? 0 : Math.CopySign(Math.Sqrt(small) * Math.Sqrt(large), low + high));
            middle = middle > low && middle < high && large > 4 * small ? middle : round(low + (high - low) / 2);
            if (middle <= low || middle >= high)
            {
                break;
            }

            (low, high) = holds(middle) ? (low, middle) : (middle, high);
        }

        return high;
    }
}
