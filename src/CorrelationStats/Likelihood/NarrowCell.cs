using System.Numerics;
using MathNet.Numerics.Integration;

namespace CorrelationStats;

/// <summary>A cell over which the density changes little, by a product of Gauss–Legendre rules. Most cells of a fine quantizer are such.</summary>
internal sealed class NarrowCell
{
    // Each rule integrates exp(−g·u) over a unit interval to 1e-12 or better for g up to its reach.
    private static readonly NarrowCell[] s_rules = [new(4, reach: 0.4), new(6, reach: 1.8), new(8, reach: 4), new(12, reach: 10)];

    private readonly double _reach;
    private readonly double[] _x, _y, _weights;

    private NarrowCell(int order, double reach)
    {
        var rule = new GaussLegendreRule(-0.5, 0.5, order);
        int padded = (order * order + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        (_reach, _x, _y, _weights) = (reach, new double[padded], new double[padded], new double[padded]);
        for (int n = 0; n < order * order; n++)
        {
            (int i, int j) = Math.DivRem(n, order);
            (_x[n], _y[n], _weights[n]) = (rule.GetAbscissa(i), rule.GetAbscissa(j), rule.GetWeight(i) * rule.GetWeight(j));
        }
    }

    /// <summary>False if the cell is too wide for every rule.</summary>
    public static bool TryEvaluate(in Tilt tilt, Interval x, Interval y, out CellValue value)
    {
        double width = x.High - x.Low, height = y.High - y.Low, midX = (x.Low + x.High) / 2, midY = (y.Low + y.High) / 2;
        if (double.IsFinite(width + height))
        {
            // The gradient of the exponent, with an allowance for its curvature.
            double across = 2 * tilt.DifferenceWeight * (midX - midY), along = 2 * tilt.SumWeight * (midX + midY), bend = 3 / tilt.Spread;
            double change = Math.Max((Math.Abs(along + across) + bend) * width, (Math.Abs(along - across) + bend) * height);
            foreach (NarrowCell rule in s_rules)
            {
                if (change <= rule._reach)
                {
                    value = rule.Integrate(tilt, midX, midY, width, height);
                    return true;
                }
            }
        }

        value = default;
        return false;
    }

    // With the exponent split as a + b, across the diagonal and along it, the density's own score is ρ − (1 + ρ)·a + (1 − ρ)·b.
    private CellValue Integrate(in Tilt tilt, double midX, double midY, double width, double height)
    {
        double difference = midX - midY, sum = midX + midY;
        Vector<double> mass = default, meanA = default, meanB = default, twiceDifference = new(2 * difference), twiceSum = new(2 * sum);
        for (int n = 0; n < _weights.Length; n += Vector<double>.Count)
        {
            Vector<double> dx = width * new Vector<double>(_x, n), dy = height * new Vector<double>(_y, n);
            Vector<double> a = tilt.DifferenceWeight * (dx - dy) * (twiceDifference + (dx - dy)), b = tilt.SumWeight * (dx + dy) * (twiceSum + (dx + dy));
            Vector<double> density = new Vector<double>(_weights, n) * Vector.Exp(-(a + b));
            mass += density;
            meanA += density * a;
            meanB += density * b;
        }

        double total = Vector.Sum(mass), midA = tilt.DifferenceWeight * difference * difference, midB = tilt.SumWeight * sum * sum;
        return new(
            width * height * total / (2 * Math.PI * tilt.Spread),
            midA + midB,
            tilt.Rho - (1 + tilt.Rho) * (midA + Vector.Sum(meanA) / total) + tilt.Gap * (midB + Vector.Sum(meanB) / total));
    }
}
