namespace CorrelationStats;

/// <summary>The multinomial likelihood of joint counts, and the search for its highest peak.</summary>
internal sealed class CountLikelihood : Likelihood
{
    // A peak this far below the highest lies outside every interval: the widest that a double can ask for is 8.3σ.
    private const double Irrelevant = 40;

    private static readonly double[] s_scan = [.. new[] { 0.25, 0.5, 1, 1.5, 2, 2.5, 3, 4, 6, 9, 14, 24, Tilt.Limit }.SelectMany(z => new[] { z, -z }).Append(0).Order()];

    private readonly LevelAxis _x, _y;
    private readonly bool _measured;
    private readonly (int Row, int Column, double Count)[] _cells;

    /// <summary>The rows and columns of the table are at the given places on the axes.</summary>
    public CountLikelihood(JointTable table, LevelAxis x, int[] rows, LevelAxis y, int[] columns, bool measuredThresholds)
    {
        (_x, _y, _measured, Samples) = (x, y, measuredThresholds, table.Total);
        _cells = new (int, int, double)[table.Counts.Length - table.Counts.Count(0)];
        for (int i = 0, next = 0; i < table.Rows; i++)
        {
            for (int j = 0; j < table.Columns; j++)
            {
                if (table[i, j] > 0)
                {
                    _cells[next++] = (rows[i], columns[j], table[i, j]);
                }
            }
        }
    }

    protected override double Samples { get; }

    public RealEstimate Estimate()
    {
        // Thresholds from the margins fit a staircase of cells exactly at ρ = ±1, and nothing beats an exact fit.
        if (_measured && Staircase() is var sign and not 0)
        {
            return EstimateAt(sign * Tilt.Limit, [], 0, 1);
        }

        double first = Climb(Guess()), height = Height(first);
        var information = GridInformation.Of(_x, _y, first, _measured);

        // −ln L is N times the divergence of the counts from the model, plus about ½ a cell of noise. If it is small beside N·I,
        // any rival is so close in z that both lie on one parabola.
        if (Math.Max(-height - 0.5 * _cells.Length, 0) + Irrelevant < 0.02 * Samples * Math.Min(information.Fisher, 1))
        {
            return EstimateAt(first, [], information.Fisher, information.Inflation);
        }

        double[] peaks = Scan(first, height);
        double best = first;
        foreach (double peak in peaks.AsSpan(1))
        {
            double rival = Height(peak);
            (best, height) = rival > height ? (peak, rival) : (best, height);
        }

        information = best == first ? information : GridInformation.Of(_x, _y, best, _measured);
        return EstimateAt(best, peaks, information.Fisher, information.Inflation);
    }

    /// <summary>ln L less that of a perfect fit, so never above 0.</summary>
    protected override double Height(double z) => Survey(z, double.NegativeInfinity).Height;

    protected override double Score(double z) => Slope(z).Score;

    protected override double Inflation(double z) => _measured ? GridInformation.Of(_x, _y, z, true).Inflation : 1;

    // The score, 0 if it is within its own rounding, and Σ n·score², which is about the curvature.
    private (double Score, double Squares) Slope(double z)
    {
        var cells = new CellEvaluator(_x, _y, z);
        CompensatedSum score = default;
        double size = 0, squares = 0;
        foreach ((int row, int column, double count) in _cells)
        {
            double one = cells[row, column].Score;
            score.Add(count * one);
            size += count * Math.Abs(one);
            squares += count * one * one;
        }

        return (Math.Abs(score.Value) <= 1e-15 * size ? 0 : score.Value, squares);
    }

    // Gives −∞ as soon as the height is sure to be below the floor: no cell's n·ln(N·p/n) − (N·p − n) is above 0, and the sum bounds the height.
    private (double Height, double Score) Survey(double z, double floor)
    {
        var cells = new CellEvaluator(_x, _y, z);
        double height = 0, bound = 0, score = 0;
        foreach ((int row, int column, double count) in _cells)
        {
            CellValue cell = cells[row, column];
            double term = count * (Math.Log(Samples / count * cell.Scale) - cell.Exponent);
            height += term;
            score += count * cell.Score;
            bound += double.IsFinite(floor) ? term + count - Samples * cell.Probability : 0;
            if (bound < floor)
            {
                return (double.NegativeInfinity, 0);
            }
        }

        return (height, score);
    }

