using System.Runtime.CompilerServices;

namespace CorrelationStats;

/// <summary>The <see cref="GaussLegendre"/> rule on [0, 1], for a smooth function times one that has steps.</summary>
/// <remarks>
/// The smooth factor is replaced by the polynomial through its values at the nodes, and that is integrated exactly from
/// each step to the end of the panel. So any number of steps need only the one set of nodes.
/// </remarks>
internal static class PanelRule
{
    private const int Points = GaussLegendre.Points;

    // Row n holds weight·Pₙ(2·node − 1)/2, where Pₙ is the Legendre polynomial.
    private static readonly SixteenDoubles[] s_legendre = LegendreAtNodes();

    // Multiplying is quicker than dividing.
    private static readonly double[] s_reciprocals = [.. Enumerable.Range(0, Points + 1).Select(n => 1.0 / n)];

    public static SixteenDoubles Nodes { get; } = new(GaussLegendre.Nodes);

    public static SixteenDoubles Weights { get; } = new(GaussLegendre.Weights);

    /// <summary>The weights of the same nodes for the integral from a point in [0, 1] up to 1.</summary>
    /// <remarks>
    /// With u = 2·start − 1 and uₘ likewise for node m, its weight is
    /// wₘ·[1 − u + Σₙ Pₙ(uₘ)·(Pₙ₋₁(u) − Pₙ₊₁(u))]/2, from n = 1 to 15.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SixteenDoubles WeightsFrom(double start)
    {
        double u = 2 * start - 1;
        double previous = 1, current = u;
        SixteenDoubles weights = (1 - u) * s_legendre[0];
        for (int n = 1; n < Points; n++)
        {
            double next = (2 * n + 1) * s_reciprocals[n + 1] * u * current - n * s_reciprocals[n + 1] * previous;
            weights = SixteenDoubles.MultiplyAdd(previous - next, s_legendre[n], weights);
            (previous, current) = (current, next);
        }

        return weights;
    }

    private static SixteenDoubles[] LegendreAtNodes()
    {
        SixteenDoubles u = 2 * new SixteenDoubles(GaussLegendre.Nodes) - 1;
        var rows = new SixteenDoubles[Points];
        rows[0] = 0.5 * new SixteenDoubles(GaussLegendre.Weights);
        rows[1] = u * rows[0];
        for (int n = 1; n + 1 < Points; n++)
        {
            rows[n + 1] = ((2 * n + 1) * u * rows[n] - n * rows[n - 1]) / (n + 1);
        }

        return rows;
    }
}
