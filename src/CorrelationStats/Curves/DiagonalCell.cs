namespace CorrelationStats;

/// <summary>A stretch of the line y = ±x that lies within one level of each input.</summary>
/// <param name="X">The level of x, from 0.</param>
/// <param name="Y">The level of y, from 0.</param>
/// <param name="Probability">The probability that a unit normal x falls in the stretch.</param>
internal readonly record struct DiagonalCell(int X, int Y, double Probability);
