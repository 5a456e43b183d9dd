namespace CorrelationStats.Recordings;

/// <summary>Finds what threads lack by setting them side by side: a late start, an early end, a long silence.</summary>
/// <remarks>
/// The scans of all comparable threads are merged into the scans of the recording. Whatever part of such a scan a
/// thread does not cover is lost, provided that the thread has some frame in that scan.
/// </remarks>
internal static class ThreadComparison
{
    /// <summary>The summary of each thread, by rising number.</summary>
    public static IEnumerable<VdifThreadSummary> Summarize(IEnumerable<ThreadHistory> threads, SlotScale scale)
    {
        // Frame numbers compare only between threads whose frames last equally long. The sample rate is not known,
        // so equally many samples a frame stand in for that.
        return threads
            .GroupBy(thread => thread.First.SamplesPerFrame)
            .SelectMany(comparable => SummarizeTogether([.. comparable], scale))
            .OrderBy(summary => summary.Thread);
    }

    private static IEnumerable<VdifThreadSummary> SummarizeTogether(ThreadHistory[] threads, SlotScale scale)
    {
        ThreadLosses[] losses = [.. threads.Select(thread => thread.LossesSoFar())];
        List<SlotRange> sharedScans = Merge(losses.SelectMany(thread => thread.Scans), scale);
        return threads.Zip(losses, (thread, own) => Summarize(thread, own, sharedScans, scale));
    }

    /// <summary>Joins the scans that overlap, or that no time jump separates.</summary>
    private static List<SlotRange> Merge(IEnumerable<SlotRange> scans, SlotScale scale)
    {
        List<SlotRange> merged = [];
        foreach (SlotRange scan in scans.OrderBy(scan => scan.Start))
        {
            if (merged.Count == 0 || scale.IsTimeJump(new SlotRange(merged[^1].End, scan.Start)))
            {
                merged.Add(scan);
            }
            else
            {
                merged[^1] = merged[^1] with { End = Math.Max(merged[^1].End, scan.End) };
            }
        }

        return merged;
    }

    private static VdifThreadSummary Summarize(
        ThreadHistory thread, ThreadLosses losses, List<SlotRange> sharedScans, SlotScale scale)
    {
        List<VdifGap> gaps = [.. losses.Gaps];
        long lostFrames = losses.LostFrames;
        long timeJumps = losses.TimeJumps;
        List<SlotRange> scans = losses.Scans;

        AddLateStart(scans[0]);
        foreach ((SlotRange before, SlotRange after) in scans.Zip(scans.Skip(1)))
        {
            if (SharedScanOf(before) == SharedScanOf(after))
            {
                // Other threads went on meanwhile, so what looked like a time jump is a loss.
                AddLoss(before.End, after.Start);
                timeJumps--;
            }
            else
            {
                AddEarlyEnd(before);
                AddLateStart(after);
            }
        }

        if (losses.ListsAllScans)
        {
            AddEarlyEnd(scans[^1]);
        }

        return new VdifThreadSummary
        {
            First = thread.First,
            Last = thread.Last,
            Frames = thread.Frames,
            UncheckedFrames = thread.UncheckedFrames,
            LostFrames = lostFrames,
            TimeJumps = timeJumps,
            Gaps = [.. gaps.OrderBy(gap => (gap.Second, gap.FrameNumber)).Take(VdifSummary.MaxListed)],
        };

        SlotRange SharedScanOf(SlotRange scan) => sharedScans[SlotRange.LastStartingBy(sharedScans, scan.Start)];

        void AddLateStart(SlotRange scan) => AddLoss(SharedScanOf(scan).Start, scan.Start);

        void AddEarlyEnd(SlotRange scan) => AddLoss(scan.End, SharedScanOf(scan).End);

        void AddLoss(long start, long end)
        {
            VdifGap gap = scale.GapIn(new SlotRange(start, end), thread.HighestFrameNumber);
            lostFrames += gap.Frames;
            if (gap.Frames > 0)
            {
                gaps.Add(gap);
            }
        }
    }
}
