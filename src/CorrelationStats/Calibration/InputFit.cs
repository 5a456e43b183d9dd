using System.Runtime.CompilerServices;

namespace CorrelationStats;

/// <summary>The maximum-likelihood σ and offset of a Gaussian input, from its counts between known edges.</summary>
/// <remarks>
/// <para>
/// In units of σ an edge lies at the threshold h = (edge − offset)/σ. The log-likelihood is L = Σ n·ln P over the
/// levels, where a level between the thresholds a and b holds n samples and has the probability P = Φ(b) − Φ(a).
/// </para>
/// <para>
/// Any change of the input shifts and stretches the thresholds: h → h + α + β·(h − pivot). L is concave in α and β,
/// which it is not in σ and the offset. So Newton's method in α and β, with a line search, finds its one peak.
/// The errors come from the curvature there. The pivot is arbitrary, and is chosen only to keep rounding small.
/// </para>
/// </remarks>
internal sealed class InputFit
{
    // Far from the peak a step may at most double σ, and this many of those span the range of a double.
    private const int MaxSteps = 2200;

    // σ becomes σ/(1 + β), so this β doubles it, and one of −1 would make it infinite.
    private const double LowestBeta = -0.5;

    // Convergence is quadratic, so the step after one this small would be about 1e-14.
    private const double ConvergedStep = 1e-7;

    // Over a step this short L is as good as quadratic, and its slope at the end is too small to search on.
    private const double ShortStep = 1e-3;

    // A step may pass the peak until L falls at this fraction of the rate at which it rose at the start.
    // The next step mends that more cheaply than a line search would.
    private const double AllowedOvershoot = 0.1;

    // A line search places the thresholds to this many σ, and leaves the rest to Newton's method.
    private const double LineSearchTolerance = 1e-6;

    // Up to this squared correlation of α and β, the determinant loses at most one bit to cancellation.
    private const double LargestSquaredCorrelation = 0.5;

    // Counts in a long are too few to put a level that holds samples this many σ from all the others.
    private const double MostSigmasInLevel = 10;

    private readonly double[] _edges;
    private readonly long[] _counts;

    /// <summary>Fits the counts.</summary>
    /// <param name="edges">The sampler's thresholds in the units of its input: finite and ascending.</param>
    /// <param name="counts">The samples in each level. Their best σ must be neither 0 nor infinite.</param>
    /// <param name="total">The sum of the counts.</param>
    public InputFit(double[] edges, long[] counts, long total)
    {
        (_edges, _counts) = (edges, counts);
        (double offset, double sigma) = FirstGuess(total);
        Trial trial = Recentered(Evaluate(offset, sigma, pivot: 0));
        double stepSize = double.PositiveInfinity;
        for (int step = 0; step < MaxSteps && !(stepSize < ConvergedStep); step++)
        {
            trial = Recentered(NewtonStep(trial, out stepSize));
        }

        // To first order σ changes by −σ·β, and the offset by σ·(pivot·β − α).
        (Offset, Sigma) = (trial.Offset, trial.Sigma);
        SigmaError = Sigma * Math.Sqrt(trial.AlphaAlpha / trial.Determinant);
        OffsetError = Sigma * trial.ErrorOf(trial.Pivot);
        OffsetOverSigmaError = trial.ErrorOf(trial.Pivot + Offset / Sigma);
    }

    public double Sigma { get; }

    public double Offset { get; }

    public double SigmaError { get; }

    public double OffsetError { get; }

    public double OffsetOverSigmaError { get; }

    /// <summary>The share of the samples that the fitted input puts in each level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] LevelProbabilities()
    {
        var probabilities = new double[_counts.Length];
        NormalEdge low = Edge(-1, Offset, Sigma);
        for (int level = 0; level < probabilities.Length; level++)
        {
            NormalEdge high = Edge(level, Offset, Sigma);
            probabilities[level] = NormalEdge.ProbabilityBetween(low, high);
            low = high;
        }

        return probabilities;
    }

    // The upper edge of a level, as an input of this offset and σ sees it.
    private NormalEdge Edge(int level, double offset, double sigma) =>
        new((StandardNormal.Edge(_edges, level) - offset) / sigma);

    // The mean and deviation of samples spread evenly over each inner level, and piled on the edge of each outer one.
    // Edges are halved before they are added, and scaled before they are squared, so that nothing overflows.
    private (double Offset, double Sigma) FirstGuess(long total)
    {
        int first = _counts.AsSpan().IndexOfAnyExcept(0);
        int last = _counts.AsSpan().LastIndexOfAnyExcept(0);
        double mean = 0;
        for (int level = first; level <= last; level++)
        {
            mean += Share(level) * Middle(level);
        }

        double scale = High(last) / 2 - Low(first) / 2;
        double scaledVariance = 0;
        double narrowest = double.PositiveInfinity;
        for (int level = first; level <= last; level++)
        {
            double distance = (Middle(level) - mean) / scale;
            double halfWidth = (High(level) / 2 - Low(level) / 2) / scale;
            scaledVariance += Share(level) * (distance * distance + halfWidth * halfWidth / 3);
            if (_counts[level] > 0 && High(level) > Low(level))
            {
                narrowest = Math.Min(narrowest, High(level) - Low(level));
            }
        }

        // Counts piled in one outer level have almost no spread, so σ needs a floor.
        return (mean, Math.Max(scale * Math.Sqrt(scaledVariance), narrowest / MostSigmasInLevel));

        double Share(int level) => (double)_counts[level] / total;
        double Low(int level) => _edges[Math.Max(level - 1, 0)];
        double High(int level) => _edges[Math.Min(level, _edges.Length - 1)];
        double Middle(int level) => Low(level) / 2 + High(level) / 2;
    }

