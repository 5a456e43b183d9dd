namespace CorrelationStats;

/// <summary>How many values of a span could not be corrected in the ordinary way. Each count is from 0 to the number of values.</summary>
/// <param name="NotANumber">Values that gave NaN: the measurement was NaN, or an input was flagged.</param>
/// <param name="Saturated">Values past the attainable range by more than rounding, which gave |ρ| = 1.</param>
public readonly record struct CorrectionSummary(int NotANumber, int Saturated)
{
    internal CorrectionSummary Plus(CorrectionSummary other) => new(NotANumber + other.NotANumber, Saturated + other.Saturated);
}
