namespace CorrelationStats;

/// <summary>The multinomial likelihood of joint counts, and the search for its highest peak.</summary>
/// <remarks>
/// <para>
/// With n of the N pairs in a cell of probability p, ln L = Σ n·ln(N·p/n). The constant is chosen so that a perfect fit
/// gives 0, and any other less. The search climbs from a first guess to the nearest peak. With few samples or a poor
/// fit there can be other peaks, and the whole range of z = atanh ρ is then scanned for them.
/// </para>
/// <para>
/// A cell is one level of X with one of Y. The score is d ln L/dz, that of a cell is d ln p/dz, and I is the Fisher
/// information about z of one pair. Near a peak, ln L falls by ½·N·I·δ² at a distance δ in z.
/// </para>
/// </remarks>
internal sealed class CountLikelihood : Likelihood
{
    // A peak this far below the highest lies outside every interval. The widest interval that a confidence held in a
    // double can ask for is 8.3σ, which is a drop in ln L of 34.
    private const double IrrelevantDrop = 40;

    // A drop in ln L of this fraction of N·I is reached 0.2 from the peak in z, where ln L is still one parabola.
    private const double ParabolicDrop = 0.02;

    // A score below this fraction of the summed magnitudes of its terms is rounding error.
    private const double ScoreRounding = 1e-15;

    // The shortest step of a climb, which is enough to change any z, and the tolerance on the z of a peak.
    private const double MinClimbStep = 1e-13;
    private const double PeakTolerance = 1e-15;

    // A point this close to z = 0 counts as being there.
    private const double NearZero = 1e-9;

    // The first guess at |ρ| stays below 1, so that its z is finite.
    private const double LargestGuess = 0.9999;

    // The |z| at which the scan looks. They thin out as ρ nears ±1, where ln L changes ever more simply.
    private static readonly double[] s_scanMagnitudes = [0.25, 0.5, 1, 1.5, 2, 2.5, 3, 4, 6, 9, 14, 24, FisherZ.Max];
    private static readonly double[] s_scanPoints =
        [.. s_scanMagnitudes.Select(z => -z).Reverse(), 0, .. s_scanMagnitudes];

    private readonly LevelAxis _x;
    private readonly LevelAxis _y;
    private readonly bool _measuredThresholds;

    // Row by row, and by ascending column within a row.
    private readonly OccupiedCell[] _cells;

    /// <summary>The likelihood of a table of counts.</summary>
    /// <param name="table">The counts.</param>
    /// <param name="x">The levels of the first input.</param>
    /// <param name="rows">For each row of the table, its level on <paramref name="x"/>.</param>
    /// <param name="y">The levels of the second input.</param>
    /// <param name="columns">For each column of the table, its level on <paramref name="y"/>.</param>
    /// <param name="measuredThresholds">Whether the thresholds were measured from the table's own margins.</param>
    public CountLikelihood(
        JointTable table, LevelAxis x, int[] rows, LevelAxis y, int[] columns, bool measuredThresholds)
    {
        _x = x;
        _y = y;
        _measuredThresholds = measuredThresholds;
        Pairs = table.Total;
        _cells = new OccupiedCell[table.Counts.Length - table.Counts.Count(0)];
        int next = 0;
        for (int i = 0; i < table.Rows; i++)
        {
            for (int j = 0; j < table.Columns; j++)
            {
                if (table[i, j] > 0)
                {
                    _cells[next] = new OccupiedCell(rows[i], columns[j], table[i, j]);
                    next++;
                }
            }
        }
    }

    protected override double Pairs { get; }

    public RealEstimate Estimate()
    {
        // If the occupied cells form a staircase, ρ = ±1 with thresholds from the margins fits the counts exactly,
        // and nothing beats an exact fit.
        int staircase = _measuredThresholds ? StaircaseDirection() : 0;
        if (staircase != 0)
        {
            return EstimateAt(staircase * FisherZ.Max, peaks: [], information: 0, inflation: 1);
        }

        double first = ClimbToPeak(FirstGuess());
        double highest = LogLikelihood(first);
        GridInformation information = InformationAt(first);
        if (IsOnlyPeak(highest, information.Fisher))
        {
            return EstimateAt(first, peaks: [], information.Fisher, information.VarianceInflation);
        }

        List<double> peaks = ScanForPeaks(first, highest);
        double best = first;
        foreach (double peak in peaks.Skip(1))
        {
            double atPeak = LogLikelihood(peak);
            if (atPeak > highest)
            {
                best = peak;
                highest = atPeak;
            }
        }

        if (best != first)
        {
            information = InformationAt(best);
        }

        return EstimateAt(best, [.. peaks], information.Fisher, information.VarianceInflation);
    }

