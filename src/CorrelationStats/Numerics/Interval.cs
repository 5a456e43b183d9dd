namespace CorrelationStats;

/// <summary>A closed range of values, in the units of the member that returns it.</summary>
/// <param name="Low">The lower end; at most <paramref name="High"/>.</param>
/// <param name="High">The upper end, which may be infinite.</param>
public readonly record struct Interval(double Low, double High)
{
    /// <summary>Whether a value lies in the range, the ends included.</summary>
    /// <param name="value">Any value; NaN lies in no range.</param>
    public bool Contains(double value) => value >= Low && value <= High;

    /// <summary>The z for which a normal variable lies within ±z standard deviations with the given probability.</summary>
    internal static double Deviations(double confidence) => StandardNormal.InverseUpperTail((1 - Require.Between(confidence, 0, 1)) / 2);
}
