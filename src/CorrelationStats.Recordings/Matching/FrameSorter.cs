namespace CorrelationStats.Recordings;

/// <summary>A copy of a frame, with its time.</summary>
internal sealed class SortedFrame(RecordedThread thread, byte[] payload)
{
    public RecordedThread Thread { get; set; } = thread;

    public byte[] Payload { get; } = payload;

    public VdifChannelMask Mask { get; set; }

    public long Second { get; set; }

    /// <summary>The number of its first sample, counted from the start of the second.</summary>
    public long Start { get; set; }

    /// <summary>The number of the sample after its last.</summary>
    public long End { get; set; }
}

/// <summary>Puts the frames of all threads in order of time, in bounded memory.</summary>
/// <remarks>
/// This is replacement selection: frames wait until the window is full, and then the earliest leaves. A frame that
/// comes after its time has left waits for the next sweep, which starts when this one runs out. So no frame is dropped,
/// one wrong time holds up no other frame, and scans that were joined in the wrong order are each sorted whole.
/// </remarks>
/// <param name="windowBytes">The most memory that the waiting frames may take.</param>
internal sealed class FrameSorter(long windowBytes)
{
    // What a waiting frame costs beside its payload: its record, its array's header and its place in the queue.
    private const int OverheadBytes = 112;

    // Two thirds of the window span the promised length of recording. Only tiny frames need the rest, for overhead.
    private const double ShareForRecording = 2.0 / 3;

    // Enough for a few of the longest frames. Without a limit, the spares of each length could fill a window.
    private const int MostSpareBytes = 8 << 20;

    private readonly PriorityQueue<SortedFrame, (long Sweep, long Second, long Start)> _waiting = new();
    private readonly Dictionary<int, Stack<SortedFrame>> _sparesByLength = [];
    private (long Sweep, long Second, long Start) _lastTaken;
    private long _payloadBytes;
    private long _spareBytes;

    public bool IsEmpty => _waiting.Count == 0;

    public bool IsFull =>
        _payloadBytes + (long)_waiting.Count * VdifHeader.FullBytes > ShareForRecording * windowBytes
        || _payloadBytes + (long)_waiting.Count * OverheadBytes > windowBytes;

    /// <summary>Keeps a copy of a frame.</summary>
    public void Add(RecordedThread thread, in VdifFrame frame)
    {
        SortedFrame copy = TakeSpare(frame.Payload.Length) ?? new(thread, new byte[frame.Payload.Length]);
        frame.Payload.CopyTo(copy.Payload);
        int samples = frame.Header.SamplesPerFrame;
        copy.Thread = thread;
        copy.Mask = frame.Mask;
        copy.Second = frame.Header.Second;
        copy.Start = (long)frame.Header.FrameNumber * samples;
        copy.End = copy.Start + samples;

        bool isLate = (copy.Second, copy.Start).CompareTo((_lastTaken.Second, _lastTaken.Start)) < 0;
        _waiting.Enqueue(copy, (_lastTaken.Sweep + (isLate ? 1 : 0), copy.Second, copy.Start));
        _payloadBytes += copy.Payload.Length;
    }

    /// <summary>Hands over the next frame. The sorter must not be empty.</summary>
    public SortedFrame Take()
    {
        _waiting.TryDequeue(out SortedFrame? frame, out _lastTaken);
        _payloadBytes -= frame!.Payload.Length;
        return frame;
    }

    /// <summary>Takes back the memory of a frame that is no longer in use.</summary>
    public void Recycle(SortedFrame frame)
    {
        int length = frame.Payload.Length;
        if (_spareBytes > MostSpareBytes)
        {
            _sparesByLength.Clear();
            _spareBytes = 0;
        }

        if (!_sparesByLength.TryGetValue(length, out Stack<SortedFrame>? spares))
        {
            _sparesByLength[length] = spares = new();
        }

        spares.Push(frame);
        _spareBytes += length + OverheadBytes;
    }

    private SortedFrame? TakeSpare(int length)
    {
        if (_sparesByLength.TryGetValue(length, out Stack<SortedFrame>? spares) && spares.Count > 0)
        {
            _spareBytes -= length + OverheadBytes;
            return spares.Pop();
        }

        return null;
    }
}
