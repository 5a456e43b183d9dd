namespace CorrelationStats;

/// <summary>Which powers of ρ a step function can contribute to.</summary>
[Flags]
internal enum Powers
{
    None = 0,
    Odd = 1,
    Even = 2,
    All = Odd | Even,
}

/// <summary>A stretch of the line y = ±x that lies within one level of each input.</summary>
internal readonly record struct DiagonalCell(int X, int Y, double Probability);

/// <summary>Geometry of ascending thresholds.</summary>
internal static class Grid
{
    /// <summary>The number of thresholds at or below a value, which is the value's level.</summary>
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

    /// <summary>The levels that a unit normal input can reach. Each but the first starts at the threshold before it.</summary>
    public static int[] ReachedLevels(ReadOnlySpan<double> thresholds)
    {
        var levels = new List<int>(thresholds.Length + 1);
        for (int level = 0; level <= thresholds.Length; level++)
        {
            if (Math.Max(StandardNormal.Edge(thresholds, level - 1), -StandardNormal.Reach) < Math.Min(StandardNormal.Edge(thresholds, level), StandardNormal.Reach))
            {
                levels.Add(level);
            }
        }

        return [.. levels];
    }

    /// <summary>The thresholds between the given levels.</summary>
    public static double[] ThresholdsOf(ReadOnlySpan<int> levels, ReadOnlySpan<double> thresholds)
    {
        var kept = new double[levels.Length - 1];
        for (int i = 0; i < kept.Length; i++)
        {
            kept[i] = thresholds[levels[i + 1] - 1];
        }

        return kept;
    }

    /// <summary>Whether ρⁿ, for n ≥ 1, is among the powers.</summary>
    public static bool Has(this Powers powers, int n) => (powers & (n % 2 == 0 ? Powers.Even : Powers.Odd)) != 0;

    /// <summary>Jumps that mirror each other make an odd function, apart from a constant; opposite jumps make an even one.</summary>
    public static Powers PowersOf(ReadOnlySpan<double> thresholds, ReadOnlySpan<double> jumps)
    {
        Powers powers = Powers.None;
        for (int i = 0, j = jumps.Length - 1; j >= 0; i++, j--)
        {
            double mirrored = thresholds[i] == -thresholds[j] ? jumps[j] : 0;
            powers |= (jumps[i] != -mirrored ? Powers.Odd : 0) | (jumps[i] != mirrored ? Powers.Even : 0);
        }

        return powers;
    }

    /// <summary>The cells that are met when ρ = <paramref name="sign"/>, so that y = sign·x.</summary>
    public static DiagonalCell[] Diagonal(ReadOnlySpan<double> x, ReadOnlySpan<double> y, int sign)
    {
        var cells = new List<DiagonalCell>(x.Length + y.Length + 1);
        int i = 0, j = sign > 0 ? 0 : y.Length;
        for (double low = double.NegativeInfinity; low < double.PositiveInfinity;)
        {
            double xEnd = StandardNormal.Edge(x, i), yEnd = sign > 0 ? StandardNormal.Edge(y, j) : -StandardNormal.Edge(y, j - 1);
            double high = Math.Min(xEnd, yEnd);
            cells.Add(new(i, j, StandardNormal.Probability(low, high)));
            i += xEnd == high ? 1 : 0;
            j += yEnd == high ? sign : 0;
            low = high;
        }

        return [.. cells];
    }
}
