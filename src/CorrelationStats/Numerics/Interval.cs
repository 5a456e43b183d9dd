using System.Globalization;

namespace CorrelationStats;

/// <summary>A closed range of values, in the units of the member that returns it.</summary>
/// <param name="Low">The lower end; at most <paramref name="High"/>.</param>
/// <param name="High">The upper end, which may be infinite.</param>
public readonly record struct Interval(double Low, double High)
{
    // Six digits are easy to read, and seventeen tell any two doubles apart.
    private const int UsualDigits = 6;
    private const int MaxDigits = 17;

    /// <summary>Whether a value lies in the range, the ends included.</summary>
    /// <param name="value">Any value; NaN lies in no range.</param>
    public bool Contains(double value) => value >= Low && value <= High;

    /// <summary>The two ends, such as <c>[0.892312, 0.904297]</c>, the same in every culture.</summary>
    /// <remarks>Each has six significant digits, or as many more as it takes to tell them apart.</remarks>
    public override string ToString()
    {
        int digits = UsualDigits;
        while (digits < MaxDigits && Low < High && Rounded(Low, digits) == Rounded(High, digits))
        {
            digits++;
        }

        return $"[{Rounded(Low, digits)}, {Rounded(High, digits)}]";
    }

    /// <summary>The z for which a normal variable lies within ±z standard deviations with this probability.</summary>
    internal static double NormalDeviations(double confidence) =>
        StandardNormal.InverseUpperTail((1 - Require.Between(confidence, 0, 1)) / 2);

    private static string Rounded(double value, int digits) =>
        value.ToString($"G{digits}", CultureInfo.InvariantCulture);
}
