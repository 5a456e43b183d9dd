namespace CorrelationStats.Recordings;

/// <summary>Finds what threads lack by setting them side by side: a late start, an early end, a long silence.</summary>
/// <remarks>
/// The scans of all comparable threads are merged into the scans of the recording. Whatever part of such a scan a
/// thread does not cover is lost, provided that the thread has some frame in that scan.
/// </remarks>
internal static class ThreadComparison
{
    /// <summary>The summary of each thread, by rising number.</summary>
    /// <param name="threads">The threads of one recording.</param>
    /// <param name="givenRate">The frames a second that the caller gave for all of them, if any.</param>
    public static IEnumerable<VdifThreadSummary> Summarize(IEnumerable<ThreadHistory> threads, int? givenRate)
    {
        // Frame numbers compare only between threads whose frames last equally long. Where the rate is not known,
        // equally many samples a frame stand in for that.
        return threads
            .Select(thread => new RatedThread(thread, givenRate))
            .GroupBy(thread => thread.History.First.SamplesPerFrame)
            .SelectMany(sameLength => GroupByRate([.. sameLength]))
            .SelectMany(comparable => SummarizeTogether([.. comparable]))
            .OrderBy(summary => summary.Thread);
    }

    // A thread too short to show its rate goes with the slowest threads that its frame numbers allow.
    private static IEnumerable<IEnumerable<RatedThread>> GroupByRate(RatedThread[] threads) =>
        threads.GroupBy(
            thread => thread.Scale.FramesPerSecond ?? SlowestAbove(thread.Scale.HighestFrameNumber, threads));

    /// <summary>The lowest known rate that allows a frame number; 0 if none does.</summary>
    private static int SlowestAbove(int frameNumber, RatedThread[] threads)
    {
        int slowest = 0;
        foreach (RatedThread thread in threads)
        {
            if (thread.Scale.FramesPerSecond is int rate && rate > frameNumber && (slowest == 0 || rate < slowest))
            {
                slowest = rate;
            }
        }

        return slowest;
    }

    private static IEnumerable<VdifThreadSummary> SummarizeTogether(RatedThread[] threads)
    {
        List<SlotRange> sharedScans = Merge(threads.SelectMany(thread => thread.Losses.Scans));
        return threads.Select(thread => Summarize(thread, sharedScans));
    }

    /// <summary>Joins the scans that overlap, or that no time jump separates.</summary>
    private static List<SlotRange> Merge(IEnumerable<SlotRange> scans)
    {
        List<SlotRange> merged = [];
        foreach (SlotRange scan in scans.OrderBy(scan => scan.Start))
        {
            if (merged.Count == 0 || SlotScale.IsTimeJump(new SlotRange(merged[^1].End, scan.Start)))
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

    private static VdifThreadSummary Summarize(RatedThread rated, List<SlotRange> sharedScans)
    {
        (ThreadHistory thread, ThreadLosses losses, SlotScale scale) = (rated.History, rated.Losses, rated.Scale);
        List<VdifGap> gaps = [];
        foreach (SlotRange empty in losses.Gaps)
        {
            if (scale.GapIn(empty) is { Frames: > 0 } gap)
            {
                gaps.Add(gap);
            }
        }

        long lostFrames = losses.Empty.Frames(scale);
        bool hasEndedASecond = losses.Empty.SecondsCrossed > 0;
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
            HighestFrameNumber = thread.HighestFrameNumber,
            HasEndedASecond = hasEndedASecond,
            FramesPerSecond = scale.FramesPerSecond,
            RateSource = rated.Source,
            OwnRate = rated.OwnRate,
            StatedHertz = thread.StatedHertz,
            MaskedSamples = thread.MaskedSamples,
            UnreadableMasks = thread.UnreadableMasks,
            LostFrames = lostFrames,
            TimeJumps = timeJumps,
            Gaps = [.. gaps.OrderBy(gap => (gap.Second, gap.FrameNumber)).Take(VdifSummary.MaxListed)],
        };

        SlotRange SharedScanOf(SlotRange scan) => sharedScans[SlotRange.LastStartingBy(sharedScans, scan.Start)];

        void AddLateStart(SlotRange scan) => AddLoss(SharedScanOf(scan).Start, scan.Start);

        void AddEarlyEnd(SlotRange scan)
        {
            // A thread whose seconds have ended at a lower frame number than the others' may just be slower.
            long end = SharedScanOf(scan).End;
            bool mayBeSlower = scale.FramesPerSecond is null && hasEndedASecond;
            AddLoss(scan.End, mayBeSlower ? scale.WithinFrameNumbersSeen(end) : end);
        }

        void AddLoss(long start, long end)
        {
            VdifGap gap = scale.GapIn(new SlotRange(start, end));
            lostFrames += gap.Frames;
            if (gap.Frames > 0)
            {
                gaps.Add(gap);
            }
        }
    }

    /// <summary>A thread with its own losses, and the rate by which they are counted.</summary>
    private sealed class RatedThread
    {
        public RatedThread(ThreadHistory history, int? givenRate)
        {
            History = history;
            Losses = history.LossesSoFar();
            OwnRate = ThreadRate.Of(history, Losses.Empty.SecondsCrossed);
            Source = givenRate is null ? OwnRate.Source : VdifRateSource.Given;
            Scale = new(givenRate ?? OwnRate.FramesPerSecond, history.HighestFrameNumber);
        }

        public ThreadHistory History { get; }

        public ThreadLosses Losses { get; }

        public ThreadRate OwnRate { get; }

        public VdifRateSource Source { get; }

        public SlotScale Scale { get; }
    }
}
