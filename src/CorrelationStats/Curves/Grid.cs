namespace CorrelationStats;

/// <summary>The levels into which ascending thresholds cut an input, and the cells that two inputs make.</summary>
/// <remarks>Levels count from 0. Level i runs from threshold i − 1 to threshold i; the outer two have no end.</remarks>
internal static class Grid
{
    /// <summary>The number of thresholds at or below a value, which is the value's level. A binary search.</summary>
    public static int CountUpTo(ReadOnlySpan<double> thresholds, double value)
    {
        int low = 0, high = thresholds.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = thresholds[middle] <= value ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>The levels that a unit normal input can reach, ascending.</summary>
    /// <remarks>A level is left out if it has no width, or lies where the normal density underflows.</remarks>
    public static int[] ReachedLevels(ReadOnlySpan<double> thresholds)
    {
        var levels = new List<int>(thresholds.Length + 1);
        for (int level = 0; level <= thresholds.Length; level++)
        {
            double low = Math.Max(StandardNormal.Edge(thresholds, level - 1), -StandardNormal.UnderflowLimit);
            double high = Math.Min(StandardNormal.Edge(thresholds, level), StandardNormal.UnderflowLimit);
            if (low < high)
            {
                levels.Add(level);
            }
        }

        return [.. levels];
    }

    /// <summary>The thresholds left when only the given levels are kept: the lower end of each but the first.</summary>
    public static double[] ThresholdsOf(ReadOnlySpan<int> levels, ReadOnlySpan<double> thresholds)
    {
        var kept = new double[levels.Length - 1];
        for (int i = 0; i < kept.Length; i++)
        {
            kept[i] = thresholds[levels[i + 1] - 1];
        }

        return kept;
    }

    /// <summary>The cells that the line y = sign·x passes through, in order of rising x.</summary>
    /// <remarks>At ρ = ±1 every pair of samples lies on that line, so any mean is a finite sum over them.</remarks>
    public static DiagonalCell[] Diagonal(ReadOnlySpan<double> x, ReadOnlySpan<double> y, int sign)
    {
        var cells = new List<DiagonalCell>(x.Length + y.Length + 1);
        int xLevel = 0;
        int yLevel = sign > 0 ? 0 : y.Length;
        double start = double.NegativeInfinity;
        while (start < double.PositiveInfinity)
        {
            // The values of x at which each input leaves its level. On y = −x, y leaves through its lower threshold.
            double xLeaves = StandardNormal.Edge(x, xLevel);
            double yLeaves = sign > 0 ? StandardNormal.Edge(y, yLevel) : -StandardNormal.Edge(y, yLevel - 1);
            double end = Math.Min(xLeaves, yLeaves);
            cells.Add(new(xLevel, yLevel, StandardNormal.Probability(start, end)));
            if (xLeaves == end)
            {
                xLevel++;
            }

            if (yLeaves == end)
            {
                yLevel += sign;
            }

            start = end;
        }

        return [.. cells];
    }
}
