namespace CorrelationStats.Recordings;

/// <summary>Keeps two recordings abreast, by reading from the one that is behind in time.</summary>
internal sealed class ReadingOrder(int files)
{
    // A recording is as far on as the earliest of its last few frames, so that one wild time cannot stall it.
    private const int Recent = 8;

    private readonly (long Second, long Sample)[] _recent = new (long, long)[files * Recent];
    private readonly (long Second, long Sample)[] _reached = new (long, long)[files];
    private readonly int[] _seen = new int[files];
    private readonly bool[] _ended = new bool[files];

    /// <summary>The recording to read next; null when all have ended.</summary>
    public int? Next => files == 1 || _ended[1] ? (_ended[0] ? null : 0) : _ended[0] || _reached[1].CompareTo(_reached[0]) < 0 ? 1 : 0;

    public void End(int file) => _ended[file] = true;

    /// <summary>Takes note of a frame that may have a partner.</summary>
    public void Saw(int file, in VdifHeader header)
    {
        if (files == 1)
        {
            return;
        }

        Span<(long Second, long Sample)> recent = _recent.AsSpan(file * Recent, Recent);
        _reached[file] = recent[_seen[file] = (_seen[file] + 1) % Recent] = (header.Second, (long)header.FrameNumber * header.SamplesPerFrame);
        foreach ((long, long) time in recent)
        {
            _reached[file] = time.CompareTo(_reached[file]) < 0 ? time : _reached[file];
        }
    }
}
