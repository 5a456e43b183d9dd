using System.Runtime.CompilerServices;

namespace CorrelationStats;

/// <summary>
/// Checked joint counts of two quantized streams, X by row and Y by column, with the empty levels left out.
/// </summary>
/// <remarks>At least 2 by 2, and every margin is above 0, so the thresholds are finite.</remarks>
internal sealed class JointTable
{
    private readonly long[] _counts;
    private double[]? _xThresholds, _yThresholds;

    /// <exception cref="ArgumentException">
    /// The counts are null, negative, all 0 or too many, or a stream is stuck in one level.
    /// </exception>
    public JointTable(long[,] counts, [CallerArgumentExpression(nameof(counts))] string name = "")
    {
        int rows = Require.NotNull(counts, name).GetLength(0), columns = counts.GetLength(1);
        if (Math.Max(rows, columns) > CharacteristicCurve.MaxLevels)
        {
            const int Limit = CharacteristicCurve.MaxLevels;
            throw Require.Invalid(name, $"{name} is {rows} by {columns}, but the limit is {Limit} levels a side.");
        }

        long[] xTotals = new long[rows], yTotals = new long[columns];
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < columns; j++)
            {
                long count = counts[i, j];
                if (count < 0)
                {
                    throw Require.OutOfRange(name, $"{count} at [{i}, {j}]", "at least 0");
                }

                Total = StateCounts.Add(Total, count, name);
                xTotals[i] += count;
                yTotals[j] += count;
            }
        }

        if (Total == 0)
        {
            throw StateCounts.NoSamples(name);
        }

        (XLevels, XTotals) = Occupied(xTotals, "first", name);
        (YLevels, YTotals) = Occupied(yTotals, "second", name);
        (Rows, Columns) = (XLevels.Length, YLevels.Length);
        _counts = new long[Rows * Columns];
        for (int i = 0; i < Rows; i++)
        {
            for (int j = 0; j < Columns; j++)
            {
                _counts[i * Columns + j] = counts[XLevels[i], YLevels[j]];
            }
        }
    }

    /// <summary>The number of levels of X that hold samples.</summary>
    public int Rows { get; }

    /// <summary>The number of levels of Y that hold samples.</summary>
    public int Columns { get; }

    /// <summary>The number of sample pairs.</summary>
    public long Total { get; }

    /// <summary>For each row, its level in the table as given.</summary>
    public int[] XLevels { get; }

    /// <summary>For each column, its level in the table as given.</summary>
    public int[] YLevels { get; }

    /// <summary>The sum of each row.</summary>
    public long[] XTotals { get; }

    /// <summary>The sum of each column.</summary>
    public long[] YTotals { get; }

    /// <summary>The thresholds between the rows, measured from their sums.</summary>
    public double[] XThresholds => _xThresholds ??= StateCounts.Thresholds(XTotals, Total);

    /// <summary>The thresholds between the columns, measured from their sums.</summary>
    public double[] YThresholds => _yThresholds ??= StateCounts.Thresholds(YTotals, Total);

    /// <summary>The counts, row after row.</summary>
    public ReadOnlySpan<long> Counts => _counts;

    public long this[int row, int column] => _counts[row * Columns + column];

    // The levels of one stream that hold samples, and how many each holds.
    private static (int[] Levels, long[] Totals) Occupied(long[] totals, string stream, string name)
    {
        var levels = new int[totals.Length - totals.AsSpan().Count(0)];
        var kept = new long[levels.Length];
        for (int level = 0, next = 0; level < totals.Length; level++)
        {
            if (totals[level] > 0)
            {
                (levels[next], kept[next]) = (level, totals[level]);
                next++;
            }
        }

        if (levels.Length == 1)
        {
            const string Reason = "which says nothing of the correlation; each stream must reach two levels";
            throw Require.Invalid(name, $"{name} has the {stream} stream stuck in level {levels[0]}, {Reason}.");
        }

        return (levels, kept);
    }
}
