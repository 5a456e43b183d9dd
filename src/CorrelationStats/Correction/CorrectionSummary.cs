namespace CorrelationStats;

/// <summary>How many values of a span could not be corrected in the ordinary way.</summary>
/// <param name="NotANumber">Values that gave NaN: the measurement was NaN, or an input was flagged.</param>
/// <param name="Saturated">Values past the attainable range by more than rounding, which gave |ρ| = 1.</param>
/// <remarks>Each count is from 0 to the number of values.</remarks>
public readonly record struct CorrectionSummary(int NotANumber, int Saturated)
{
    /// <summary>The two counts, such as "3 NaN, 1 saturated".</summary>
    public override string ToString() => FormattableString.Invariant($"{NotANumber} NaN, {Saturated} saturated");

    internal CorrectionSummary Plus(CorrectionSummary other) =>
        new(NotANumber + other.NotANumber, Saturated + other.Saturated);

    /// <summary>The counts with one more value, which is not saturated if it is NaN.</summary>
    internal CorrectionSummary Counting(double rho, bool isSaturated) => double.IsNaN(rho)
        ? new(NotANumber + 1, Saturated)
        : new(NotANumber, Saturated + (isSaturated ? 1 : 0));
}
