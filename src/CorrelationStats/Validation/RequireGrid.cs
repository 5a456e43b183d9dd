using System.Runtime.CompilerServices;

namespace CorrelationStats;

/// <summary>Checks on the thresholds and values that define a quantizer.</summary>
internal static class RequireGrid
{
    /// <summary>Numbers that never descend, and make no more than the given number of levels.</summary>
    public static void Thresholds(
        ReadOnlySpan<double> thresholds, int maxLevels, [CallerArgumentExpression(nameof(thresholds))] string name = "")
    {
        if (thresholds.Length >= maxLevels)
        {
            throw Require.Invalid(name, $"{name} makes {thresholds.Length + 1} levels, but the limit is {maxLevels}.");
        }

        for (int i = 0; i < thresholds.Length; i++)
        {
            if (double.IsNaN(thresholds[i]))
            {
                throw Require.Invalid(name, $"{name}[{i}] is NaN, but must be a number.");
            }

            if (i > 0 && thresholds[i] < thresholds[i - 1])
            {
                (double previous, double value) = (thresholds[i - 1], thresholds[i]);
                throw Require.Invalid(
                    name, $"{name}[{i}] is {value}, below the {previous} before it; thresholds must never descend.");
            }
        }
    }

    /// <summary>Finite values, of which the largest is 0 or within a factor <paramref name="limit"/> of 1.</summary>
    /// <remarks>The limit keeps the moments of a product from overflowing or underflowing.</remarks>
    public static void Values(ReadOnlySpan<double> values, double limit, string name)
    {
        double largest = 0;
        foreach (double value in values)
        {
            if (!(Math.Abs(value) <= limit))
            {
                throw Require.Invalid(name, $"{name} holds {value}, but each must be in [{-limit}, {limit}].");
            }

            largest = Math.Max(largest, Math.Abs(value));
        }

        if (largest > 0 && largest < 1 / limit)
        {
            throw Require.Invalid(
                name, $"The largest of {name} is {largest} in magnitude, but must be at least {1 / limit:G2}.");
        }
    }
}
