namespace CorrelationStats;

/// <summary>The best curves at a ρ in (0, 1), which minimize <see cref="DesignLoss"/>.</summary>
/// <remarks>
/// <para>
/// "Strong" means that ρ is not taken to be small, as it is in <see cref="WeakDesign"/>. A curve is given by its half
/// for positive inputs: each cell has a lower edge, the first at 0, and a weight, which is its output.
/// </para>
/// <para>
/// The loss has several local minima, so Newton's method runs from several starting curves and the best result wins.
/// Good thresholds lie at the scale of the input, σ = 1, or at that of one input given the other, √(1 − ρ²), or some at
/// each. The starts cover all three.
/// </para>
/// <para>
/// The variables are the logarithms of the widths of the cells and of the jumps between their weights. Any values of
/// those give ascending edges and weights, so the search needs no constraints.
/// </para>
/// </remarks>
internal sealed class StrongDesign(double rho, DesignAim aim)
{
    // How many scales of the thresholds are tried for each kind of start: in UniformStep, StartsFrom and
    // StartsAtMidpoints. Every start costs a minimization, so the uniform one, with one variable, can afford the most.
    private const int ScalesForUniform = 8;
    private const int ScalesForWeakShape = 4;
    private const int ScalesForMidpoints = 2;

    // Far out in the tail the loss has no gradient to follow. So in StartsAtMidpoints edge i is at most
    // 3σ + i·σ/4. The limit rises from edge to edge so that no cell starts with a width of 0.
    private const double FarthestStartingEdge = 3;
    private const double SpacingOfFarEdges = 0.25;

    // Edges that start at the scale of √(1 − ρ²) lie within this many times that.
    private const double FarthestInnerEdge = 2;

    private readonly DesignLoss _loss = new(rho, aim);

    /// <summary>The best thresholds and weights.</summary>
    public HalfCurve Free(int levels)
    {
        HalfCurve weak = WeakDesign.Free(levels).Normalized();
        (HalfCurve best, double loss) = BestDescent(StartsFrom(weak), freeWeights: true);

        // The logarithm of a jump that should vanish can only drift down, so each jump is also tried at zero.
        for (int cell = 0; cell < best.Weights.Length; cell++)
        {
            HalfCurve merged = WithoutJumpAt(best, cell);
            if (_loss.At(merged).Value <= loss + _loss.Rounding)
            {
                best = merged;
            }
        }

        return best;
    }

    /// <summary>The best thresholds for distinct weights. Outer levels that are better unused are left out.</summary>
    public HalfCurve Fixed(double[] weights)
    {
        var best = new HalfCurve([0], weights[..1]);
        double bestLoss = double.PositiveInfinity;

        // A descent cannot take a threshold to infinity, so each number of cells is tried by itself. One more cell
        // must gain more than rounding. A single cell of weight 0 would pass no signal.
        int fewestCells = weights[0] == 0 ? 2 : 1;
        for (int cells = fewestCells; cells <= weights.Length; cells++)
        {
            double[] used = weights[..cells];
            HalfCurve weak = WeakDesign.Free(2 * cells) with { Weights = used };
            IEnumerable<HalfCurve> starts = StartsAtMidpoints(used).Concat(StartsFrom(weak));
            (HalfCurve curve, double loss) = BestDescent(starts, freeWeights: false);
            if (loss < bestLoss - _loss.Rounding)
            {
                best = curve;
                bestLoss = loss;
            }
        }

        return best;
    }

    /// <summary>The best distance between the thresholds of a uniform quantizer.</summary>
    public double UniformStep(int levels)
    {
        double[] weights = HalfCurve.UniformWeights(levels);
        double weakStep = WeakDesign.BestScale(weights);
        (double[] logStep, _) = Scales(ScalesForUniform)
            .Select(scale => Descent.Minimize([Math.Log(weakStep * scale)], LossAndGradient, _loss.Rounding))
            .MinBy(found => found.Value);
        return Math.Exp(logStep[0]);

        // The one variable is ln(step). Every edge is in proportion to the step, so d(edge)/d ln(step) = edge.
        (double, double[]) LossAndGradient(double[] variables)
        {
            HalfCurve curve = HalfCurve.AtMidpoints(weights, Math.Exp(variables[0]));
            (double loss, double[] byEdge, _) = _loss.At(curve);
            return (loss, [Sums.Dot(byEdge, curve.Edges)]);
        }
    }

    // Gives a cell the weight of the one below it, and keeps the jumps above it as they are.
    private static HalfCurve WithoutJumpAt(HalfCurve curve, int cell)
    {
        double[] weights = [.. curve.Weights];
        double below = cell == 0 ? 0 : weights[cell - 1];
        double jump = weights[cell] - below;
        weights[cell] = below;
        for (int i = cell + 1; i < weights.Length; i++)
        {
            weights[i] -= jump;
        }

        return curve with { Weights = weights };
    }

