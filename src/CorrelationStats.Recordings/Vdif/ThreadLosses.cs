namespace CorrelationStats.Recordings;

/// <summary>
/// Adds up what one thread lacks between its runs of consecutive frames, which are given in time order.
/// </summary>
/// <remarks>
/// The empty slots between two runs are either a gap, whose frames count as lost, or a time jump, which starts a new
/// scan. The totals cover everything, but the lists stop at <see cref="VdifSummary.MaxListed"/> to bound the memory.
/// </remarks>
internal sealed class ThreadLosses(SlotScale scale)
{
    public long LostFrames { get; private set; }

    public long TimeJumps { get; private set; }

    /// <summary>The first gaps within scans.</summary>
    public List<VdifGap> Gaps { get; private init; } = [];

    /// <summary>The first scans: the stretches between time jumps.</summary>
    public List<SlotRange> Scans { get; private init; } = [];

    /// <summary>Whether <see cref="Scans"/> has had room for every scan, so that its last one is the latest.</summary>
    public bool ListsAllScans => TimeJumps < VdifSummary.MaxListed;

    /// <summary>The slot after the last run added.</summary>
    public long End { get; private set; }

    public ThreadLosses Copy() => new(scale)
    {
        End = End,
        LostFrames = LostFrames,
        TimeJumps = TimeJumps,
        Gaps = [.. Gaps],
        Scans = [.. Scans],
    };

    /// <summary>Adds the next run, given the highest frame number that the thread has had.</summary>
    public void Add(SlotRange run, int highestFrameNumber)
    {
        var empty = new SlotRange(End, run.Start);
        if (Scans.Count == 0)
        {
            Scans.Add(run);
        }
        else if (scale.IsTimeJump(empty))
        {
            StartScan(run);
        }
        else
        {
            ExtendScan(scale.GapIn(empty, highestFrameNumber), run);
        }

        End = run.End;
    }

    private void StartScan(SlotRange run)
    {
        TimeJumps++;
        if (ListsAllScans)
        {
            Scans.Add(run);
        }
    }

    private void ExtendScan(VdifGap gap, SlotRange run)
    {
        LostFrames += gap.Frames;
        if (gap.Frames > 0 && Gaps.Count < VdifSummary.MaxListed)
        {
            Gaps.Add(gap);
        }

        if (ListsAllScans)
        {
            Scans[^1] = Scans[^1] with { End = run.End };
        }
    }
}
