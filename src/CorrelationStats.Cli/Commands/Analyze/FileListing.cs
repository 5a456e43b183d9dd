using CorrelationStats.Recordings;

namespace CorrelationStats.Cli;

/// <summary>Prints what each recording holds, and where it is damaged.</summary>
internal static class FileListing
{
    public static void Write(Findings findings, TextWriter output)
    {
        for (int file = 0; file < findings.Paths.Length; file++)
        {
            VdifSummary summary = findings.Report.Files[file];
            string number = findings.Paths.Length > 1 ? Invariant($"File {file}, ") : "";
            output.WriteLine($"{number}{findings.FileName(file)}: {Table.Count(summary.Bytes, "byte")}, {Table.Count(summary.ValidFrames, "valid frame")}, {Damage(summary) ?? "no damage found"}");
            WriteSome(Layouts(findings, summary), "groups of threads");
            if (summary.LostFrames > 0)
            {
                WriteSome(Gaps(summary), "gaps");
            }

            if (summary.JunkBytes > 0)
            {
                WriteSome(summary.Junk.Select(junk => Invariant($"junk: {Table.Count(junk.Length, "byte")} at byte {junk.Offset}")), "stretches of junk");
            }

            if (summary.CutFrame is { } cut)
            {
                output.WriteLine(Invariant($"  cut: the last frame, at byte {cut.Offset}, ends after {Table.Count(cut.Length, "byte")}"));
            }
        }

        void WriteSome(IEnumerable<string> lines, string what)
        {
            int count = 0;
            foreach (string line in lines)
            {
                if (++count > Findings.Few && !findings.ShowsAll)
                {
                    output.WriteLine($"  and more {what}: {Findings.SeeAll}");
                    return;
                }

                output.WriteLine($"  {line}");
            }
        }
    }

    /// <summary>The totals of each kind of damage, or null if there is none.</summary>
    public static string? Damage(VdifSummary summary)
    {
        var kinds = new List<string>();
        Add(summary.LostFrames, "lost frame");
        Add(summary.InvalidFrames, "invalid frame");
        Add(summary.RepeatedFrames, "repeated frame");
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

    // Threads that agree share a line, so that one with another layout or a wrong clock stands out.
    private static IEnumerable<string> Layouts(Findings findings, VdifSummary summary) =>
        summary.Threads.GroupBy(Layout).Select(group => $"{findings.Threads([.. group])}: {group.Key}");

    private static string Layout(VdifThreadSummary thread)
    {
        VdifHeader first = thread.First;
        string end = thread.Last.Second == first.Second ? "" : $" to {Time(thread.Last.Time)}";
        return Invariant($"{Table.Count(first.Channels, "channel")}, {first.BitsPerSample}-bit {(first.IsComplex ? "complex" : "real")}, ")
            + $"{Table.Count(first.SamplesPerFrame, "sample")} a frame, {Time(first.Time)}{end} UTC";
    }

    private static IEnumerable<string> Gaps(VdifSummary summary) =>
        from thread in summary.Threads
        from gap in thread.Gaps
        select Invariant($"lost: {Table.Count(gap.Frames, "frame")} of thread {thread.Thread}, from {Time(gap.Time)} frame {gap.FrameNumber}");

    private static string Time(DateTime time) => Invariant($"{time:yyyy-MM-dd HH:mm:ss}");
}
