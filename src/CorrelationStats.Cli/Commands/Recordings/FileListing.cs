using CorrelationStats.Recordings;

namespace CorrelationStats.Cli;

/// <summary>Prints what each recording holds, and where it is damaged.</summary>
internal static class FileListing
{
    public static void Write(Findings findings, TextWriter output)
    {
        for (int file = 0; file < findings.Paths.Length; file++)
        {
            WriteFile(findings, file, output);
        }
    }

    /// <summary>The totals of each kind of damage, or null if there is none.</summary>
    public static string? Damage(VdifSummary summary)
    {
        var kinds = new List<string>();
        Add(summary.LostFrames, "lost frame");
        Add(summary.InvalidFrames, "invalid frame");
        Add(summary.RepeatedFrames, "repeated frame");
        Add(summary.MaskedSamples, "masked sample");
        Add(summary.Threads.Sum(thread => thread.UnreadableMasks), "unreadable validity mask");
        Add(summary.CutFrame is null ? 0 : 1, "cut frame");
        Add(summary.JunkBytes, "junk byte");
        Add(summary.Threads.Sum(thread => thread.TimeJumps), "time jump");
        return kinds.Count == 0 ? null : string.Join(", ", kinds);

        void Add(long count, string noun)
        {
            if (count > 0)
            {
                kinds.Add(Table.Count(count, noun));
            }
        }
    }

    private static void WriteFile(Findings findings, int file, TextWriter output)
    {
        VdifSummary summary = findings.Report.Files[file];
        string number = findings.Paths.Length > 1 ? Invariant($"File {file}, ") : "";
        string size = $"{Table.Count(summary.Bytes, "byte")}, {Table.Count(summary.ValidFrames, "valid frame")}";
        output.WriteLine($"{number}{findings.FileName(file)}: {size}, {Damage(summary) ?? "no damage found"}");
        WriteFirstFew(Layouts(findings, summary), "groups of threads");
        if (summary.LostFrames > 0)
        {
            WriteFirstFew(Gaps(summary), "gaps");
        }

        WriteFirstFew(Masked(findings, file), "masked streams");
        WriteFirstFew(Junk(summary), "stretches of junk");
        if (summary.CutFrame is { } cut)
        {
            string length = Table.Count(cut.Length, "byte");
            output.WriteLine(Invariant($"  cut: the last frame, at byte {cut.Offset}, ends after {length}"));
        }

        void WriteFirstFew(IEnumerable<string> lines, string subject)
        {
            foreach ((int index, string line) in lines.Index())
            {
                if (index == Findings.ShortListLength && !findings.ShowsAll)
                {
                    output.WriteLine($"  and more {subject}: {Findings.SeeAll}");
                    return;
                }

                output.WriteLine($"  {line}");
            }
        }
    }

    // Threads that agree share a line, so that one with another layout or a wrong clock stands out.
    private static IEnumerable<string> Layouts(Findings findings, VdifSummary summary) =>
        summary.Threads.GroupBy(Layout).Select(group => $"{findings.DescribeThreads([.. group])}: {group.Key}");

    private static string Layout(VdifThreadSummary thread)
    {
        VdifHeader first = thread.First;
        string channels = Table.Count(first.Channels, "channel");
        string encoding = Invariant($"{first.BitsPerSample}-bit {(first.IsComplex ? "complex" : "real")}");
        string samples = Table.Count(first.SamplesPerFrame, "sample");
        string end = thread.Last.Second == first.Second ? "" : $" to {Time(thread.Last.Time)}";
        return $"{channels}, {encoding}, {samples} a frame, {Time(first.Time)}{end} UTC{Rate(thread)}";
    }

    private static string Rate(VdifThreadSummary thread)
    {
        if (thread.FramesPerSecond is not int rate)
        {
            bool spansSeconds = thread.Last.Second > thread.First.Second;
            return spansSeconds ? $", at least {Table.Count(thread.HighestFrameNumber + 1, "frame")} a second" : "";
        }

        string source = thread.RateSource switch
        {
            VdifRateSource.Header => "from the headers",
            VdifRateSource.FrameNumbers => "from the frame numbers",
            _ => "as given",
        };
        return Invariant($", {Table.Count(rate, "frame")} a second ({thread.SampleRate} samples, {source})");
    }

    private static IEnumerable<string> Masked(Findings findings, int file) =>
        from stream in findings.Report.Streams
        where stream.Id.File == file && stream.MaskedSamples > 0
        select $"masked: {Table.Count(stream.MaskedSamples, "sample")} of stream {findings.Names.Of(stream.Id)}";

    private static IEnumerable<string> Gaps(VdifSummary summary) =>
        from thread in summary.Threads
        from gap in thread.Gaps
        let frames = Table.Count(gap.Frames, "frame")
        select Invariant($"lost: {frames} of thread {thread.Thread}, from {Time(gap.Time)} frame {gap.FrameNumber}");

    private static IEnumerable<string> Junk(VdifSummary summary) =>
        summary.Junk.Select(junk => Invariant($"junk: {Table.Count(junk.Length, "byte")} at byte {junk.Offset}"));

    private static string Time(DateTime time) => Invariant($"{time:yyyy-MM-dd HH:mm:ss}");
}
