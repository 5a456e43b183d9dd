namespace CorrelationStats.Recordings;

/// <summary>A copy of a frame that waits for the frames of other threads that cover the same time.</summary>
internal sealed class HeldFrame(byte[] payload, HeldFrames owner)
{
    public byte[] Payload { get; } = payload;

    public VdifChannelMask Mask { get; set; }

    public HeldFrames Owner { get; set; } = owner;

    /// <summary>Its time, as <see cref="RecordedThread.FrameKey(in VdifHeader)"/> gives it.</summary>
    public long Key { get; set; }

    /// <summary>The samples that have yet to be matched, counted once for each partner thread.</summary>
    public long UnmatchedSamples { get; set; }

    /// <summary>The frame that arrived just before this one.</summary>
    public HeldFrame? Older { get; set; }

    /// <summary>The frame that arrived just after this one; for a spare, the next spare.</summary>
    public HeldFrame? Newer { get; set; }
}

/// <summary>The frames of one thread that are in the window.</summary>
internal sealed class HeldFrames
{
    public Dictionary<long, HeldFrame> ByKey { get; } = [];

    /// <summary>How many frames were dropped because the window was full.</summary>
    public long Dropped { get; set; }
}

/// <summary>A bounded store of waiting frames. When it is full, the frame that has waited longest is dropped.</summary>
/// <remarks>
/// The frames form a linked list in order of arrival. Released ones are reused, to save allocations.
/// A thread here is a VDIF thread, one of the interleaved streams of frames in a recording.
/// </remarks>
internal sealed class FrameWindow(long capacityBytes)
{
    // What a waiting frame costs beside its payload: its record, its array's header and its place in a dictionary.
    private const int OverheadBytes = 112;

    private HeldFrame? _oldest;
    private HeldFrame? _newest;
    private HeldFrame? _spare;
    private long _bytes;

    /// <summary>Keeps a copy of a frame, unless its thread has one for that time already.</summary>
    public void Hold(HeldFrames owner, in VdifFrame frame, long unmatchedSamples)
    {
        long key = RecordedThread.FrameKey(frame.Header);
        if (owner.ByKey.ContainsKey(key))
        {
            return;
        }

        int cost = frame.Payload.Length + OverheadBytes;
        while (_oldest is not null && _bytes + cost > capacityBytes)
        {
            _oldest.Owner.Dropped++;
            Release(_oldest);
        }

        HeldFrame held = TakeSpare(frame.Payload.Length) ?? new(new byte[frame.Payload.Length], owner);
        frame.Payload.CopyTo(held.Payload);
        held.Mask = frame.Mask;
        held.Owner = owner;
        held.Key = key;
        held.UnmatchedSamples = unmatchedSamples;
        owner.ByKey[key] = held;
        Append(held);
        _bytes += cost;
    }

    /// <summary>Takes a frame out of the window, and keeps its memory as a spare.</summary>
    public void Release(HeldFrame held)
    {
        held.Owner.ByKey.Remove(held.Key);
        Unlink(held);
        _bytes -= held.Payload.Length + OverheadBytes;
        held.Older = null;
        held.Newer = _spare;
        _spare = held;
    }

    /// <summary>Forgets every frame.</summary>
    /// <remarks>The caller must discard each <see cref="HeldFrames"/>, since those are not emptied.</remarks>
    public void Clear()
    {
        _oldest = null;
        _newest = null;
        _bytes = 0;
    }

    // The frame released last comes first, since it is still in the processor's cache.
    // Spares of another length are let go, so that they cannot pile up.
    private HeldFrame? TakeSpare(int payloadBytes)
    {
        HeldFrame? spare = _spare;
        while (spare is not null && spare.Payload.Length != payloadBytes)
        {
            spare = spare.Newer;
        }

        _spare = spare?.Newer;
        return spare;
    }

    private void Append(HeldFrame held)
    {
        held.Older = _newest;
        held.Newer = null;
        if (_newest is null)
        {
            _oldest = held;
        }
        else
        {
            _newest.Newer = held;
        }

        _newest = held;
    }

    private void Unlink(HeldFrame held)
    {
        if (held.Older is null)
        {
            _oldest = held.Newer;
        }
        else
        {
            held.Older.Newer = held.Newer;
        }

        if (held.Newer is null)
        {
            _newest = held.Older;
        }
        else
        {
            held.Newer.Older = held.Older;
        }
    }
}
