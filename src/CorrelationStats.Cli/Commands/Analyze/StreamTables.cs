using CorrelationStats.Recordings;

namespace CorrelationStats.Cli;

/// <summary>Prints the state counts and the health of the streams: of all if they are few, or else their range and the worst.</summary>
internal static class StreamTables
{
    private const int MostListed = 16, WorstListed = 8, MostColumns = 16;

    public static void Write(Findings findings, TextWriter output)
    {
        StreamReport[] streams = [.. findings.Report.Streams];
        if (streams.Length == 0)
        {
            return;
        }

        if (streams.Length > MostListed && !findings.ShowsAll)
        {
            WriteRange(streams, output);
            streams = [.. WorstFirst(streams).Take(WorstListed)];
            output.WriteLine();
            output.WriteLine(Invariant($"The worst {WorstListed} of {findings.Report.Streams.Length} streams follow; {AnalyzeCommand.AllOption} lists every one."));
        }

        foreach (IGrouping<int, StreamReport> depth in streams.GroupBy(stream => stream.BitsPerSample))
        {
            WriteStates([.. depth], findings.Names, output);
        }

        var health = new Table("Stream", "Samples", "rms", "DC offset/sigma", "Level/dB", "Efficiency", "Best", "Health");
        foreach (StreamReport stream in streams)
        {
            health.Add(
                findings.Names.Of(stream.Id), Invariant($"{stream.Samples}"), Fixed(stream.Rms, 3), Fixed(stream.OffsetOverSigma, 4), Fixed(stream.InputLevelDecibels, 2),
                Fixed(stream.Efficiency, 4), Fixed(stream.BestEfficiency, 4), Health(stream));
        }

        output.WriteLine();
        health.WriteTo(output);
    }

    /// <summary>Streams with a fault, then the others, each by rising share of the best efficiency.</summary>
    public static IEnumerable<StreamReport> WorstFirst(IEnumerable<StreamReport> streams) =>
        streams.OrderBy(stream => stream.Faults.IsEmpty).ThenBy(stream => stream.Efficiency / stream.BestEfficiency);

    public static string Label(SamplerFault fault) => fault switch
    {
        SamplerFault.Dead => "dead",
        SamplerFault.InputLevelTooHigh => "level too high",
        SamplerFault.InputLevelTooLow => "level too low",
        SamplerFault.DcOffset => "DC offset",
        SamplerFault.MissingStates => "missing states",
        SamplerFault.NotGaussian => "not Gaussian",
        SamplerFault.UShaped => "U-shaped",
        _ => fault.ToString(),
    };

    private static string Health(StreamReport stream) =>
        !stream.Faults.IsEmpty ? string.Join(", ", stream.Faults.Select(Label)) : stream.IsJudged ? "no fault" : "too few to tell";

    private static string Fixed(double? value, int decimals) => value switch
    {
        null => "-",
        double.NegativeInfinity => "-inf",
        double.PositiveInfinity => "inf",
        _ => Table.Fixed(Math.Round(value.Value, decimals), decimals),
    };

    private static void WriteRange(StreamReport[] streams, TextWriter output)
    {
        var table = new Table(Table.Count(streams.Length, "stream"), "Least", "Median", "Greatest");
        Add("Samples", stream => stream.Samples, 0);
        Add("rms", stream => stream.Rms, 3);
        Add("DC offset/sigma", stream => stream.OffsetOverSigma, 4);
        Add("Level/dB", stream => stream.InputLevelDecibels, 2);
        Add("Efficiency", stream => stream.Efficiency, 4);
        output.WriteLine();
        table.WriteTo(output);

        void Add(string name, Func<StreamReport, double?> quantity, int decimals)
        {
            double[] values = [.. streams.Select(quantity).OfType<double>().Order()];
            if (values.Length > 0)
            {
                table.Add(name, Fixed(values[0], decimals), Fixed(values[values.Length / 2], decimals), Fixed(values[^1], decimals));
            }
        }
    }

    // The streams have one depth. Up to four levels fit in one table with their thresholds, and 256 are shown in groups.
    private static void WriteStates(StreamReport[] streams, StreamNames names, TextWriter output)
    {
        int levels = streams[0].LevelCounts.Length, columns = Math.Min(levels, MostColumns), group = levels / columns;
        string grouped = group > 1 ? Invariant($", in groups of {group} levels (--json has each)") : "";
        if (levels <= 4)
        {
            Write("State counts, lowest voltage first, and thresholds/sigma", counts: columns, thresholds: columns - 1);
        }
        else
        {
            Write($"State counts, lowest voltage first{grouped}", counts: columns, thresholds: 0);
            Write($"Thresholds/sigma{grouped}", counts: 0, thresholds: columns - 1);
        }

        void Write(string title, int counts, int thresholds)
        {
            var table = new Table(Row("Stream", i => Invariant($"n{i}"), i => Invariant($"v{i}")));
            foreach (StreamReport stream in streams)
            {
                table.Add(Row(
                    names.Of(stream.Id),
                    i => Invariant($"{stream.LevelCounts.AsSpan(i, group).ToArray().Sum()}"),
                    i => stream.Thresholds.IsEmpty ? "-" : Fixed(stream.Thresholds[i - 1], levels <= 4 ? 4 : 2)));
            }

            output.WriteLine();
            output.WriteLine(title);
            table.WriteTo(output);

            // Threshold i lies below level i.
            string[] Row(string name, Func<int, string> count, Func<int, string> threshold)
            {
                string[] cells = new string[1 + counts + thresholds];
                for (int i = 0; i < cells.Length; i++)
                {
                    cells[i] = i == 0 ? name : i <= counts ? count((i - 1) * group) : threshold((i - counts) * group);
                }

                return cells;
            }
        }
    }
}