    protected override double LogLikelihood(double z) => Evaluate(z, floor: double.NegativeInfinity).LogLikelihood;

    protected override double Score(double z) => ScoreAndInformation(z).Score;

    protected override double VarianceInflation(double z) =>
        _measuredThresholds ? InformationAt(z).VarianceInflation : 1;

    private GridInformation InformationAt(double z) => GridInformation.Of(_x, _y, z, _measuredThresholds);

    // −ln L is N times the Kullback–Leibler divergence of the counts from the model, of which noise accounts for about
    // ½ a cell. If the rest is small beside N·I, any z that fits nearly as well lies on the same parabola.
    private bool IsOnlyPeak(double logLikelihood, double information)
    {
        double misfit = Math.Max(-logLikelihood - 0.5 * _cells.Length, 0);
        return misfit + IrrelevantDrop < ParabolicDrop * Pairs * Math.Min(information, 1);
    }

    // The score Σ n·s, where s is the score of a cell, and Σ n·s², which is about −d² ln L/dz².
    private (double Score, double Information) ScoreAndInformation(double z)
    {
        var evaluator = new CellEvaluator(_x, _y, z);
        CompensatedSum score = default;
        double magnitudes = 0;
        double information = 0;
        foreach ((int row, int column, double count) in _cells)
        {
            double cellScore = evaluator[row, column].Score;
            score.Add(count * cellScore);
            magnitudes += count * Math.Abs(cellScore);
            information += count * cellScore * cellScore;
        }

        bool isRoundingError = Math.Abs(score.Value) <= ScoreRounding * magnitudes;
        return (isRoundingError ? 0 : score.Value, information);
    }

    /// <summary>ln L and the score; or −∞ and 0, as soon as ln L is sure to be below a floor.</summary>
    /// <remarks>
    /// No cell's n·ln(N·p/n) + n − N·p is above 0, and their sum over the occupied cells is at least ln L. So every
    /// partial sum is an upper bound on ln L, and a hopeless z is given up before most of its cells are computed.
    /// </remarks>
    private (double LogLikelihood, double Score) Evaluate(double z, double floor)
    {
        var evaluator = new CellEvaluator(_x, _y, z);
        double logLikelihood = 0;
        double upperBound = 0;
        double score = 0;
        foreach ((int row, int column, double count) in _cells)
        {
            CellValue cell = evaluator[row, column];

            // n·ln(N·p/n), with p = Scale·exp(−Exponent).
            double term = count * (Math.Log(Pairs / count * cell.Scale) - cell.Exponent);
            logLikelihood += term;
            score += count * cell.Score;
            if (double.IsFinite(floor))
            {
                upperBound += term + count - Pairs * cell.Probability;
                if (upperBound < floor)
                {
                    return (double.NegativeInfinity, 0);
                }
            }
        }

        return (logLikelihood, score);
    }

    /// <summary>The z of the nearest peak uphill.</summary>
    /// <remarks>
    /// The first step is one of Fisher scoring, score/information, and the second one of the secant method. From a good
    /// guess these bracket the peak closely. Later steps double until the score changes sign.
    /// </remarks>
    private double ClimbToPeak(double z)
    {
        (double score, double information) = ScoreAndInformation(z);
        double step = Math.Abs(score) / information;
        for (int taken = 0; score != 0 && Math.Sign(score) * z < FisherZ.Max; taken++)
        {
            // Far out the longest step grows with z, as the spacing of the scan does.
            step = Math.Clamp(step, MinClimbStep, Math.Max(MaxStep, Math.Abs(z) / 4));
            double next = Math.Clamp(z + Math.CopySign(step, score), -FisherZ.Max, FisherZ.Max);
            (double nextScore, information) = ScoreAndInformation(next);
            if (score * Math.Sign(nextScore) < 0)
            {
                return Root.Find(this, static (self, at) => self.Score(at), z, score, next, nextScore, PeakTolerance);
            }

            // If the score fell, the line through the two scores reaches 0 after nextScore/(score − nextScore) of the
            // last step. Overshoot aims a little past that.
            bool useSecant = taken == 0 && nextScore / score < 1;
            step *= useSecant ? Overshoot * nextScore / (score - nextScore) : 2;
            z = next;
            score = nextScore;
        }

        // If no threshold of X meets one of Y, ln L goes flat well short of ρ = ±1. The estimate is then the boundary.
        bool isFlat = information == 0 && Math.Abs(z) > 0;
        return isFlat ? Math.CopySign(FisherZ.Max, z) : z;
    }

