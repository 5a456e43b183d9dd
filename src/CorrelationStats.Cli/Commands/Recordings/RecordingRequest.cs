using CorrelationStats.Recordings;

namespace CorrelationStats.Cli;

/// <summary>What the user asked of one or two recordings.</summary>
/// <inheritdoc cref="Findings"/>
internal sealed record RecordingRequest(RecordingAnalysis Analysis, string[] Paths, StreamNames Names, bool ShowsAll)
{
    /// <summary>Joins the request to its result, and refuses a pair that names a stream which is absent.</summary>
    /// <remarks>A thread may first appear at the very end of a file, so that cannot be checked sooner.</remarks>
    public Findings With(RecordingReport report)
    {
        var findings = new Findings(Analysis, report, Paths, Names, ShowsAll);
        foreach (StreamPair pair in Analysis.Pairs)
        {
            RequireStream(pair.X, findings);
            RequireStream(pair.Y, findings);
        }

        return findings;
    }

    private static void RequireStream(StreamId id, Findings findings)
    {
        if (WhyMissing(id, findings) is { } cause)
        {
            throw new InputException(
                $"{RecordingOptions.PairOption} names stream {findings.Names.Of(id)}, but {cause}.");
        }
    }

    /// <summary>Why the recordings have no such stream; null if they have it.</summary>
    private static string? WhyMissing(StreamId id, Findings findings)
    {
        string file = findings.FileName(id.File);
        IReadOnlyList<VdifThreadSummary> threads = findings.Report.Files[id.File].Threads;
        if (threads.Count == 0)
        {
            return $"{file} has no valid frames";
        }

        if (threads.FirstOrDefault(thread => thread.Thread == id.Thread) is not { } named)
        {
            return $"{file} has {findings.DescribeThreads(threads)}";
        }

        int channels = named.First.Channels;
        return id.Channel >= channels
            ? Invariant($"thread {id.Thread} of {file} has {Table.Count(channels, "channel")}, counted from 0")
            : null;
    }
}
