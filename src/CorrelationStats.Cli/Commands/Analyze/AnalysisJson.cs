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
        RecordingReport report = findings.Report;
        output.Write('{');
        WriteList("files", report.Files.Select((summary, file) => ToJson(summary, findings.Paths[file])), output);
        output.Write(',');
        WriteList("streams", report.Streams.Select(stream => ToJson(stream, findings.Names)), output);
        output.Write(',');
        WriteList("pairs", report.Pairs.Select(pair => ToJson(pair, findings.Names)), output);
        output.WriteLine("\n}");
    }

    // One item at a time: the whole tree of a thousand 8-bit channels takes hundreds of megabytes.
    private static void WriteList(string name, IEnumerable<JsonObject> items, TextWriter output)
    {
        const string IndentedLine = "\n    ";
        output.Write($"\n  \"{name}\": [");
        bool isFirst = true;
        using var text = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "" };
        foreach (JsonObject item in items)
        {
            text.GetStringBuilder().Clear();
            item.WriteTo(text);
            output.Write(isFirst ? IndentedLine : $",{IndentedLine}");
            output.Write(text.ToString().Replace("\n", IndentedLine, StringComparison.Ordinal));
            isFirst = false;
        }

        output.Write(isFirst ? "]" : "\n  ]");
    }

    private static JsonArray List(IEnumerable<JsonNode?> items) => new([.. items]);

    private static string Time(DateTime time) => Invariant($"{time:s}Z");

    private static JsonObject ToJson(VdifSummary summary, string path) => new()
    {
        ["path"] = path,
        ["bytes"] = summary.Bytes,
        ["validFrames"] = summary.ValidFrames,
        ["lostFrames"] = summary.LostFrames,
        ["invalidFrames"] = summary.InvalidFrames,
        ["repeatedFrames"] = summary.RepeatedFrames,
        ["maskedSamples"] = summary.MaskedSamples,
        ["cutFrame"] = summary.CutFrame is { } cut ? ToJson(cut) : null,
        ["junkBytes"] = summary.JunkBytes,
        ["junk"] = List(summary.Junk.Select(ToJson)),
        ["countsLossesAtEndOfSecond"] = summary.CountsLossesAtEndOfSecond,
        ["threads"] = List(summary.Threads.Select(ToJson)),
    };

    private static JsonObject ToJson(VdifByteRange range) => new()
    {
        ["offset"] = range.Offset,
        ["length"] = range.Length,
    };

    private static JsonObject ToJson(VdifThreadSummary thread) => new()
    {
        ["thread"] = thread.Thread,
        ["channels"] = thread.First.Channels,
        ["samplesPerFrame"] = thread.First.SamplesPerFrame,
        ["framesPerSecond"] = thread.FramesPerSecond,
        ["sampleRate"] = thread.SampleRate,
        ["rateSource"] = JsonNamingPolicy.CamelCase.ConvertName(thread.RateSource.ToString()),
        ["headerRateProblem"] = thread.HeaderRateProblem,
        ["epoch"] = thread.First.Epoch,
        ["first"] = new JsonObject { ["time"] = Time(thread.First.Time), ["frame"] = thread.First.FrameNumber },
        ["last"] = new JsonObject { ["time"] = Time(thread.Last.Time), ["frame"] = thread.Last.FrameNumber },
        ["frames"] = thread.Frames,
        ["lostFrames"] = thread.LostFrames,
        ["maskedSamples"] = thread.MaskedSamples,
        ["unreadableMasks"] = thread.UnreadableMasks,
        ["timeJumps"] = thread.TimeJumps,
        ["gaps"] = List(thread.Gaps.Select(ToJson)),
    };

    private static JsonObject ToJson(VdifGap gap) => new()
    {
        ["time"] = Time(gap.Time),
        ["frame"] = gap.FrameNumber,
        ["frames"] = gap.Frames,
    };

    private static JsonObject ToJson(StreamReport stream, StreamNames names) => new()
    {
        ["id"] = names.Of(stream.Id),
        ["bitsPerSample"] = stream.BitsPerSample,
        ["isComplex"] = stream.IsComplex,
        ["samples"] = stream.Samples,
        ["maskedSamples"] = stream.MaskedSamples,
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
        ["faults"] = List(stream.Faults.Select(FaultName)),
        ["warnings"] = List(stream.Warnings.Select(warning => (JsonNode)warning)),
    };

    private static JsonNode FaultName(SamplerFault fault) => JsonNamingPolicy.CamelCase.ConvertName(fault.ToString());

    private static JsonObject ToJson(PairReport pair, StreamNames names) => new()
    {
        ["x"] = names.Of(pair.X),
        ["y"] = names.Of(pair.Y),
        ["samples"] = pair.Samples,
        ["maskedSamples"] = pair.MaskedSamples,
        ["meanProduct"] = RealOrComplex(pair.MeanProduct, pair.IsComplex),
        ["rho"] = RealOrComplex(pair.Rho, pair.IsComplex),
        ["error"] = RealOrComplex(pair.Error, pair.IsComplex),
        ["whiteNoiseError"] = RealOrComplex(pair.WhiteNoiseError, pair.IsComplex),
        ["likelihoodRho"] = RealOrComplex(pair.LikelihoodRho, pair.IsComplex),
        ["likelihoodError"] = RealOrComplex(pair.LikelihoodError, pair.IsComplex),
        ["isErrorMeasured"] = pair.IsErrorMeasured,
        ["errorsDiffer"] = pair.ErrorsDiffer,
        ["isSaturated"] = pair.IsSaturated,
        ["unmatchedFrames"] = pair.UnmatchedFrames,
        ["framesPastWindow"] = pair.FramesPastWindow,
        ["leapSecondsBetweenEpochs"] = pair.LeapSecondsBetweenEpochs,
        ["rateWarning"] = pair.RateWarning,
        ["problem"] = pair.Problem,
        ["jointCounts"] = Rows(pair.JointCounts()),
    };

    private static JsonNode? RealOrComplex(Complex? value, bool isComplex) => value switch
    {
        null => null,
        { } known when isComplex => Json.Complex(known),
        { } known => known.Real,
    };

    private static JsonArray Rows(long[,] counts)
    {
        return List(Enumerable.Range(0, counts.GetLength(0)).Select(Row));

        JsonArray Row(int x) => List(Enumerable.Range(0, counts.GetLength(1)).Select(y => (JsonNode)counts[x, y]));
    }
}
