using MathNet.Numerics.Integration;

namespace CorrelationStats;

/// <summary>The 16-point Gauss–Legendre rule on [0, 1]: ∫ f ≈ Σ weight·f(node), exact up to degree 31.</summary>
internal static class GaussLegendre
{
    public const int Points = 16;

    // Math.NET copies its arrays on every access.
    private static readonly double[] s_nodes = new GaussLegendreRule(0, 1, Points).Abscissas;
    private static readonly double[] s_weights = new GaussLegendreRule(0, 1, Points).Weights;

    public static ReadOnlySpan<double> Nodes => s_nodes;

    public static ReadOnlySpan<double> Weights => s_weights;
}
