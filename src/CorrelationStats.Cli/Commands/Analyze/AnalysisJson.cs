using System.Globalization;
using System.Numerics;
using System.Text.Json;
using System.Text.Json.Nodes;
using CorrelationStats.Recordings;

namespace CorrelationStats.Cli;

/// <summary>The whole of an analysis as JSON, with nothing summarized.</summary>
internal static class AnalysisJson
{
    public static void Write(Findings findings, TextWriter output)
    {
        output.Write('{');
        WriteList("files", findings.Report.Files.Select((summary, file) => Of(summary, findings.Paths[file])), output);
        output.Write(',');
        WriteList("streams", findings.Report.Streams.Select(stream => Of(stream, findings.Names)), output);
        output.Write(',');
        WriteList("pairs", findings.Report.Pairs.Select(pair => Of(pair, findings.Names)), output);
        output.WriteLine("\n}");
    }

    // One item at a time: the whole tree of a thousand 8-bit channels takes hundreds of megabytes.
    private static void WriteList(string name, IEnumerable<JsonObject> items, TextWriter output)
    {
        const string NewLine = "\n    ";
        output.Write($"\n  \"{name}\": [");
        bool isFirst = true;
        using var text = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "" };
        foreach (JsonObject item in items)
        {
            text.GetStringBuilder().Clear();
            item.WriteTo(text);
            output.Write(isFirst ? NewLine : $",{NewLine}");
            output.Write(text.ToString().Replace("\n", NewLine, StringComparison.Ordinal));
            isFirst = false;
        }

        output.Write(isFirst ? "]" : "\n  ]");
    }

    private static JsonArray List(IEnumerable<JsonNode?> items) => new([.. items]);

    private static string Time(DateTime time) => Invariant($"{time:s}Z");

    private static JsonObject Of(VdifSummary summary, string path) => new()
    {
        ["path"] = path,
        ["bytes"] = summary.Bytes,
        ["validFrames"] = summary.ValidFrames,
        ["lostFrames"] = summary.LostFrames,
        ["invalidFrames"] = summary.InvalidFrames,
        ["repeatedFrames"] = summary.RepeatedFrames,
        ["cutFrame"] = summary.CutFrame is { } cut ? Of(cut) : null,
        ["junkBytes"] = summary.JunkBytes,
        ["junk"] = List(summary.Junk.Select(Of)),
        ["countsLossesAtEndOfSecond"] = summary.CountsLossesAtEndOfSecond,
        ["threads"] = List(summary.Threads.Select(Of)),
    };

    private static JsonObject Of(VdifByteRange range) => new() { ["offset"] = range.Offset, ["length"] = range.Length };

    private static JsonObject Of(VdifThreadSummary thread) => new()
    {
        ["thread"] = thread.Thread,
        ["channels"] = thread.First.Channels,
        ["samplesPerFrame"] = thread.First.SamplesPerFrame,
        ["first"] = new JsonObject { ["time"] = Time(thread.First.Time), ["frame"] = thread.First.FrameNumber },
        ["last"] = new JsonObject { ["time"] = Time(thread.Last.Time), ["frame"] = thread.Last.FrameNumber },
        ["frames"] = thread.Frames,
        ["lostFrames"] = thread.LostFrames,
        ["timeJumps"] = thread.TimeJumps,
        ["gaps"] = List(thread.Gaps.Select(gap => new JsonObject { ["time"] = Time(gap.Time), ["frame"] = gap.FrameNumber, ["frames"] = gap.Frames })),
    };

    private static JsonObject Of(StreamReport stream, StreamNames names) => new()
    {
        ["id"] = names.Of(stream.Id),
        ["bitsPerSample"] = stream.BitsPerSample,
        ["isComplex"] = stream.IsComplex,
        ["samples"] = stream.Samples,
        ["stateCounts"] = List(stream.StateCounts.Select(count => (JsonNode)count)),
        ["thresholds"] = List(stream.Thresholds.Select(threshold => (JsonNode)threshold)),
        ["thresholdErrors"] = List(stream.ThresholdErrors.Select(error => (JsonNode)error)),
        ["rms"] = stream.Rms,
        ["offsetOverSigma"] = stream.OffsetOverSigma,
        ["offsetOverSigmaError"] = stream.OffsetOverSigmaError,
        ["sigma"] = stream.Sigma,
        ["sigmaError"] = stream.SigmaError,
        ["inputLevelDecibels"] = stream.InputLevelDecibels,
        ["efficiency"] = stream.Efficiency,
        ["bestEfficiency"] = stream.BestEfficiency,
        ["isDead"] = stream.IsDead,
        ["faults"] = List(stream.Faults.Select(fault => (JsonNode)JsonNamingPolicy.CamelCase.ConvertName(fault.ToString()))),
        ["warnings"] = List(stream.Warnings.Select(warning => (JsonNode)warning)),
    };

    private static JsonObject Of(PairReport pair, StreamNames names)
    {
        long[,] counts = pair.JointCounts();
        return new()
        {
            ["x"] = names.Of(pair.X),
            ["y"] = names.Of(pair.Y),
            ["samples"] = pair.Samples,
            ["meanProduct"] = Value(pair.MeanProduct),
            ["rho"] = Value(pair.Rho),
            ["error"] = Value(pair.Error),
            ["whiteNoiseError"] = Value(pair.WhiteNoiseError),
            ["likelihoodRho"] = Value(pair.LikelihoodRho),
            ["likelihoodError"] = Value(pair.LikelihoodError),
            ["isErrorMeasured"] = pair.IsErrorMeasured,
            ["errorsDiffer"] = pair.ErrorsDiffer,
            ["isSaturated"] = pair.IsSaturated,
            ["unmatchedFrames"] = pair.UnmatchedFrames,
            ["framesPastWindow"] = pair.FramesPastWindow,
            ["problem"] = pair.Problem,
            ["jointCounts"] = List(Enumerable.Range(0, counts.GetLength(0)).Select(x => List(Enumerable.Range(0, counts.GetLength(1)).Select(y => (JsonNode)counts[x, y])))),
        };

        JsonNode? Value(Complex? value) => value is not { } known ? null : pair.IsComplex ? Json.Complex(known) : known.Real;
    }
}
