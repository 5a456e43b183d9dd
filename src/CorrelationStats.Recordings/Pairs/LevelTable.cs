namespace CorrelationStats.Recordings;

/// <summary>One table of a pair's joint counts, in the order of the levels, with its margins.</summary>
internal sealed class LevelTable
{
    public LevelTable(CellCounts byCode, CodeBook x, CodeBook y)
    {
        Counts = new long[x.Weights.Length, y.Weights.Length];
        XCounts = new long[x.Weights.Length];
        YCounts = new long[y.Weights.Length];
        for (int xCode = 0; xCode < XCounts.Length; xCode++)
        {
            for (int yCode = 0; yCode < YCounts.Length; yCode++)
            {
                int xLevel = x.LevelOfCode[xCode];
                int yLevel = y.LevelOfCode[yCode];
                long count = byCode[xCode, yCode];
                Counts[xLevel, yLevel] = count;
                XCounts[xLevel] += count;
                YCounts[yLevel] += count;
                SumOfProducts += count * x.Weights[xLevel] * y.Weights[yLevel];
            }
        }

        XIsStuck = IsStuck(XCounts, x.Weights);
        YIsStuck = IsStuck(YCounts, y.Weights);
    }

    /// <summary>The counts by level of X (row) and of Y (column).</summary>
    public long[,] Counts { get; }

    public long[] XCounts { get; }

    public long[] YCounts { get; }

    public double SumOfProducts { get; }

    /// <summary>Whether every value of X has the same weight, so that the table says nothing about ρ.</summary>
    public bool XIsStuck { get; }

    public bool YIsStuck { get; }

    // The weights never descend, so it is enough to compare the lowest and the highest level that occur.
    private static bool IsStuck(ReadOnlySpan<long> counts, double[] weights) =>
        weights[counts.IndexOfAnyExcept(0)] == weights[counts.LastIndexOfAnyExcept(0)];
}
