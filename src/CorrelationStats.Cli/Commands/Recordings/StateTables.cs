using CorrelationStats.Recordings;

namespace CorrelationStats.Cli;

/// <summary>Prints the state counts and thresholds of streams that have the same number of bits.</summary>
/// <remarks>Column n<i>i</i> counts level <i>i</i>, and column v<i>i</i> is the threshold just below it.</remarks>
internal sealed class StateTables
{
    // With more levels than this, counts and thresholds side by side would be too wide for a terminal.
    private const int MostLevelsInOneTable = 4;

    // The 256 levels of eight bits are added up in groups, to fill no more columns than four bits do.
    private const int MostColumns = 16;

    private readonly StreamReport[] _streams;
    private readonly StreamNames _names;
    private readonly int _levels;
    private readonly int _levelsPerColumn;

    public StateTables(StreamReport[] streams, StreamNames names)
    {
        _streams = streams;
        _names = names;
        _levels = streams[0].LevelCounts.Length;
        _levelsPerColumn = _levels / Math.Min(_levels, MostColumns);
    }

    public void WriteTo(TextWriter output)
    {
        // A column is named for the lowest level of its group. No threshold lies below level 0.
        int[] counts = [.. Enumerable.Range(0, _levels / _levelsPerColumn).Select(i => i * _levelsPerColumn)];
        int[] thresholds = counts[1..];
        if (_levels <= MostLevelsInOneTable)
        {
            WriteTable("State counts, lowest voltage first, and thresholds/sigma", counts, thresholds, output);
            return;
        }

        string grouping = _levelsPerColumn > 1
            ? Invariant($", in groups of {_levelsPerColumn} levels (--json has each)")
            : "";
        WriteTable($"State counts, lowest voltage first{grouping}", counts, [], output);
        WriteTable($"Thresholds/sigma{grouping}", [], thresholds, output);
    }

    private void WriteTable(string title, int[] countLevels, int[] thresholdLevels, TextWriter output)
    {
        var table = new Table(
        [
            "Stream",
            .. countLevels.Select(level => Invariant($"n{level}")),
            .. thresholdLevels.Select(level => Invariant($"v{level}")),
        ]);
        foreach (StreamReport stream in _streams)
        {
            table.Add(
            [
                _names.Of(stream.Id),
                .. countLevels.Select(level => GroupCount(stream, level)),
                .. thresholdLevels.Select(level => ThresholdBelow(stream, level)),
            ]);
        }

        output.WriteLine();
        output.WriteLine(title);
        table.WriteTo(output);
    }

    private string GroupCount(StreamReport stream, int firstLevel) =>
        Invariant($"{stream.LevelCounts.Skip(firstLevel).Take(_levelsPerColumn).Sum()}");

    private string ThresholdBelow(StreamReport stream, int level)
    {
        int decimals = _levels <= MostLevelsInOneTable ? 4 : 2;
        return stream.Thresholds.IsEmpty ? "-" : Table.Rounded(stream.Thresholds[level - 1], decimals);
    }
}
