namespace CorrelationStats;

/// <summary>The best curves at a finite ρ, by descent from several starts.</summary>
/// <remarks>
/// The variables are the logarithms of the cells' widths and of the jumps, which keeps the curve in order. Good thresholds lie at the scale
/// of the input, or at that of its scatter about the other input, or some at each: the starts cover all three.
/// </remarks>
internal sealed class StrongDesign(double rho, DesignAim aim)
{
    private readonly DesignLoss _loss = new(rho, aim);

    public HalfCurve Free(int levels)
    {
        HalfCurve weak = WeakDesign.Free(levels).Normalized();
        (HalfCurve best, double loss) = Starts(weak).Select(start => Descend(start, freeWeights: true)).MinBy(found => found.Loss);

        // The logarithm of a jump that should vanish can only drift down, so each is tried at zero.
        for (int i = 0; i < best.Weights.Length; i++)
        {
            double jump = best.Weights[i] - (i == 0 ? 0 : best.Weights[i - 1]);
            double[] weights = [.. best.Weights];
            for (int j = i; j < weights.Length; j++)
            {
                weights[j] = j > i ? weights[j] - jump : i == 0 ? 0 : weights[i - 1];
            }

            HalfCurve merged = best with { Weights = weights };
            best = _loss.At(merged).Value <= loss + _loss.Rounding ? merged : best;
        }

        return best;
    }

    /// <summary>The best thresholds for distinct weights. Outer levels that are better never reached are left out.</summary>
    public HalfCurve Fixed(double[] weights)
    {
        (HalfCurve Curve, double Loss) best = (new([0], weights[..1]), double.PositiveInfinity);
        for (int cells = weights[0] == 0 ? 2 : 1; cells <= weights.Length; cells++)
        {
            // Uneven weights have a local optimum for each threshold that can be the one to divide the bulk of the input.
            double[] used = weights[..cells], midpoints = HalfCurve.AtMidpoints(used, 1).Edges;
            IEnumerable<HalfCurve> starts = Scales(2)
                .SelectMany(scale => midpoints.Skip(1).Select(midpoint => scale / midpoint).Append(scale * WeakDesign.Scale(used)))
                .DistinctBy(scale => Math.Round(Math.Log(scale)))
                .Select(scale => HalfCurve.AtMidpoints(used, scale))
                .Select(start => start with { Edges = [.. start.Edges.Select((edge, i) => Math.Min(edge, 3 + 0.25 * i))] })
                .Concat(Starts(WeakDesign.Free(2 * cells) with { Weights = used }));
            (HalfCurve Curve, double Loss) found = starts.Select(start => Descend(start, freeWeights: false)).MinBy(result => result.Loss);
            best = found.Loss < best.Loss - _loss.Rounding ? found : best;
        }

        return best.Curve;
    }

    public double UniformStep(int levels)
    {
        double[] weights = HalfCurve.UniformWeights(levels);
        double weak = WeakDesign.Scale(weights);
        return Math.Exp(Scales(8).Select(scale => Descent.From([Math.Log(weak * scale)], Loss, _loss.Rounding)).MinBy(found => found.Value).Point[0]);

        (double, double[]) Loss(double[] point)
        {
            HalfCurve curve = HalfCurve.AtMidpoints(weights, Math.Exp(point[0]));
            (double value, double[] byEdge, _) = _loss.At(curve);
            return (value, [Sums.Dot(byEdge, curve.Edges)]);
        }
    }

    private IEnumerable<double> Scales(int count) => Enumerable.Range(0, count).Select(i => Math.Pow(_loss.Scatter / 2, (double)i / (count - 1)));

    private IEnumerable<HalfCurve> Starts(HalfCurve shape) =>
    [
        .. Scales(4).Select(scale => shape with { Edges = Array.ConvertAll(shape.Edges, edge => edge * scale) }),
        .. Enumerable.Range(1, shape.Edges.Length - 1).Select(inner =>
            shape with { Edges = [.. shape.Edges.Select((edge, i) => i <= inner ? edge * _loss.Scatter / shape.Edges[inner] * Math.Min(shape.Edges[inner], 2) : edge)] }),
    ];

    private (HalfCurve Curve, double Loss) Descend(HalfCurve start, bool freeWeights)
    {
        // The first jump that is not zero sets the scale of the weights, which the loss does not depend on.
        int cells = start.Edges.Length, held = !freeWeights ? cells : start.Weights[0] == 0 ? 2 : 1;
        (double[] point, double loss) = Descent.From([.. LogSteps(start.Edges, 1), .. LogSteps(start.Weights, held)], Loss, _loss.Rounding);
        return (Curve(point), loss);

        HalfCurve Curve(double[] x) => new(Summed(start.Edges, 1, x.AsSpan(0, cells - 1)), Summed(start.Weights, held, x.AsSpan(cells - 1)));

        (double, double[]) Loss(double[] x)
        {
            (double value, double[] byEdge, double[] byJump) = _loss.At(Curve(x));
            for (int i = cells - 2; i > 0; i--)
            {
                byEdge[i] += byEdge[i + 1];
            }

            return (value, [.. byEdge.Skip(1).Concat(byJump.Skip(held)).Zip(x, (slope, log) => slope * Math.Exp(log))]);
        }
    }

    private static IEnumerable<double> LogSteps(double[] values, int from) => values.Skip(from).Zip(values.Skip(from - 1), (upper, lower) => Math.Log(upper - lower));

    private static double[] Summed(double[] start, int from, ReadOnlySpan<double> logSteps)
    {
        double[] values = [.. start];
        for (int i = from; i < values.Length; i++)
        {
            values[i] = values[i - 1] + Math.Exp(logSteps[i - from]);
        }

        return values;
    }
}
