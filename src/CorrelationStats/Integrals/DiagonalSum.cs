namespace CorrelationStats;

/// <summary>The moments of a <see cref="StepSurface"/> at ρ = 1 or ρ = −1, where they are finite sums.</summary>
/// <param name="Cells">The cells that the line y = ±x passes through.</param>
/// <param name="Mean">The mean of T.</param>
/// <param name="Signal">That mean less the mean at ρ = 0.</param>
/// <param name="Variance">The variance of T.</param>
internal sealed record DiagonalSum(DiagonalCell[] Cells, double Mean, double Signal, double Variance);
