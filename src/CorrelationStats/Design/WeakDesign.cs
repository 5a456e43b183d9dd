using MathNet.Numerics.LinearAlgebra;

namespace CorrelationStats;

/// <summary>The curves of greatest efficiency, B²/A.</summary>
internal static class WeakDesign
{
    private const int MaxSteps = 30;
    private const double ScalesPerOctave = 8;

    /// <summary>Solves the Lloyd–Max conditions: each weight is the centroid of its cell, and each threshold lies midway between two.</summary>
    /// <remarks>The solution is unique, since φ is log-concave. Newton's method takes a handful of steps where Lloyd's iteration takes about M².</remarks>
    public static HalfCurve Free(int levels)
    {
        // For many levels the best density of thresholds goes as φ^⅓, a normal density of variance 3.
        int cells = (levels + 1) / 2, odd = levels % 2;
        double[] edges = [.. Enumerable.Range(0, cells).Select(i => i == 0 ? 0 : Math.Sqrt(3) * StandardNormal.InverseUpperTail((double)(cells - i) / levels))];
        double change = 1;
        for (int step = 0; step < MaxSteps && cells > 1 && change > 1e-9; step++)
        {
            Centroid[] centroids = Centroids();
            Matrix<double> jacobian = Matrix<double>.Build.Dense(cells - 1, cells - 1, (row, column) => (column - row) switch
            {
                -1 => -centroids[row].ByLow / 2,
                0 => 1 - (centroids[row].ByHigh + centroids[row + 1].ByLow) / 2,
                1 => -centroids[row + 1].ByHigh / 2,
                _ => 0,
            });
            Vector<double> move = jacobian.Solve(Vector<double>.Build.Dense(cells - 1, i => edges[i + 1] - (centroids[i].Value + centroids[i + 1].Value) / 2));
            for (int i = 1; i < cells; i++)
            {
                edges[i] -= move[i - 1];
            }

            change = move.InfinityNorm();
        }

        return new(edges, Array.ConvertAll(Centroids(), centroid => centroid.Value));

        Centroid[] Centroids() => [.. edges.Select((low, i) => i < odd ? default : Centroid.Of(low, StandardNormal.Edge(edges, i + 1)))];
    }

    /// <summary>The λ for which thresholds at λ times the midpoints of the given weights are best. No other thresholds do better.</summary>
    /// <remarks>The efficiency rises with λ while B > λA. Uneven weights give it several peaks, so every one is found.</remarks>
    public static double Scale(double[] weights)
    {
        // B ≤ √A bounds λ = B/A by the smallest weight, if that is not zero; and the first threshold lies within 1σ if it is.
        double from = 0.25 / weights[^1], to = 4 / weights.First(weight => weight > 0), factor = Math.Pow(2, 1 / ScalesPerOctave);
        (double Scale, double Efficiency) best = (from, 0);
        bool rising = true;
        for (double scale = from * factor; scale < to; scale *= factor)
        {
            bool wasRising = rising;
            rising = Excess(scale) > 0;
            if (wasRising && !rising)
            {
                double peak = Root.Find(Excess, scale / factor, scale);
                (double a, double b) = Moments(HalfCurve.AtMidpoints(weights, peak));
                best = b * b / a > best.Efficiency ? (peak, b * b / a) : best;
            }
        }

        return best.Scale;

        double Excess(double scale)
        {
            (double a, double b) = Moments(HalfCurve.AtMidpoints(weights, scale));
            return b - scale * a;
        }
    }

    /// <summary>The best thresholds for distinct weights. Those of outer levels that add nothing to the efficiency are left out.</summary>
    public static HalfCurve Fixed(double[] weights)
    {
        HalfCurve curve = HalfCurve.AtMidpoints(weights, Scale(weights));
        (double a, double b) = Moments(curve);
        int cells = weights.Length;
        while (cells > 1 && Moments(First(cells - 1)) == (a, b))
        {
            cells--;
        }

        return First(cells);

        HalfCurve First(int count) => new(curve.Edges[..count], weights[..count]);
    }

    private static (double A, double B) Moments(HalfCurve curve)
    {
        double a = 0, b = 0, below = 0;
        foreach ((double edge, double weight) in curve.Edges.Zip(curve.Weights))
        {
            a += 2 * (weight - below) * (weight + below) * StandardNormal.UpperTail(edge);
            b += 2 * (weight - below) * StandardNormal.Density(edge);
            below = weight;
        }

        return (a, b);
    }

    /// <summary>The mean input of a cell, and its derivatives by the two edges.</summary>
    private readonly record struct Centroid(double Value, double ByLow, double ByHigh)
    {
        public static Centroid Of(double low, double high)
        {
            double probability = StandardNormal.Probability(low, high), atLow = StandardNormal.Density(low) / probability, atHigh = StandardNormal.Density(high) / probability;
            double value = atLow - atHigh;
            return new(value, atLow * (value - low), atHigh == 0 ? 0 : atHigh * (high - value));
        }
    }
}
