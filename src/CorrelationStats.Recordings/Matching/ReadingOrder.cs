namespace CorrelationStats.Recordings;

/// <summary>Keeps two recordings level in time, by reading from the one that is behind.</summary>
internal sealed class ReadingOrder(int files)
{
    // A recording is as far on as the earliest of its last few frames, so that one corrupt time cannot stall it.
    private const int RecentFrames = 8;

    // For each file, a ring of the times of its last frames, and the place in the ring that was written last.
    private readonly (long Second, long Sample)[] _recentTimes = new (long, long)[files * RecentFrames];
    private readonly int[] _lastSlot = new int[files];

    private readonly (long Second, long Sample)[] _timeReached = new (long, long)[files];
    private readonly bool[] _hasEnded = new bool[files];

    /// <summary>The recording to read next; null when all have ended.</summary>
    public int? Next
    {
        get
        {
            if (files == 1 || _hasEnded[1])
            {
                return _hasEnded[0] ? null : 0;
            }

            bool isSecondBehind = _timeReached[1].CompareTo(_timeReached[0]) < 0;
            return _hasEnded[0] || isSecondBehind ? 1 : 0;
        }
    }

    public void End(int file) => _hasEnded[file] = true;

    /// <summary>Takes note of the time of a frame that may have a partner.</summary>
    public void Advance(int file, in VdifHeader header)
    {
        if (files == 1)
        {
            return;
        }

        Span<(long Second, long Sample)> recent = _recentTimes.AsSpan(file * RecentFrames, RecentFrames);
        _lastSlot[file] = (_lastSlot[file] + 1) % RecentFrames;
        recent[_lastSlot[file]] = (header.Second, (long)header.FrameNumber * header.SamplesPerFrame);

        (long, long) earliest = recent[0];
        foreach ((long, long) time in recent)
        {
            if (time.CompareTo(earliest) < 0)
            {
                earliest = time;
            }
        }

        _timeReached[file] = earliest;
    }
}
