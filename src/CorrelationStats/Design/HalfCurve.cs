namespace CorrelationStats;

/// <summary>An antisymmetric curve, by its positive half.</summary>
/// <param name="Edges">The lower edge of each cell; the first is 0.</param>
/// <param name="Weights">The weight of each cell. The first is 0 for an odd number of levels.</param>
internal sealed record HalfCurve(double[] Edges, double[] Weights)
{
    /// <summary>The weights of evenly spaced levels, as <see cref="CharacteristicCurve.Uniform"/> has them.</summary>
    public static double[] UniformWeights(int levels) => [.. Enumerable.Range(0, (levels + 1) / 2).Select(i => i + (levels % 2 == 0 ? 0.5 : 0))];

    /// <summary>The curve whose thresholds lie midway between its weights, times a scale.</summary>
    public static HalfCurve AtMidpoints(double[] weights, double scale) =>
        new([.. weights.Select((weight, i) => i == 0 ? 0 : scale * (weights[i - 1] + weight) / 2)], weights);

    /// <summary>The same curve with the given weights, of which it lacks only repeats and the largest. Those levels are never reached.</summary>
    public HalfCurve WithUnusedLevels(double[] weights) =>
        new(Array.ConvertAll(weights, weight => Array.IndexOf(Weights, weight) is >= 0 and var i ? Edges[i] : double.PositiveInfinity), weights);

    /// <summary>The same curve with its smallest positive weight at 1.</summary>
    public HalfCurve Normalized()
    {
        double unit = Weights.First(weight => weight > 0);
        return this with { Weights = Array.ConvertAll(Weights, weight => weight / unit) };
    }

    public CharacteristicCurve Unfold(int levels)
    {
        int odd = levels % 2;
        return new([.. Mirrored(Edges.Skip(1)), .. Edges.Skip(odd)], [.. Mirrored(Weights.Skip(odd)), .. Weights]);

        static IEnumerable<double> Mirrored(IEnumerable<double> values) => values.Reverse().Select(value => 0 - value);
    }
}
