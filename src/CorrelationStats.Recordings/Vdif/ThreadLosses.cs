namespace CorrelationStats.Recordings;

/// <summary>
/// Adds up what one thread lacks between its runs of consecutive frames, which are given in time order.
/// </summary>
/// <remarks>
/// The empty slots between two runs are either a gap, whose frames count as lost, or a time jump, which starts a new
/// scan. The totals cover everything, but the lists stop at <see cref="VdifSummary.MaxListed"/> to bound the memory.
/// </remarks>
internal sealed class ThreadLosses
{
    // How many of each kind are in Gaps.
    private int _certainGaps;
    private int _shortSeconds;
    private int _fullSeconds;

    /// <summary>All the empty slots within scans.</summary>
    public EmptySlots Empty { get; private set; }

    public long TimeJumps { get; private set; }

    /// <summary>Empty ranges within scans. Whatever the rate proves to be, the first gaps are among them.</summary>
    public List<SlotRange> Gaps { get; private init; } = [];

    /// <summary>The first scans: the stretches between time jumps.</summary>
    public List<SlotRange> Scans { get; private init; } = [];

    /// <summary>Whether <see cref="Scans"/> has had room for every scan, so that its last one is the latest.</summary>
    public bool ListsAllScans => TimeJumps < VdifSummary.MaxListed;

    /// <summary>The slot after the last run added.</summary>
    public long End { get; private set; }

    public ThreadLosses Copy() => new()
    {
        _certainGaps = _certainGaps,
        _shortSeconds = _shortSeconds,
        _fullSeconds = _fullSeconds,
        End = End,
        Empty = Empty,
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
        else if (SlotScale.IsTimeJump(empty))
        {
            StartScan(run);
        }
        else
        {
            ExtendScan(empty, run, highestFrameNumber);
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

    private void ExtendScan(SlotRange empty, SlotRange run, int highestFrameNumber)
    {
        Empty = Empty.Plus(EmptySlots.In(empty));
        ref int listed = ref ListedLike(empty, highestFrameNumber);
        if (listed < VdifSummary.MaxListed)
        {
            listed++;
            Gaps.Add(empty);
        }

        if (ListsAllScans)
        {
            Scans[^1] = Scans[^1] with { End = run.End };
        }
    }

    // The end of a second that stops short of the highest frame number is a gap at any known rate, and the end of a
    // full one only at a higher rate. Each kind has its own allowance, so that none can crowd out the true gaps.
    private ref int ListedLike(SlotRange empty, int highestFrameNumber)
    {
        if (new SlotScale(FramesPerSecond: null, highestFrameNumber).GapIn(empty).Frames > 0)
        {
            return ref _certainGaps;
        }

        bool stopsShort = SlotScale.TimeOf(empty.Start).FrameNumber <= highestFrameNumber;
        return ref stopsShort ? ref _shortSeconds : ref _fullSeconds;
    }
}
