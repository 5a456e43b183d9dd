namespace CorrelationStats;

public sealed partial class Correlator
{
    /// <summary>The same correlator as seen by inputs of another level: each threshold is divided by σ.</summary>
    /// <param name="sigma">The standard deviation of both inputs in the units of the thresholds, above 0.</param>
    /// <remarks>For complex samples σ is that of the real or the imaginary part alone, so that ⟨|x|²⟩ = 2σ².</remarks>
    public Correlator ForInput(double sigma)
    {
        Require.Positive(sigma);
        return IsQuantized ? new(X.ForInput(sigma), Y.ForInput(sigma), _products) : this;
    }

    /// <summary>
    /// The range of input level over which the weak-signal efficiency is at least the given figure; null if it is at no
    /// level.
    /// </summary>
    /// <param name="efficiency">The least efficiency, in (0, 1).</param>
    /// <returns>
    /// The standard deviation of both inputs, in the units of the thresholds. An open end is 0 or infinite.
    /// </returns>
    /// <remarks>
    /// Of several ranges, it is the one that holds σ = 1, or else the one about the greatest efficiency. For complex
    /// samples σ is that of the real or the imaginary part alone. A product table of 256 levels a side takes up to
    /// about a second.
    /// </remarks>
    public Interval? InputRange(double efficiency)
    {
        // An absolute error in log₂ σ is a relative one in σ, and this one is its rounding.
        const double Tolerance = 1e-16;

        Require.Between(efficiency, 0, 1);

        // The search runs over log₂ σ. It finds one point inside the range, and walks outwards from there both ways.
        double[] grid = LogSigmaGrid();
        double inside = Margin(0) >= 0 ? 0 : Peak.Find(grid, Margin);
        if (!(Margin(inside) >= 0))
        {
            return null;
        }

        double? low = SigmaAtEnd(grid.Where(logSigma => logSigma < inside).Reverse());
        double? high = SigmaAtEnd(grid.Where(logSigma => logSigma > inside));
        return new Interval(low ?? 0, high ?? double.PositiveInfinity);

        double Margin(double logSigma) => ForInput(double.Exp2(logSigma)).Efficiency - efficiency;

        // Null if the efficiency never falls below the figure.
        double? SigmaAtEnd(IEnumerable<double> outwards)
        {
            double lastInside = inside;
            foreach (double logSigma in outwards)
            {
                if (Margin(logSigma) < 0)
                {
                    return double.Exp2(Root.Find(Margin, lastInside, logSigma, tolerance: Tolerance));
                }

                lastInside = logSigma;
            }

            return null;
        }
    }

    // Ascending values of log₂ σ that cover every input level at which the efficiency changes.
    private double[] LogSigmaGrid()
    {
        // The efficiency rises and falls only while some threshold is near σ. So the fine part of the grid runs from
        // where the nearest threshold is at 16σ to where the farthest is at σ/16.
        const double FinePointsPerOctave = 8;
        const double MarginInOctaves = 4;

        // Beyond that it only drifts to its limit. The coarse part goes on until the thresholds are lost in the
        // rounding of σ, 54 octaves above the farthest.
        const int CoarsePoints = 26;
        const int OctavesPerCoarsePoint = 2;

        // Keeps σ within the range of a double, the coarse part included.
        const double LargestLog = 960;

        // Thresholds at 0 or at infinity do not move with σ.
        IEnumerable<double> thresholds = IsQuantized ? X.Thresholds.Concat(Y.Thresholds) : [];
        double[] logs = [.. thresholds.Select(threshold => Math.Log2(Math.Abs(threshold))).Where(double.IsFinite)];
        if (logs.Length == 0)
        {
            return [0];
        }

        double low = Math.Clamp(logs.Min() - MarginInOctaves, -LargestLog, LargestLog);
        double high = Math.Clamp(logs.Max() + MarginInOctaves, -LargestLog, LargestLog);
        int finePoints = (int)((high - low) * FinePointsPerOctave);
        return
        [
            .. Enumerable.Range(0, finePoints).Select(i => low + i / FinePointsPerOctave),
            .. Enumerable.Range(0, CoarsePoints).Select(i => high + OctavesPerCoarsePoint * i),
        ];
    }
}
