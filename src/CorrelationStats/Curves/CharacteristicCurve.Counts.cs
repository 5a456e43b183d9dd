namespace CorrelationStats;

public sealed partial class CharacteristicCurve
{
    /// <summary>The curve whose thresholds, in units of the input's σ, give each level its observed share of the samples.</summary>
    /// <param name="counts">The samples in each level, lowest input first: 1 to 4096 counts, none negative and not all 0.</param>
    /// <param name="weights">The output of each level, one a count. The largest magnitude is 0, or in [1e-30, 1e30].</param>
    /// <remarks>An empty state gets equal thresholds, or an infinite one at either end. The input is taken to be Gaussian.</remarks>
    /// <exception cref="ArgumentException">The counts or weights are not as described.</exception>
    public static CharacteristicCurve FromStateCounts(ReadOnlySpan<long> counts, ReadOnlySpan<double> weights)
    {
        long total = StateCounts.Total(counts);
        return counts.Length == weights.Length
            ? new(StateCounts.Thresholds(counts, total), weights)
            : throw Require.Invalid(nameof(weights), $"weights has {weights.Length} values, but must have one for each of the {counts.Length} counts.");
    }
}
