namespace CorrelationStats;

/// <summary>What the levels of one pair of real samples tell about z = atanh ρ.</summary>
/// <param name="Fisher">I = Σ p·score² over the cells.</param>
/// <param name="Inflation">The factor by which measuring the thresholds from the same samples raises the variance 1/(N·I); 1 if they are known.</param>
internal readonly record struct GridInformation(double Fisher, double Inflation)
{
    // A cell's share of I goes as its highest density, so one this many e-folds below the best corner adds nothing.
    private const double Depth = 45;

    public static GridInformation Of(LevelAxis x, LevelAxis y, double z, bool measuredThresholds)
    {
        y = z < 0 ? y.Mirror : y;
        var tilt = new Tilt(z);
        var cells = new CellEvaluator(x, y, tilt.Z);
        var kept = new (double Probability, double Score)[measuredThresholds ? x.Levels : 0][];
        double cutoff = Depth + LowestCornerExponent(x, y, tilt), fisher = 0;
        for (int i = 0; i < x.Levels; i++)
        {
            var row = measuredThresholds ? kept[i] = new (double, double)[y.Levels] : null;
            double rowSum = 0;
            for (int j = 0; j < y.Levels; j++)
            {
                (double densestX, double densestY) = tilt.Densest(x[i], y[j]);
                if (tilt.Exponent(densestX, densestY) <= cutoff)
                {
                    CellValue cell = cells[i, j];
                    double probability = cell.Probability;
                    rowSum += probability * cell.Score * cell.Score;
                    row?[j] = (probability, cell.Score);
                }
            }

            fisher += rowSum;
        }

        return new(fisher, measuredThresholds && fisher > 0 ? 1 + ThresholdVariance(x, y, tilt, kept) / fisher : 1);
    }

    private static double LowestCornerExponent(LevelAxis x, LevelAxis y, in Tilt tilt)
    {
        // Past this every density underflows.
        double lowest = 750;
        foreach (double h in x.Thresholds)
        {
            Interval level = y[Grid.CountUpTo(y.Thresholds, tilt.Rho * h)];
            lowest = Math.Min(lowest, Math.Min(tilt.Exponent(h, level.Low), tilt.Exponent(h, level.High)));
        }

        return lowest;
    }

    // The delta method. A sample in cell (i, j) adds its score to the likelihood equation, and a_i + b_j more by moving the
    // thresholds. The score has mean 0 within each row and column, so the two parts are uncorrelated and their variances add.
    private static double ThresholdVariance(LevelAxis x, LevelAxis y, in Tilt tilt, (double Probability, double Score)[][] cells)
    {
        double[] a = Influence(x, y, tilt, (i, j) => cells[i][j].Score), b = Influence(y, x, tilt, (j, i) => cells[i][j].Score);
        double variance = 0;
        for (int i = 0; i < a.Length; i++)
        {
            for (int j = 0; j < b.Length; j++)
            {
                variance += cells[i][j].Probability * (a[i] + b[j]) * (a[i] + b[j]);
            }
        }

        return variance;
    }

    // From one level to the next the influence falls by the mean jump of the score across the threshold between them.
    private static double[] Influence(LevelAxis own, LevelAxis other, in Tilt tilt, Func<int, int, double> score)
    {
        var influence = new double[own.Levels];
        double mean = 0;
        for (int i = 1; i < influence.Length; i++)
        {
            double jump = 0, above = 1;
            for (int j = 0; j < other.Levels && above > 0; j++)
            {
                double residual = tilt.Residual(own.Thresholds[i - 1], other[j].High);
                double next = residual < -9 ? 1 : residual > 9 ? 0 : StandardNormal.UpperTail(residual);
                jump += (above - next) * (score(i, j) - score(i - 1, j));
                above = next;
            }

            influence[i] = influence[i - 1] - jump;
            mean += own.Probabilities[i] * influence[i];
        }

        return Array.ConvertAll(influence, value => value - mean);
    }
}
