namespace CorrelationStats;

/// <summary>An antisymmetric curve, given by its half for positive inputs.</summary>
/// <remarks>
/// A cell is the range of input that gives one output. With an odd number of levels the first cell is the upper half of
/// the middle level, so its lower edge is no threshold of the whole curve.
/// </remarks>
/// <param name="Edges">The lower edge of each cell, ascending; the first is 0.</param>
/// <param name="Weights">The output of each cell. The first is 0 for an odd number of levels.</param>
internal sealed record HalfCurve(double[] Edges, double[] Weights)
{
    /// <summary>The weights of evenly spaced levels, as <see cref="CharacteristicCurve.Uniform"/> has them.</summary>
    public static double[] UniformWeights(int levels)
    {
        double first = levels % 2 == 0 ? 0.5 : 0;
        return [.. Enumerable.Range(0, (levels + 1) / 2).Select(i => i + first)];
    }

    /// <summary>The curve whose thresholds lie midway between its weights, times a scale.</summary>
    public static HalfCurve AtMidpoints(double[] weights, double scale)
    {
        var edges = new double[weights.Length];
        for (int i = 1; i < edges.Length; i++)
        {
            edges[i] = scale * (weights[i - 1] + weights[i]) / 2;
        }

        return new HalfCurve(edges, weights);
    }

    /// <summary>The same curve with a cell for each of the given weights. The added cells are never reached.</summary>
    /// <param name="weights">
    /// The weights of this curve, with any repeats, and then any larger ones. A repeat gives a cell of no width, and a
    /// larger weight one that starts at infinity.
    /// </param>
    public HalfCurve WithUnusedLevels(double[] weights)
    {
        return new HalfCurve(Array.ConvertAll(weights, EdgeOf), weights);

        double EdgeOf(double weight)
        {
            int cell = Array.IndexOf(Weights, weight);
            return cell >= 0 ? Edges[cell] : double.PositiveInfinity;
        }
    }

    /// <summary>The same curve with its smallest positive weight at 1.</summary>
    public HalfCurve Normalized()
    {
        double unit = Weights.First(weight => weight > 0);
        return this with { Weights = Array.ConvertAll(Weights, weight => weight / unit) };
    }

    /// <summary>The whole curve, for inputs of both signs.</summary>
    public CharacteristicCurve ToWholeCurve(int levels)
    {
        // An odd number of levels has no threshold at 0, and its middle level must not be mirrored.
        int middleLevels = levels % 2;
        return new CharacteristicCurve(
            [.. Mirrored(Edges.Skip(1)), .. Edges.Skip(middleLevels)],
            [.. Mirrored(Weights.Skip(middleLevels)), .. Weights]);

        // A plain minus sign would turn a zero into −0.
        static IEnumerable<double> Mirrored(IEnumerable<double> values) => values.Reverse().Select(value => 0 - value);
    }
}
