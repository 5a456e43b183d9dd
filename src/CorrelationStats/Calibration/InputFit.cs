namespace CorrelationStats;

/// <summary>The maximum-likelihood σ and offset of a Gaussian input, from its counts between known edges.</summary>
/// <remarks>
/// A change of the input moves each threshold h to h + α + β·(h − pivot). The log-likelihood is concave in (α, β), so Newton's method
/// with a line search finds its one peak. The errors come from the curvature there.
/// </remarks>
internal sealed class InputFit
{
    // Far from the peak a step may at most double σ, and this many of those span the doubles.
    private const int MaxSteps = 2200;

    // Convergence is quadratic, so the step after one this small would be lost in rounding.
    private const double SmallStep = 1e-9;

    // Beyond this many σ a level's probability is taken relative to the density, so that a stray sample cannot underflow it.
    private const double FarTail = 8;

    private readonly double[] _edges;
    private readonly long[] _counts;

    /// <summary>Takes finite, distinct edges, and counts whose peak is at a σ that is neither 0 nor infinite.</summary>
    public InputFit(double[] edges, long[] counts, long total)
    {
        (_edges, _counts) = (edges, counts);
        (Offset, Sigma) = FirstGuess(total);
        for (int i = 0; i < MaxSteps; i++)
        {
            if (Step() < SmallStep)
            {
                break;
            }
        }

        (Derivatives peak, double pivot) = Centred(Thresholds);
        SigmaError = Sigma * Math.Sqrt(peak.AlphaAlpha / peak.Determinant);
        OffsetError = Sigma * peak.ErrorOf(pivot);
        OffsetOverSigmaError = peak.ErrorOf(pivot + Offset / Sigma);
    }

    public double Sigma { get; private set; }

    public double Offset { get; private set; }

    public double SigmaError { get; }

    public double OffsetError { get; }

    public double OffsetOverSigmaError { get; }

    /// <summary>The edges in units of the fitted σ.</summary>
    public double[] Thresholds => Array.ConvertAll(_edges, edge => (edge - Offset) / Sigma);

    // φ at each end of a level, over the level's probability.
    private static (double Low, double High) EdgeDensities(double low, double high)
    {
        if (high < -FarTail)
        {
            (double near, double far) = EdgeDensities(-high, -low);
            return (far, near);
        }

        if (low > FarTail)
        {
            double fall = Math.Exp(-0.5 * (high - low) * (high + low)), scaled = MillsRatio.At(low) - fall * MillsRatio.At(high);
            return (1 / scaled, fall / scaled);
        }

        double probability = StandardNormal.Probability(low, high);
        return (StandardNormal.Density(low) / probability, StandardNormal.Density(high) / probability);
    }

    // The mean and deviation of samples spread evenly over each inner level, and piled on the edge of each outer one.
    private (double Offset, double Sigma) FirstGuess(long total)
    {
        var levels = _counts
            .Select((count, i) => (Share: (double)count / total, Low: _edges[Math.Max(i - 1, 0)], High: _edges[Math.Min(i, _edges.Length - 1)]))
            .Where(level => level.Share > 0)
            .ToArray();
        double mean = levels.Sum(level => level.Share * (level.Low / 2 + level.High / 2)), span = levels[^1].High / 2 - levels[0].Low / 2;
        double variance = levels.Sum(level =>
            level.Share * (Math.Pow((level.Low / 2 + level.High / 2 - mean) / span, 2) + Math.Pow((level.High / 2 - level.Low / 2) / span, 2) / 3));

        // Counts piled in one outer level have almost no spread, yet no long can put the nearest samples ten σ away.
        double narrowest = levels.Where(level => level.High > level.Low).Min(level => level.High - level.Low);
        return (mean, Math.Max(span * Math.Sqrt(variance), narrowest / 10));
    }

    // Moves towards the peak, and returns the length of the full Newton step.
    private double Step()
    {
        double[] thresholds = Thresholds;
        (Derivatives here, double pivot) = Centred(thresholds);
        double alpha = (here.BetaBeta * here.Alpha - here.AlphaBeta * here.Beta) / here.Determinant;
        double beta = (here.AlphaAlpha * here.Beta - here.AlphaBeta * here.Alpha) / here.Determinant;
        double length = beta < -0.5 ? -0.5 / beta : 1, size = Math.Abs(alpha) + Math.Abs(beta);
        if (size > 1e-3 && Rise(length) < 0)
        {
            length = Root.Find(Rise, 0, length, tolerance: 1e-6 / size);
        }

        Sigma /= 1 + length * beta;
        Offset -= length * (alpha - beta * pivot) * Sigma;
        return size;

        double Rise(double along)
        {
            Derivatives there = At(Array.ConvertAll(thresholds, h => h + along * (alpha + beta * (h - pivot))), pivot + along * alpha);
            return alpha * there.Alpha + beta * there.Beta / (1 + along * beta);
        }
    }

    // One threshold may hold nearly all the information. About this pivot α and β are uncorrelated, so the rest is not rounded away.
    private (Derivatives Derivatives, double Pivot) Centred(double[] thresholds)
    {
        Derivatives aboutZero = At(thresholds, 0);
        double pivot = aboutZero.AlphaBeta / aboutZero.AlphaAlpha;
        return (At(thresholds, pivot), pivot);
    }

    private Derivatives At(double[] thresholds, double pivot)
    {
        Derivatives sum = default;
        for (int level = 0; level < _counts.Length; level++)
        {
            if (_counts[level] > 0)
            {
                double a = StandardNormal.Edge(thresholds, level - 1), b = StandardNormal.Edge(thresholds, level), n = _counts[level];
                (double low, double high) = EdgeDensities(a, b);
                (a, b) = (low == 0 ? 0 : a, high == 0 ? 0 : b);
                double u = a - pivot, v = b - pivot, shift = high - low, stretch = v * high - u * low;
                sum.Alpha += n * shift;
                sum.Beta += n * stretch;
                sum.AlphaAlpha += n * (shift * shift + (b * high - a * low));
                sum.AlphaBeta += n * (shift * stretch + (b * v * high - a * u * low));
                sum.BetaBeta += n * (stretch * stretch + (b * v * v * high - a * u * u * low));
            }
        }

        return sum;
    }

    /// <summary>The gradient of the log-likelihood, and the information matrix: its second derivatives with the sign changed.</summary>
    private record struct Derivatives(double Alpha, double Beta, double AlphaAlpha, double AlphaBeta, double BetaBeta)
    {
        public readonly double Determinant => AlphaAlpha * BetaBeta - AlphaBeta * AlphaBeta;

        /// <summary>The standard error of <paramref name="lever"/>·β − α.</summary>
        public readonly double ErrorOf(double lever) => Math.Sqrt((BetaBeta + lever * (2 * AlphaBeta + lever * AlphaAlpha)) / Determinant);
    }
}
