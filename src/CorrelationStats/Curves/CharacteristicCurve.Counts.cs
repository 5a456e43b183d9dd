namespace CorrelationStats;

public sealed partial class CharacteristicCurve
{
    /// <summary>
    /// The curve whose thresholds, in units of the input's σ, give each level its observed share of the samples.
    /// </summary>
    /// <param name="counts">
    /// The samples in each level, lowest input first: 1 to 4096 counts, none negative and not all 0.
    /// </param>
    /// <param name="weights">
    /// The output of each level, one for each count. The largest magnitude is 0, or in [1e-30, 1e30].
    /// </param>
    /// <remarks>
    /// The input is taken to be Gaussian. An empty state gets equal thresholds, or an infinite one at either end.
    /// The counts go in order of input voltage, which need not be the order of a recording's bit codes. A complex
    /// sample gives two counts, one for each part.
    /// </remarks>
    /// <exception cref="ArgumentException">The counts or weights are not as described.</exception>
    public static CharacteristicCurve FromStateCounts(ReadOnlySpan<long> counts, ReadOnlySpan<double> weights)
    {
        long total = StateCounts.Total(counts);
        if (counts.Length != weights.Length)
        {
            throw Require.Invalid(
                nameof(weights),
                $"weights has {weights.Length} values, but must have one for each of the {counts.Length} counts.");
        }

        return new(StateCounts.Thresholds(counts, total), weights);
    }
}