    // ln(values[i] − values[i − 1]) for every value after the held ones.
    private static IEnumerable<double> ToLogDifferences(double[] values, int held)
    {
        for (int i = held; i < values.Length; i++)
        {
            yield return Math.Log(values[i] - values[i - 1]);
        }
    }

    // The inverse of ToLogDifferences. The held values are copied from the start.
    private static double[] FromLogDifferences(double[] start, int held, ReadOnlySpan<double> logDifferences)
    {
        double[] values = [.. start];
        for (int i = held; i < values.Length; i++)
        {
            values[i] = values[i - 1] + Math.Exp(logDifferences[i - held]);
        }

        return values;
    }

    // Factors for the thresholds, in geometric progression from 1 down to √(1 − ρ²)/2.
    private IEnumerable<double> Scales(int count) =>
        Enumerable.Range(0, count).Select(i => Math.Pow(_loss.ConditionalSigma / 2, (double)i / (count - 1)));

    // Starting curves made from the design for weak signals, by drawing all or some of its edges in towards zero.
    private IEnumerable<HalfCurve> StartsFrom(HalfCurve weak)
    {
        foreach (double scale in Scales(ScalesForWeakShape))
        {
            yield return weak with { Edges = Array.ConvertAll(weak.Edges, edge => edge * scale) };
        }

        // The edges up to a last one shrink to the scale of √(1 − ρ²), and the others stay at that of the input.
        for (int last = 1; last < weak.Edges.Length; last++)
        {
            double[] edges = [.. weak.Edges];
            double lastEdge = edges[last];
            for (int i = 0; i <= last; i++)
            {
                edges[i] = edges[i] * _loss.ConditionalSigma / lastEdge * Math.Min(lastEdge, FarthestInnerEdge);
            }

            yield return weak with { Edges = edges };
        }
    }

    // Starting curves with their thresholds in proportion to the midpoints of the weights.
    private IEnumerable<HalfCurve> StartsAtMidpoints(double[] weights)
    {
        // Uneven weights have a local optimum for each threshold that can be the one to divide the bulk of the input.
        // So each midpoint in turn is put at the scale, and the best factor for weak signals is tried too.
        double[] midpoints = HalfCurve.AtMidpoints(weights, 1).Edges;
        double weakFactor = WeakDesign.BestScale(weights);
        List<double> factors = [];
        foreach (double scale in Scales(ScalesForMidpoints))
        {
            factors.AddRange(midpoints.Skip(1).Select(midpoint => scale / midpoint));
            factors.Add(scale * weakFactor);
        }

        // One start for each power of e is enough, since the loss is smooth on that scale.
        foreach (double factor in factors.DistinctBy(factor => Math.Round(Math.Log(factor))))
        {
            double[] edges = HalfCurve.AtMidpoints(weights, factor).Edges;
            for (int i = 0; i < edges.Length; i++)
            {
                edges[i] = Math.Min(edges[i], FarthestStartingEdge + SpacingOfFarEdges * i);
            }

            yield return new HalfCurve(edges, weights);
        }
    }

    private (HalfCurve Curve, double Loss) BestDescent(IEnumerable<HalfCurve> starts, bool freeWeights) =>
        starts.Select(start => Descend(start, freeWeights)).MinBy(found => found.Loss);

    // Finds the local minimum of the loss below one start.
    private (HalfCurve Curve, double Loss) Descend(HalfCurve start, bool freeWeights)
    {
        // The first edge stays at 0. The loss does not depend on the scale of the weights. So even if they are free,
        // the first positive one is held fixed, and with it a weight of 0 below it.
        const int HeldEdges = 1;
        int cells = start.Edges.Length;
        int upToFirstPositive = start.Weights[0] == 0 ? 2 : 1;
        int heldWeights = freeWeights ? upToFirstPositive : cells;
        int widths = cells - HeldEdges;

        double[] initial =
            [.. ToLogDifferences(start.Edges, HeldEdges), .. ToLogDifferences(start.Weights, heldWeights)];
        (double[] best, double leastLoss) = Descent.Minimize(initial, LossAndGradient, _loss.Rounding);
        return (CurveAt(best), leastLoss);

        HalfCurve CurveAt(double[] variables) => new(
            FromLogDifferences(start.Edges, HeldEdges, variables.AsSpan(0, widths)),
            FromLogDifferences(start.Weights, heldWeights, variables.AsSpan(widths)));

        (double, double[]) LossAndGradient(double[] variables)
        {
            (double loss, double[] byEdge, double[] byJump) = _loss.At(CurveAt(variables));

            // Widening a cell moves every edge above it.
            double[] byWidth = byEdge[HeldEdges..];
            for (int i = widths - 2; i >= 0; i--)
            {
                byWidth[i] += byWidth[i + 1];
            }

            // The derivative by ln v is v times that by v.
            double[] gradient = [.. byWidth, .. byJump.Skip(heldWeights)];
            for (int i = 0; i < gradient.Length; i++)
            {
                gradient[i] *= Math.Exp(variables[i]);
            }

            return (loss, gradient);
        }
    }
}