    // Uphill to the nearest peak: one step of scoring, one by the secant, then doubling steps until the slope turns.
    private double Climb(double z)
    {
        (double score, double squares) = Slope(z);
        double step = Math.Abs(score) / squares;
        for (int turn = 0; score != 0 && Math.Sign(score) * z < Tilt.Limit; turn++)
        {
            step = Math.Clamp(step, 1e-13, Math.Max(Stride, Math.Abs(z) / 4));
            double next = Math.Clamp(z + Math.CopySign(step, score), -Tilt.Limit, Tilt.Limit);
            (double nextScore, squares) = Slope(next);
            if (score * Math.Sign(nextScore) < 0)
            {
                return Root.Find(this, static (self, at) => self.Score(at), z, score, next, nextScore, tolerance: 1e-15);
            }

            step *= turn == 0 && nextScore / score < 1 ? 1.1 * nextScore / (score - nextScore) : 2;
            (z, score) = (next, nextScore);
        }

        // Where no thresholds meet, the likelihood goes flat well short of ρ = ±1.
        return squares == 0 && Math.Abs(z) > 0 ? Math.CopySign(Tilt.Limit, z) : z;
    }

    // Climbs every slope on a coarse grid that leads to no known peak. A peak rises at most about N/4 above its nearest grid point.
    private double[] Scan(double first, double height)
    {
        var survey = Array.ConvertAll(s_scan, z => Survey(z, height - Irrelevant - Samples / 4));
        List<double> peaks = [first];
        for (int i = 0; i < s_scan.Length; i++)
        {
            int direction = Math.Sign(survey[i].Score), next = i + direction;
            if (double.IsFinite(survey[i].Height) && (i == 0 || i == s_scan.Length - 1))
            {
                peaks.Add(s_scan[i]);
            }
            else if (direction != 0 && Math.Sign(survey[next].Score) != direction && !Holds(s_scan[i], s_scan[next]))
            {
                peaks.Add(Climb(s_scan[i]));
            }
        }

        return [.. peaks];

        // A start that has no slope may be the floor of a valley, and symmetry puts those at 0.
        bool Holds(double a, double b) => peaks.Exists(peak => Math.Abs(peak) > 1e-9 && (peak - a) * (peak - b) <= 0);
    }

    // 1 if the occupied cells only ever ascend, −1 if they only descend, and 0 otherwise.
    private int Staircase()
    {
        bool ascends = true, descends = true;
        int rowStart = _cells[0].Column, previousStart = int.MaxValue;
        for (int n = 1; n < _cells.Length && (ascends || descends); n++)
        {
            (previousStart, rowStart) = _cells[n].Row != _cells[n - 1].Row ? (rowStart, _cells[n].Column) : (previousStart, rowStart);
            ascends &= _cells[n].Column >= _cells[n - 1].Column;
            descends &= _cells[n].Column <= previousStart;
        }

        return ascends ? 1 : descends ? -1 : 0;
    }

    // The correlation r of the levels' centroids, over a factor that runs from their efficiency at r = 0 to 1 at r = ±1.
    private double Guess()
    {
        double[] x = Centroids(_x), y = Centroids(_y);
        double xx = 0, yy = 0, xy = 0;
        foreach ((int i, int j, double count) in _cells)
        {
            (xx, yy, xy) = (xx + count * x[i] * x[i], yy + count * y[j] * y[j], xy + count * x[i] * y[j]);
        }

        double r = xy / Math.Sqrt(xx * yy), efficiency = Math.Min(Math.Sqrt(xx * yy) / Samples, 1);
        return Math.Atanh(Math.Clamp(r / (efficiency + (1 - efficiency) * r * r), -0.9999, 0.9999));

        static double[] Centroids(LevelAxis axis)
        {
            var centroids = new double[axis.Levels];
            for (int level = 0; level < centroids.Length; level++)
            {
                (double low, double high) = axis[level];
                centroids[level] = NormalSlice.Of(low, high, high - low).Mean;
            }

            return centroids;
        }
    }
}
