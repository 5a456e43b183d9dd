namespace CorrelationStats.Recordings;

/// <summary>
/// Reads the frames of a VDIF recording in one pass and bounded memory, passing over junk and keeping account of what
/// is missing. Not thread-safe.
/// </summary>
/// <remarks>
/// <para>
/// Frames may have up to 2 MiB and 65536 channels, and 1, 2, 4 or 8 bits a sample, real or complex. Headers may be
/// legacy or full, with any extended data version; the extended data, and a sample rate in them, are not used.
/// Threads may differ in layout, but each must keep its own.
/// </para>
/// <para>
/// VDIF has no sync word and no checksum. After junk, a header is believed if it matches earlier frames in layout,
/// station and time, or if two similar headers follow it (one, at the end of the file). Frames before the first one
/// believed count as junk; after leading junk, that includes frames whose first samples are over a third zero bytes.
/// A file with no frame in its first 16 MiB, apart from fill, is refused. Damage to a payload, or a plausible but
/// wrong time or thread, goes unnoticed.
/// </para>
/// </remarks>
/// <param name="stream">
/// The recording. It need not seek, is read ahead of <see cref="Position"/>, and is not disposed.
/// </param>
/// <param name="framesPerSecond">
/// The frames that each thread has in a second, from 1 to 2²⁴. Without it, frames lost at the end of a second are not
/// counted. With it, a frame number at or past it is refused.
/// </param>
public sealed class VdifReader(Stream stream, int? framesPerSecond = null)
{
    // The threads share this many runs of consecutive frames, at 16 bytes each, to tell late frames from lost ones.
    // One thread's share is capped, since inserting a run moves all those after it.
    private const int MaxRuns = 1 << 18;
    private const int MaxRunsOfThread = 1 << 16;

    private readonly FrameScanner _scanner = new(Require.NotNull(stream));
    private readonly SlotScale _scale = new(framesPerSecond);
    private readonly ThreadHistory?[] _threads = new ThreadHistory?[VdifHeader.MaxThreads];
    private int _threadCount;
    private int _maxRunsOfEachThread;
    private long _invalidFrames;
    private long _repeatedFrames;
    private InvalidDataException? _refusal;

    /// <summary>The bytes consumed so far, from 0: after a frame is read, the offset of its end.</summary>
    public long Position => _scanner.Position;

    /// <summary>
    /// Reads the next valid frame in file order, skipping any that repeats a time of its thread. All frames of a thread
    /// have one layout.
    /// </summary>
    /// <param name="frame">The frame, good until the next read.</param>
    /// <returns>False at the end of the recording.</returns>
    /// <exception cref="InvalidDataException">
    /// The stream holds no VDIF, or a header cannot be right or cannot be read. The message gives the byte offset and
    /// the cause. Later reads fail alike; <see cref="Summary"/> still tells what came before.
    /// </exception>
    public bool TryRead(out VdifFrame frame)
    {
        if (_refusal is not null)
        {
            throw new InvalidDataException(_refusal.Message);
        }

        try
        {
            while (_scanner.TryRead(out frame))
            {
                if (Accept(frame))
                {
                    return true;
                }
            }

            return false;
        }
        catch (InvalidDataException refusal)
        {
            _refusal = refusal;
            throw;
        }
    }

    /// <summary>
    /// What has been read so far. Before the end, a frame that has yet to come out of order counts as lost.
    /// </summary>
    public VdifSummary Summary() => new()
    {
        Bytes = Position,
        InvalidFrames = _invalidFrames,
        RepeatedFrames = _repeatedFrames,
        JunkBytes = _scanner.JunkBytes,
        Junk = [.. _scanner.Junk],
        CutFrame = _scanner.CutFrame,
        CountsLossesAtEndOfSecond = _scale.KnowsRate,
        Threads = [.. ThreadComparison.Summarize(_threads.OfType<ThreadHistory>(), _scale)],
    };

    /// <summary>Counts a frame, and tells whether to hand it out.</summary>
    private bool Accept(in VdifFrame frame)
    {
        VdifHeader header = frame.Header;
        if (header.IsInvalid || FillPattern.StartsOrEnds(frame.Payload))
        {
            _invalidFrames++;
            return false;
        }

        if (header.FrameNumber >= _scale.SlotsPerSecond)
        {
            throw HeaderErrors.PastFrameRate(frame.Offset, header.FrameNumber, _scale.SlotsPerSecond);
        }

        ThreadHistory thread = _threads[header.Thread] ?? AddThread(header);
        if (!thread.TryAdd(header, _maxRunsOfEachThread))
        {
            _repeatedFrames++;
            return false;
        }

        return true;
    }

    private ThreadHistory AddThread(in VdifHeader header)
    {
        var thread = new ThreadHistory(header, _scale);
        _threads[header.Thread] = thread;
        _threadCount++;
        _maxRunsOfEachThread = Math.Min(MaxRunsOfThread, MaxRuns / _threadCount);
        return thread;
    }
}
