namespace CorrelationStats;

/// <summary>The levels of one input, between finite thresholds that strictly ascend.</summary>
internal sealed class LevelAxis
{
    // Exponents stay finite for thresholds within this many σ, and probabilities above 0 for levels this wide.
    private const double Farthest = 1e6;
    private const double Narrowest = 1e-30;

    private LevelAxis? _mirror;

    private LevelAxis(double[] thresholds) => (Thresholds, Probabilities) = (thresholds, StandardNormal.CellProbabilities(thresholds));

    public double[] Thresholds { get; }

    public double[] Probabilities { get; }

    public int Levels => Probabilities.Length;

    /// <summary>The axis of the negated input.</summary>
    public LevelAxis Mirror => _mirror ??= new([.. Thresholds.Select(threshold => -threshold).Reverse()]);

    public Interval this[int level] => new(StandardNormal.Edge(Thresholds, level - 1), StandardNormal.Edge(Thresholds, level));

    /// <summary>From the thresholds of levels that all hold samples. Two that rounding has joined are parted.</summary>
    public static LevelAxis Measured(ReadOnlySpan<double> thresholds)
    {
        double[] parted = thresholds.ToArray();
        for (int i = 1; i < parted.Length; i++)
        {
            parted[i] = Math.Max(parted[i], Math.BitIncrement(parted[i - 1] + Narrowest));
        }

        return new(parted);
    }

    /// <summary>The levels of a curve that have a width, and for each level of the curve its place here, or −1.</summary>
    public static (LevelAxis Axis, int[] Places) Of(CharacteristicCurve curve)
    {
        ReadOnlySpan<double> thresholds = curve.Thresholds.AsSpan();
        var kept = new List<int>(curve.Levels);
        var places = new int[curve.Levels];
        for (int level = 0; level < places.Length; level++)
        {
            double width = Math.Min(StandardNormal.Edge(thresholds, level), Farthest) - Math.Max(StandardNormal.Edge(thresholds, level - 1), -Farthest);
            places[level] = width >= Narrowest ? kept.Count : -1;
            if (places[level] >= 0)
            {
                kept.Add(level);
            }
        }

        return (new(Grid.ThresholdsOf([.. kept], thresholds)), places);
    }
}
