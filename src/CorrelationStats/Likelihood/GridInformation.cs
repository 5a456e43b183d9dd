namespace CorrelationStats;

/// <summary>How much the levels of one pair of real samples tell about z = atanh ρ.</summary>
/// <param name="Fisher">The Fisher information I = Σ p·score², summed over the cells.</param>
/// <param name="VarianceInflation">
/// The factor by which the variance of the estimate exceeds 1/(N·I) because the thresholds were measured from the same
/// samples. It is 1 if they are known.
/// </param>
internal readonly record struct GridInformation(double Fisher, double VarianceInflation)
{
    // A cell's share of I goes as its highest density. One whose density is below exp(−45), or 3e-20, of that at the
    // densest corner adds nothing and is skipped.
    private const double NegligibleExponent = 45;

    // Beyond this many σ a normal tail is 1e-19 or less, and is taken as 0.
    private const double NegligibleSigmas = 9;

    public static GridInformation Of(LevelAxis x, LevelAxis y, double z, bool measuredThresholds)
    {
        // Negating Y changes the sign of z and leaves the information as it is.
        y = z < 0 ? y.Negated : y;
        var correlation = new FisherZ(z);
        var evaluator = new CellEvaluator(x, y, correlation.Z);
        double maxExponent = NegligibleExponent + LowestCornerExponent(x, y, correlation);

        // The cells are stored only if the thresholds' share of the variance needs them.
        Cell[][]? cells = measuredThresholds ? new Cell[x.Levels][] : null;
        double fisher = 0;
        for (int i = 0; i < x.Levels; i++)
        {
            cells?[i] = new Cell[y.Levels];
            double rowSum = 0;
            for (int j = 0; j < y.Levels; j++)
            {
                if (correlation.LowestExponent(x[i], y[j]) <= maxExponent)
                {
                    CellValue cell = evaluator[i, j];
                    double probability = cell.Probability;
                    rowSum += probability * cell.Score * cell.Score;
                    cells?[i][j] = new Cell(probability, cell.Score);
                }
            }

            fisher += rowSum;
        }

        double inflation = cells is not null && fisher > 0
            ? 1 + VarianceFromThresholds(x, y, correlation, cells) / fisher
            : 1;
        return new GridInformation(fisher, inflation);
    }

    // The density's exponent at the corner of the grid where the density is highest.
    private static double LowestCornerExponent(LevelAxis x, LevelAxis y, in FisherZ correlation)
    {
        double lowest = FisherZ.UnderflowExponent;
        foreach (double h in x.Thresholds)
        {
            // Along x = h the density peaks at y = ρh, so only the two thresholds of Y around that need be tried.
            Interval level = y[Grid.CountUpTo(y.Thresholds, correlation.Rho * h)];
            double nearer = Math.Min(correlation.Exponent(h, level.Low), correlation.Exponent(h, level.High));
            lowest = Math.Min(lowest, nearer);
        }

        return lowest;
    }

    /// <summary>What measuring the thresholds adds to the variance of one pair's score: Σ pᵢⱼ·(aᵢ + bⱼ)².</summary>
    /// <remarks>
    /// This is the delta method. A sample in cell (i, j) adds its score to the likelihood equation, and aᵢ + bⱼ more by
    /// moving the thresholds of X and of Y. The score has mean 0 within each row and each column, so the two parts are
    /// uncorrelated and their variances add.
    /// </remarks>
    private static double VarianceFromThresholds(LevelAxis x, LevelAxis y, in FisherZ correlation, Cell[][] cells)
    {
        double[] a = Influence(x, y, correlation, (i, j) => cells[i][j].Score);
        double[] b = Influence(y, x, correlation, (j, i) => cells[i][j].Score);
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

    /// <summary>For each level of one input, what a sample there adds to the score by moving the thresholds.</summary>
    /// <remarks>
    /// Across the threshold h between levels i − 1 and i, the influence falls by the mean jump of the score:
    /// aᵢ₋₁ − aᵢ = Σⱼ P(the other input is in level j | this one is h)·(scoreᵢⱼ − scoreᵢ₋₁,ⱼ). Its mean is 0.
    /// </remarks>
    private static double[] Influence(
        LevelAxis own, LevelAxis other, in FisherZ correlation, Func<int, int, double> score)
    {
        var influence = new double[own.Levels];
        double mean = 0;
        for (int i = 1; i < influence.Length; i++)
        {
            double meanJump = 0;
            double aboveLowEdge = 1;
            for (int j = 0; j < other.Levels && aboveLowEdge > 0; j++)
            {
                double aboveHighEdge = ClippedUpperTail(correlation.Residual(own.Thresholds[i - 1], other[j].High));
                meanJump += (aboveLowEdge - aboveHighEdge) * (score(i, j) - score(i - 1, j));
                aboveLowEdge = aboveHighEdge;
            }

            influence[i] = influence[i - 1] - meanJump;
            mean += own.Probabilities[i] * influence[i];
        }

        return Array.ConvertAll(influence, value => value - mean);
    }

    private static double ClippedUpperTail(double residual) => residual switch
    {
        < -NegligibleSigmas => 1,
        > NegligibleSigmas => 0,
        _ => StandardNormal.UpperTail(residual),
    };

    private readonly record struct Cell(double Probability, double Score);
}
