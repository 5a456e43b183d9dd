namespace CorrelationStats;

/// <summary>The levels of one input, between finite thresholds that strictly ascend.</summary>
/// <remarks>Unlike a curve, an axis has no empty level, so the logarithm of every cell's probability exists.</remarks>
internal sealed class LevelAxis
{
    // The density's exponent stays finite for thresholds within this many σ.
    private const double FarthestThreshold = 1e6;

    // A cell's probability stays above 0 for levels at least this many σ wide.
    private const double NarrowestLevel = 1e-30;

    private LevelAxis? _negated;

    private LevelAxis(double[] thresholds)
    {
        Thresholds = thresholds;
        Probabilities = StandardNormal.CellProbabilities(thresholds);
    }

    /// <summary>The thresholds between the levels, in units of σ.</summary>
    public double[] Thresholds { get; }

    /// <summary>The probability of each level.</summary>
    public double[] Probabilities { get; }

    public int Levels => Probabilities.Length;

    /// <summary>The axis of the negated input, on which the levels come in the opposite order.</summary>
    public LevelAxis Negated => _negated ??= new([.. Thresholds.Select(threshold => -threshold).Reverse()]);

    /// <summary>The inputs that fall in a level. The two outer levels are unbounded.</summary>
    public Interval this[int level] =>
        new(StandardNormal.Edge(Thresholds, level - 1), StandardNormal.Edge(Thresholds, level));

    /// <summary>The axis for thresholds that were measured from counts, with samples in every level.</summary>
    /// <remarks>Rounding can make the two thresholds of a rare level equal. They are then moved apart.</remarks>
    public static LevelAxis Measured(ReadOnlySpan<double> thresholds)
    {
        double[] distinct = thresholds.ToArray();
        for (int i = 1; i < distinct.Length; i++)
        {
            distinct[i] = Math.Max(distinct[i], Math.BitIncrement(distinct[i - 1] + NarrowestLevel));
        }

        return new LevelAxis(distinct);
    }

    /// <summary>The axis of those levels of a curve that have a width.</summary>
    /// <returns>The axis, and for each level of the curve its index on the axis, or −1 if it was left out.</returns>
    public static (LevelAxis Axis, int[] Indices) Of(CharacteristicCurve curve)
    {
        ReadOnlySpan<double> thresholds = curve.Thresholds.AsSpan();
        var kept = new List<int>(curve.Levels);
        var indices = new int[curve.Levels];
        for (int level = 0; level < indices.Length; level++)
        {
            double low = Math.Max(StandardNormal.Edge(thresholds, level - 1), -FarthestThreshold);
            double high = Math.Min(StandardNormal.Edge(thresholds, level), FarthestThreshold);
            if (high - low >= NarrowestLevel)
            {
                indices[level] = kept.Count;
                kept.Add(level);
            }
            else
            {
                indices[level] = -1;
            }
        }

        return (new LevelAxis(Grid.ThresholdsOf([.. kept], thresholds)), indices);
    }
}
