using CorrelationStats.Recordings;

namespace CorrelationStats.Cli;

/// <summary>
/// Prints the state counts and the health of the streams: of all if they are few, or else their range and the worst.
/// </summary>
internal static class StreamTables
{
    // A common VLBI recording of 16 channels is listed whole. Of more, the worst few keep the report short.
    private const int MostListed = 16;
    private const int WorstListed = 8;

    public static void Write(Findings findings, TextWriter output, bool withStates)
    {
        StreamReport[] streams = [.. findings.Report.Streams];
        if (streams.Length == 0)
        {
            return;
        }

        if (streams.Length > MostListed && !findings.ShowsAll)
        {
            WriteRange(streams, output);
            output.WriteLine();
            output.WriteLine(Invariant($"The worst {WorstListed} of {streams.Length} streams follow; ")
                + $"{RecordingOptions.AllOption} lists every one.");
            streams = [.. WorstFirst(streams).Take(WorstListed)];
        }

        if (withStates)
        {
            foreach (IGrouping<int, StreamReport> sameDepth in streams.GroupBy(stream => stream.BitsPerSample))
            {
                new StateTables([.. sameDepth], findings.Names).WriteTo(output);
            }
        }

        WriteHealth(streams, findings.Names, output);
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
        SamplerFault.HalfStepOffset => "half-step offset",
        SamplerFault.MissingStates => "missing states",
        SamplerFault.NotGaussian => "not Gaussian",
        SamplerFault.UShaped => "U-shaped",
        _ => fault.ToString(),
    };

    private static void WriteHealth(StreamReport[] streams, StreamNames names, TextWriter output)
    {
        var table = new Table(
            "Stream", "Samples", "rms", "DC offset/sigma", "Level/dB", "Efficiency", "Best", "Health");
        foreach (StreamReport stream in streams)
        {
            table.Add(
                names.Of(stream.Id),
                Invariant($"{stream.Samples}"),
                Table.Rounded(stream.Rms, decimals: 3),
                Table.Rounded(stream.OffsetOverSigma, decimals: 4),
                Table.Rounded(stream.InputLevelDecibels, decimals: 2),
                Table.Rounded(stream.Efficiency, decimals: 4),
                Table.Rounded(stream.BestEfficiency, decimals: 4),
                Health(stream));
        }

        output.WriteLine();
        table.WriteTo(output);
    }

    private static string Health(StreamReport stream)
    {
        if (!stream.Faults.IsEmpty)
        {
            return string.Join(", ", stream.Faults.Select(Label));
        }

        return stream.IsJudged ? "no fault" : "too few to tell";
    }

    private static void WriteRange(StreamReport[] streams, TextWriter output)
    {
        var table = new Table(Table.Count(streams.Length, "stream"), "Least", "Median", "Greatest");
        AddRow("Samples", stream => stream.Samples, decimals: 0);
        AddRow("rms", stream => stream.Rms, decimals: 3);
        AddRow("DC offset/sigma", stream => stream.OffsetOverSigma, decimals: 4);
        AddRow("Level/dB", stream => stream.InputLevelDecibels, decimals: 2);
        AddRow("Efficiency", stream => stream.Efficiency, decimals: 4);
        output.WriteLine();
        table.WriteTo(output);

        // Streams for which the quantity is not known are left out.
        void AddRow(string name, Func<StreamReport, double?> quantity, int decimals)
        {
            double[] sorted = [.. streams.Select(quantity).OfType<double>().Order()];
            if (sorted.Length > 0)
            {
                table.Add(
                    name,
                    Table.Rounded(sorted[0], decimals),
                    Table.Rounded(sorted[sorted.Length / 2], decimals),
                    Table.Rounded(sorted[^1], decimals));
            }
        }
    }
}