    // Every peak that could matter, starting with the one that is known. The scan looks at the score on a coarse grid,
    // and climbs wherever two neighbouring points have a new peak between them.
    private List<double> ScanForPeaks(double knownPeak, double logAtKnownPeak)
    {
        // The grid can straddle a peak, so the floor allows it to rise N/4 above the nearest point. That is a generous
        // margin and not a proven bound.
        double floor = logAtKnownPeak - IrrelevantDrop - Pairs / 4;
        (double LogLikelihood, double Score)[] scan = Array.ConvertAll(s_scanPoints, z => Evaluate(z, floor));
        List<double> peaks = [knownPeak];
        for (int i = 0; i < s_scanPoints.Length; i++)
        {
            int uphill = Math.Sign(scan[i].Score);
            bool isBoundary = i == 0 || i == s_scanPoints.Length - 1;
            if (isBoundary && double.IsFinite(scan[i].LogLikelihood))
            {
                peaks.Add(s_scanPoints[i]);
                continue;
            }

            // The neighbour on the uphill side no longer slopes the same way.
            bool slopeTurns = uphill != 0 && Math.Sign(scan[i + uphill].Score) != uphill;
            if (slopeTurns && !HasPeakBetween(s_scanPoints[i], s_scanPoints[i + uphill]))
            {
                peaks.Add(ClimbToPeak(s_scanPoints[i]));
            }
        }

        return peaks;

        // A "peak" at 0 does not count. A symmetric table has no slope there, even at the bottom of a valley.
        bool HasPeakBetween(double a, double b) =>
            peaks.Exists(peak => Math.Abs(peak) > NearZero && (peak - a) * (peak - b) <= 0);
    }

    // 1 if Y never falls as X rises from one occupied cell to another, −1 if it never rises, and 0 if it does both.
    private int StaircaseDirection()
    {
        bool ascends = true;
        bool descends = true;
        int firstColumnOfRow = _cells[0].Column;
        int firstColumnOfPreviousRow = int.MaxValue;
        for (int n = 1; n < _cells.Length && (ascends || descends); n++)
        {
            if (_cells[n].Row != _cells[n - 1].Row)
            {
                firstColumnOfPreviousRow = firstColumnOfRow;
                firstColumnOfRow = _cells[n].Column;
            }

            ascends &= _cells[n].Column >= _cells[n - 1].Column;
            descends &= _cells[n].Column <= firstColumnOfPreviousRow;
        }

        if (ascends)
        {
            return 1;
        }

        return descends ? -1 : 0;
    }

    /// <summary>A z from which to climb, from ρ ≈ r/(η + (1 − η)·r²).</summary>
    /// <remarks>
    /// r is the sample correlation when each level is replaced by its mean input, and η is the efficiency of those
    /// weights. The formula joins the weak-signal limit ρ = r/η to ρ = r at ±1, and needs no bivariate integral.
    /// </remarks>
    private double FirstGuess()
    {
        double[] x = MeanInputs(_x);
        double[] y = MeanInputs(_y);
        double sumXX = 0;
        double sumYY = 0;
        double sumXY = 0;
        foreach ((int i, int j, double count) in _cells)
        {
            sumXX += count * x[i] * x[i];
            sumYY += count * y[j] * y[j];
            sumXY += count * x[i] * y[j];
        }

        double norm = Math.Sqrt(sumXX * sumYY);
        double r = sumXY / norm;
        double efficiency = Math.Min(norm / Pairs, 1);
        double rho = r / (efficiency + (1 - efficiency) * r * r);
        return Math.Atanh(Math.Clamp(rho, -LargestGuess, LargestGuess));
    }

    private static double[] MeanInputs(LevelAxis axis)
    {
        var means = new double[axis.Levels];
        for (int level = 0; level < means.Length; level++)
        {
            (double low, double high) = axis[level];
            means[level] = TruncatedNormal.Of(low, high, high - low).Mean;
        }

        return means;
    }

    private readonly record struct OccupiedCell(int Row, int Column, double Count);
}