    // Solves information·(α, β) = gradient, and moves that way. The size is that of the full step, |α| + |β|.
    private Trial NewtonStep(Trial from, out double size)
    {
        double alpha = (from.BetaBeta * from.Alpha - from.AlphaBeta * from.Beta) / from.Determinant;
        double beta = (from.AlphaAlpha * from.Beta - from.AlphaBeta * from.Alpha) / from.Determinant;
        size = Math.Abs(alpha) + Math.Abs(beta);

        double longest = beta < LowestBeta ? LowestBeta / beta : 1;
        Trial end = Move(from, longest * alpha, longest * beta);
        bool hasOvershot = SlopeAlong(end, alpha, beta, longest) < -AllowedOvershoot * SlopeAlong(from, alpha, beta, 0);
        return size > ShortStep && hasOvershot
            ? PeakAlong(from, alpha, beta, longest, LineSearchTolerance / size)
            : end;
    }

    // dL/dt at the fraction t of a step. The thresholds there are stretched by 1 + t·β, which rescales β.
    private static double SlopeAlong(in Trial there, double alpha, double beta, double fraction) =>
        alpha * there.Alpha + beta * there.Beta / (1 + fraction * beta);

    private Trial PeakAlong(Trial from, double alpha, double beta, double longest, double tolerance)
    {
        return At(Root.Find(Slope, 0, longest, tolerance));

        Trial At(double fraction) => Move(from, fraction * alpha, fraction * beta);
        double Slope(double fraction) => SlopeAlong(At(fraction), alpha, beta, fraction);
    }

    private Trial Move(in Trial from, double alpha, double beta)
    {
        double sigma = from.Sigma / (1 + beta);
        double offset = from.Offset - (alpha - beta * from.Pivot) * sigma;
        return Evaluate(offset, sigma, from.Pivot + alpha);
    }

    // One threshold may hold nearly all the information, and then rounding would lose that of the others.
    // It does not if the pivot is moved to where α and β are uncorrelated.
    private Trial Recentered(in Trial trial) =>
        trial.AlphaBeta * trial.AlphaBeta < LargestSquaredCorrelation * trial.AlphaAlpha * trial.BetaBeta
            ? trial
            : Evaluate(trial.Offset, trial.Sigma, trial.Pivot + trial.AlphaBeta / trial.AlphaAlpha);

    // With u = a − pivot and v = b − pivot, one sample in a level gives
    //   ∂ln P/∂α = [φ(b) − φ(a)]/P   and   ∂ln P/∂β = [v·φ(b) − u·φ(a)]/P.
    // The second derivatives follow from φ′(h) = −h·φ(h).
    // A recording may have thousands of streams to fit, so this loop is compiled in full at its first call.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Trial Evaluate(double offset, double sigma, double pivot)
    {
        var sum = new Trial { Offset = offset, Sigma = sigma, Pivot = pivot };
        NormalEdge upper = default;
        for (int level = 0; level < _counts.Length; level++)
        {
            double n = _counts[level];
            if (n == 0)
            {
                continue;
            }

            bool followsOccupiedLevel = level > 0 && _counts[level - 1] > 0;
            NormalEdge lower = followsOccupiedLevel ? upper : Edge(level - 1, offset, sigma);
            upper = Edge(level, offset, sigma);
            (double atA, double atB) = NormalEdge.DensitiesOverProbability(lower, upper);

            // An infinite edge has no density and adds nothing, but ∞·0 would be NaN.
            double a = atA == 0 ? 0 : lower.Position;
            double b = atB == 0 ? 0 : upper.Position;
            double u = a - pivot;
            double v = b - pivot;
            double byAlpha = atB - atA;
            double byBeta = v * atB - u * atA;
            sum.Alpha += n * byAlpha;
            sum.Beta += n * byBeta;
            sum.AlphaAlpha += n * (byAlpha * byAlpha + (b * atB - a * atA));
            sum.AlphaBeta += n * (byAlpha * byBeta + (b * v * atB - a * u * atA));
            sum.BetaBeta += n * (byBeta * byBeta + (b * v * v * atB - a * u * u * atA));
        }

        return sum;
    }

    /// <summary>A trial input, with the derivatives of the log-likelihood there.</summary>
    private struct Trial
    {
        public double Offset, Sigma, Pivot;

        /// <summary>The gradient: ∂L/∂α and ∂L/∂β.</summary>
        public double Alpha, Beta;

        /// <summary>The information matrix: the second derivatives of L with their signs changed.</summary>
        public double AlphaAlpha, AlphaBeta, BetaBeta;

        public readonly double Determinant => AlphaAlpha * BetaBeta - AlphaBeta * AlphaBeta;

        /// <summary>The standard error of c·β − α, from the inverse of the information matrix.</summary>
        public readonly double ErrorOf(double c) =>
            Math.Sqrt((BetaBeta + c * (2 * AlphaBeta + c * AlphaAlpha)) / Determinant);
    }
}
