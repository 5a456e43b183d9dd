using System.Collections.Immutable;

namespace CorrelationStats.Recordings;

/// <summary>What a <see cref="RecordingAnalysis"/> found. Immutable.</summary>
public sealed class RecordingReport
{
    internal RecordingReport(
        ImmutableArray<VdifSummary> files, ImmutableArray<StreamReport> streams, ImmutableArray<PairReport> pairs) =>
        (Files, Streams, Pairs) = (files, streams, pairs);

    /// <summary>
    /// The frames and the damage in each recording: one summary or two, indexed by <see cref="StreamId.File"/>.
    /// </summary>
    public ImmutableArray<VdifSummary> Files { get; }

    /// <summary>Every stream, in order of file, thread and channel.</summary>
    public ImmutableArray<StreamReport> Streams { get; }

    /// <summary>The pairs in the order that they were asked for, or else in the order of their streams.</summary>
    public ImmutableArray<PairReport> Pairs { get; }

    /// <summary>How much was analyzed, such as <c>1 file, 2 streams (0 with faults), 1 pair</c>.</summary>
    public override string ToString()
    {
        int faulty = Streams.Count(stream => !stream.Faults.IsEmpty);
        string streams = FormattableString.Invariant($"{Counted(Streams.Length, "stream")} ({faulty} with faults)");
        return $"{Counted(Files.Length, "file")}, {streams}, {Counted(Pairs.Length, "pair")}";

        static string Counted(int count, string noun) =>
            FormattableString.Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");
    }
}
