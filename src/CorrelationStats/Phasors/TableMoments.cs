namespace CorrelationStats;

/// <summary>The moments of the entries of a product table T(x, y), for independent inputs.</summary>
/// <remarks>
/// A table does not factor into one function of x and one of y, so each moment is a sum over pairs of levels.
/// <see cref="PhasorMomentSum"/> needs these at each node of a rule, and explains the notation.
/// </remarks>
internal static class TableMoments
{
    private enum Input
    {
        X,
        Y,
    }

    /// <summary>The cumulants of T(x, y): first its mean, and then its moments about that mean.</summary>
    public static Cumulants CumulantsOfEntry(StepSurface table, LevelDistribution x, LevelDistribution y)
    {
        double mean = 0;
        for (int i = 0; i < x.Probabilities.Length; i++)
        {
            mean += x.Probabilities[i] * MeanGiven(table, Input.X, x.FirstLevel + i, y);
        }

        var mixture = new Mixture(mean);
        for (int i = 0; i < x.Probabilities.Length; i++)
        {
            for (int j = 0; j < y.Probabilities.Length; j++)
            {
                mixture.Add(x.Probabilities[i] * y.Probabilities[j], table.Value(x.FirstLevel + i, y.FirstLevel + j));
            }
        }

        return mixture.Cumulants;
    }

    /// <summary>Cov(T₁₁ + T₂₂, T₂₁ − T₁₂): the covariance of the real and imaginary parts of the product.</summary>
    public static double CovarianceOfParts(
        StepSurface table, LevelDistribution x1, LevelDistribution x2, LevelDistribution y1, LevelDistribution y2) =>
        CovarianceThrough(table, Input.Y, y1, x1, x2)
        - CovarianceThrough(table, Input.Y, y2, x1, x2)
        + CovarianceThrough(table, Input.X, x2, y1, y2)
        - CovarianceThrough(table, Input.X, x1, y1, y2);

    // The covariance of two entries that share one input, and have `first` and `second` as their other inputs.
    // Given the shared level they are independent, so this is the covariance of their means at each shared level.
    private static double CovarianceThrough(
        StepSurface table, Input side, LevelDistribution shared, LevelDistribution first, LevelDistribution second)
    {
        if (shared.IsCertain)
        {
            return 0;
        }

        double meanOfFirst = 0;
        double meanOfSecond = 0;
        double meanOfProduct = 0;
        for (int i = 0; i < shared.Probabilities.Length; i++)
        {
            double probability = shared.Probabilities[i];
            double firstGivenLevel = MeanGiven(table, side, shared.FirstLevel + i, first);
            double secondGivenLevel = MeanGiven(table, side, shared.FirstLevel + i, second);
            meanOfFirst += probability * firstGivenLevel;
            meanOfSecond += probability * secondGivenLevel;
            meanOfProduct += probability * firstGivenLevel * secondGivenLevel;
        }

        return meanOfProduct - meanOfFirst * meanOfSecond;
    }

    // The mean entry over the other input, with the input on the given side held at one level.
    private static double MeanGiven(StepSurface table, Input side, int level, LevelDistribution other)
    {
        double mean = 0;
        for (int i = 0; i < other.Probabilities.Length; i++)
        {
            int otherLevel = other.FirstLevel + i;
            double entry = side == Input.X ? table.Value(level, otherLevel) : table.Value(otherLevel, level);
            mean += other.Probabilities[i] * entry;
        }

        return mean;
    }
}
