using MathNet.Numerics.LinearAlgebra;

namespace CorrelationStats;

/// <summary>The best curves for weak signals: those of the greatest efficiency B²/A (Gwinn (2004), eq. 44).</summary>
/// <remarks>A = ⟨X̂²⟩ and B = ⟨X̂·X⟩ need only the normal density φ and its tail, so no integral is involved.</remarks>
internal static class WeakDesign
{
    // Newton's method needs a handful of steps; the limit only rules out an endless loop.
    private const int MaxNewtonSteps = 30;

    // Each step squares the error, so after one this short the next would be lost in rounding.
    private const double FinalStepLength = 1e-9;

    // A finer scan for the best scale is slower, and a coarser one may step over a peak of the efficiency.
    private const double ScalesPerOctave = 8;

    // The scan runs this many times beyond the scales that put the largest and the smallest weight at 1σ.
    private const double ScanMargin = 4;

    /// <summary>The best thresholds and weights, which are those of the Lloyd–Max quantizer.</summary>
    /// <remarks>
    /// Each weight is the centroid cᵢ of its cell, and each edge lies midway between two: hᵢ = (cᵢ₋₁ + cᵢ)/2. The
    /// solution is unique, since φ is log-concave. Newton's method finds it in a handful of steps, where Lloyd's
    /// iteration takes about as many as the square of the number of levels.
    /// </remarks>
    public static HalfCurve Free(int levels)
    {
        // For many levels the best density of thresholds goes as φ^⅓, which is a normal density of variance 3.
        // Its quantiles are the first guess.
        int cells = (levels + 1) / 2;
        var edges = new double[cells];
        for (int i = 1; i < cells; i++)
        {
            edges[i] = Math.Sqrt(3) * StandardNormal.InverseUpperTail((double)(cells - i) / levels);
        }

        double stepLength = double.PositiveInfinity;
        for (int steps = 0; steps < MaxNewtonSteps && cells > 1 && stepLength > FinalStepLength; steps++)
        {
            Vector<double> step = NewtonStep(edges, Centroids(edges, levels));
            for (int i = 1; i < cells; i++)
            {
                edges[i] -= step[i - 1];
            }

            stepLength = step.InfinityNorm();
        }

        return new HalfCurve(edges, Array.ConvertAll(Centroids(edges, levels), centroid => centroid.Value));
    }

    /// <summary>The λ for which thresholds at λ times the midpoints of the given weights are best.</summary>
    /// <remarks>
    /// The derivative of B²/A by an edge vanishes where the edge is B/A times the midpoint of its two weights, so no
    /// other thresholds do better. The efficiency rises with λ while B − λ·A is positive. Uneven weights give it
    /// several peaks, so a scan brackets each of them, and the highest wins.
    /// </remarks>
    public static double BestScale(double[] weights)
    {
        // At a peak λ = B/A, which is at most 1/√A and so at most 1 over the smallest weight. If that weight is zero,
        // the first threshold lies within 1σ instead.
        double lowest = 1 / ScanMargin / weights[^1];
        double highest = ScanMargin / weights.First(weight => weight > 0);
        double factor = Math.Pow(2, 1 / ScalesPerOctave);

        double bestScale = lowest;
        double bestEfficiency = 0;
        bool wasRising = true;
        for (double scale = lowest * factor; scale < highest; scale *= factor)
        {
            bool isRising = Rise(scale) > 0;
            if (wasRising && !isRising)
            {
                double peak = Root.Find(Rise, scale / factor, scale);
                (double a, double b) = Moments(HalfCurve.AtMidpoints(weights, peak));
                double efficiency = b * b / a;
                if (efficiency > bestEfficiency)
                {
                    bestScale = peak;
                    bestEfficiency = efficiency;
                }
            }

            wasRising = isRising;
        }

        return bestScale;

        // B − λ·A, which has the sign of the derivative of the efficiency by λ.
        double Rise(double scale)
        {
            (double a, double b) = Moments(HalfCurve.AtMidpoints(weights, scale));
            return b - scale * a;
        }
    }

    /// <summary>The best thresholds for distinct weights. Outer levels too rare to matter are left out.</summary>
    public static HalfCurve Fixed(double[] weights)
    {
        HalfCurve curve = HalfCurve.AtMidpoints(weights, BestScale(weights));
        (double A, double B) withAllCells = Moments(curve);
        int cells = weights.Length;
        while (cells > 1 && Moments(InnerCells(cells - 1)) == withAllCells)
        {
            cells--;
        }

        return InnerCells(cells);

        HalfCurve InnerCells(int count) => new(curve.Edges[..count], weights[..count]);
    }

    // What to subtract from the edges after the first. Row r is the condition on the edge between cells r and r + 1,
    // which involves only that edge and its two neighbours.
    private static Vector<double> NewtonStep(double[] edges, Centroid[] centroids)
    {
        int unknowns = edges.Length - 1;
        Vector<double> residuals = Vector<double>.Build.Dense(unknowns, Residual);
        return Matrix<double>.Build.Dense(unknowns, unknowns, Derivative).Solve(residuals);

        double Residual(int row) => edges[row + 1] - (centroids[row].Value + centroids[row + 1].Value) / 2;

        double Derivative(int row, int column) => (column - row) switch
        {
            -1 => -centroids[row].ByLowerEdge / 2,
            0 => 1 - (centroids[row].ByUpperEdge + centroids[row + 1].ByLowerEdge) / 2,
            1 => -centroids[row + 1].ByUpperEdge / 2,
            _ => 0,
        };
    }

    private static Centroid[] Centroids(double[] edges, int levels)
    {
        // The middle one of an odd number of levels is symmetric about 0, so its centroid stays there.
        var centroids = new Centroid[edges.Length];
        for (int i = levels % 2; i < edges.Length; i++)
        {
            centroids[i] = Centroid.Of(edges[i], StandardNormal.Edge(edges, i + 1));
        }

        return centroids;
    }

    // Gwinn (2004), eqs. 41 and 38, for a curve of steps. With Q for the upper tail of φ,
    // A = 2·Σ (wᵢ² − wᵢ₋₁²)·Q(hᵢ) and B = 2·Σ (wᵢ − wᵢ₋₁)·φ(hᵢ).
    private static (double A, double B) Moments(HalfCurve curve)
    {
        double a = 0;
        double b = 0;
        double below = 0;
        foreach ((double edge, double weight) in curve.Edges.Zip(curve.Weights))
        {
            a += 2 * (weight - below) * (weight + below) * StandardNormal.UpperTail(edge);
            b += 2 * (weight - below) * StandardNormal.Density(edge);
            below = weight;
        }

        return (a, b);
    }

    /// <summary>The mean input within a cell, and its derivatives by the two edges.</summary>
    private readonly record struct Centroid(double Value, double ByLowerEdge, double ByUpperEdge)
    {
        /// <summary>c = (φ(low) − φ(high))/P, where P is the probability of the cell.</summary>
        public static Centroid Of(double low, double high)
        {
            double probability = StandardNormal.Probability(low, high);
            double densityAtLow = StandardNormal.Density(low) / probability;
            double densityAtHigh = StandardNormal.Density(high) / probability;
            double value = densityAtLow - densityAtHigh;

            // The last cell ends at infinity, where the product would be 0·∞.
            double byUpperEdge = densityAtHigh == 0 ? 0 : densityAtHigh * (high - value);
            return new Centroid(value, densityAtLow * (value - low), byUpperEdge);
        }
    }
}
