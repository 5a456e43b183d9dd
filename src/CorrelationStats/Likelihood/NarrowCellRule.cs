using System.Numerics;
using MathNet.Numerics.Integration;

namespace CorrelationStats;

/// <summary>A two-dimensional Gauss–Legendre rule, for a cell across which the density changes little.</summary>
/// <remarks>
/// <para>
/// p = ∬ P₂ dx dy ≈ area·Σ wᵢwⱼ·P₂(xᵢ, yⱼ). Most cells of a fine quantizer are this narrow. The integrals at their
/// corners are nearly equal and would cancel, whereas every term of this sum is positive.
/// </para>
/// <para>
/// P₂ = exp(−E)/(2πs) is the bivariate normal density, with s = √(1 − ρ²) and the exponent
/// E = (x − y)²/(4(1 − ρ)) + (x + y)²/(4(1 + ρ)). The two denominators' reciprocals are the DifferenceWeight and
/// SumWeight of <see cref="FisherZ"/>. A score is the derivative of a logarithm by z = atanh ρ.
/// </para>
/// </remarks>
internal sealed class NarrowCellRule
{
    // The exponent's second derivative is 1/s². Allowing for it by adding this many times 1/s to the slope keeps a
    // cell at the density's peak, where the slope is 0, from passing for flat.
    private const double CurvatureAllowance = 3;

    // Cheapest first. Each integrates exp(−g·u) over a unit interval to 1e-12 or better, for g up to its limit.
    private static readonly NarrowCellRule[] s_rules =
    [
        new(order: 4, maxExponentChange: 0.4),
        new(order: 6, maxExponentChange: 1.8),
        new(order: 8, maxExponentChange: 4),
        new(order: 12, maxExponentChange: 10),
    ];

    private readonly double _maxExponentChange;

    // The nodes lie in a unit square about the origin. Nodes of weight 0 fill up the last vector.
    private readonly double[] _nodesX;
    private readonly double[] _nodesY;
    private readonly double[] _weights;

    private NarrowCellRule(int order, double maxExponentChange)
    {
        int nodes = order * order;
        int padded = (nodes + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        _maxExponentChange = maxExponentChange;
        _nodesX = new double[padded];
        _nodesY = new double[padded];
        _weights = new double[padded];

        var rule = new GaussLegendreRule(-0.5, 0.5, order);
        for (int n = 0; n < nodes; n++)
        {
            (int i, int j) = Math.DivRem(n, order);
            _nodesX[n] = rule.GetAbscissa(i);
            _nodesY[n] = rule.GetAbscissa(j);
            _weights[n] = rule.GetWeight(i) * rule.GetWeight(j);
        }
    }

    /// <summary>A cell by the cheapest rule that is accurate for it. False if it is too wide for every rule.</summary>
    public static bool TryEvaluate(in FisherZ correlation, Interval x, Interval y, out CellValue value)
    {
        double width = x.High - x.Low;
        double height = y.High - y.Low;
        if (double.IsFinite(width + height))
        {
            double midX = (x.Low + x.High) / 2;
            double midY = (y.Low + y.High) / 2;

            // The gradient of the exponent at the centre, across the diagonal y = x and along it.
            double across = 2 * correlation.DifferenceWeight * (midX - midY);
            double along = 2 * correlation.SumWeight * (midX + midY);
            double allowance = CurvatureAllowance / correlation.ConditionalSigma;

            // ∂E/∂x = along + across, and ∂E/∂y = along − across. These estimate how much E changes over the cell.
            double changeInX = (Math.Abs(along + across) + allowance) * width;
            double changeInY = (Math.Abs(along - across) + allowance) * height;
            double change = Math.Max(changeInX, changeInY);
            foreach (NarrowCellRule rule in s_rules)
            {
                if (change <= rule._maxExponentChange)
                {
                    value = rule.Integrate(correlation, midX, midY, width, height);
                    return true;
                }
            }
        }

        value = default;
        return false;
    }

    // Write the exponent as a + b, where a is its term in (x − y)² and b its term in (x + y)². The score of the density
    // at a point is then ρ − (1 + ρ)·a + (1 − ρ)·b, and the score of the cell is the mean of that over the cell.
    private CellValue Integrate(in FisherZ correlation, double midX, double midY, double width, double height)
    {
        double midDifference = midX - midY;
        double midSum = midX + midY;
        var twiceDifference = new Vector<double>(2 * midDifference);
        var twiceSum = new Vector<double>(2 * midSum);
        Vector<double> masses = default;
        Vector<double> momentsA = default;
        Vector<double> momentsB = default;
        for (int n = 0; n < _weights.Length; n += Vector<double>.Count)
        {
            // Only the changes of a and b from the centre enter the exponential, so a remote cell cannot underflow.
            Vector<double> dx = width * new Vector<double>(_nodesX, n);
            Vector<double> dy = height * new Vector<double>(_nodesY, n);
            Vector<double> changeA = correlation.DifferenceWeight * (dx - dy) * (twiceDifference + (dx - dy));
            Vector<double> changeB = correlation.SumWeight * (dx + dy) * (twiceSum + (dx + dy));
            Vector<double> density = new Vector<double>(_weights, n) * Vector.Exp(-(changeA + changeB));
            masses += density;
            momentsA += density * changeA;
            momentsB += density * changeB;
        }

        double mass = Vector.Sum(masses);
        double midA = correlation.DifferenceWeight * midDifference * midDifference;
        double midB = correlation.SumWeight * midSum * midSum;
        double meanA = midA + Vector.Sum(momentsA) / mass;
        double meanB = midB + Vector.Sum(momentsB) / mass;
        return new CellValue(
            Scale: width * height * mass / (2 * Math.PI * correlation.ConditionalSigma),
            Exponent: midA + midB,
            Score: correlation.Rho - (1 + correlation.Rho) * meanA + correlation.OneMinusRho * meanB);
    }
}
