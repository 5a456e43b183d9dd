using System.Collections.Immutable;

namespace CorrelationStats.Recordings;

/// <summary>Finds what threads lack by setting them side by side: a late start, an early end, a long silence.</summary>
internal static class ThreadComparison
{
    // Frame numbers compare only between threads whose frames last equally long; equal samples a frame stand in for that.
    public static VdifThreadSummary[] Summarize(IEnumerable<ThreadHistory> threads, SlotScale scale) =>
    [
        .. threads.GroupBy(thread => thread.First.SamplesPerFrame).SelectMany(peers =>
        {
            LossLedger[] ledgers = [.. peers.Select(thread => thread.Close())];
            List<SlotRange> scans = Unite(ledgers, scale);
            return peers.Zip(ledgers, (thread, ledger) => Summarize(thread, ledger, scans, scale));
        }).OrderBy(summary => summary.Thread),
    ];

    private static List<SlotRange> Unite(LossLedger[] ledgers, SlotScale scale)
    {
        List<SlotRange> scans = [], united = [];
        foreach (LossLedger ledger in ledgers)
        {
            scans.AddRange(ledger.Scans);
        }

        scans.Sort((a, b) => a.Start.CompareTo(b.Start));
        foreach (SlotRange scan in scans)
        {
            if (united.Count == 0 || scale.IsJump(united[^1].End, scan.Start))
            {
                united.Add(scan);
            }
            else
            {
                united[^1] = united[^1] with { End = Math.Max(united[^1].End, scan.End) };
            }
        }

        return united;
    }

    private static VdifThreadSummary Summarize(ThreadHistory thread, LossLedger ledger, List<SlotRange> united, SlotScale scale)
    {
        List<VdifGap> gaps = ledger.Gaps;
        List<SlotRange> own = ledger.Scans;
        bool allListed = own.Count > ledger.Jumps;
        long jumps = ledger.Jumps, lost = ledger.Lost;
        Miss(Around(0).Start, own[0].Start);
        for (int i = 1; i < own.Count; i++)
        {
            if (Around(i - 1) == Around(i))
            {
                Miss(own[i - 1].End, own[i].Start);
                jumps--;
            }
            else
            {
                Miss(own[i - 1].End, Around(i - 1).End);
                Miss(Around(i).Start, own[i].Start);
            }
        }

        if (allListed)
        {
            Miss(own[^1].End, Around(own.Count - 1).End);
        }

        return new VdifThreadSummary
        {
            First = thread.First,
            Last = thread.Last,
            Frames = thread.Frames,
            UncheckedFrames = thread.UncheckedFrames,
            LostFrames = lost,
            TimeJumps = jumps,
            Gaps = gaps.Count == 0 ? [] : Earliest(gaps),
        };

        SlotRange Around(int scan) => united[SlotRange.Locate(united, own[scan].Start)];

        void Miss(long start, long end)
        {
            VdifGap gap = scale.Gap(new SlotRange(start, end), thread.HighestFrameNumber);
            if (gap.Frames > 0)
            {
                gaps.Add(gap);
            }

            lost += gap.Frames;
        }
    }

    private static ImmutableArray<VdifGap> Earliest(List<VdifGap> gaps) => [.. gaps.OrderBy(gap => (gap.Second, gap.FrameNumber)).Take(VdifSummary.MaxListed)];
}
