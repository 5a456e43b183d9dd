namespace CorrelationStats.Recordings;

/// <summary>
/// Reads the frames of a VDIF recording in one pass and bounded memory, passing over junk and keeping account of what is
/// missing. Frames may have up to 2 MiB and 65536 channels, and 1, 2, 4 or 8 bits a sample. Not thread-safe.
/// </summary>
/// <param name="stream">The recording. It need not seek, is read ahead of <see cref="Position"/>, and is not disposed.</param>
/// <param name="framesPerSecond">
/// The frames that each thread has in a second, from 1 to 2²⁴. Without it, frames lost at the end of a second are not counted.
/// </param>
public sealed class VdifReader(Stream stream, int? framesPerSecond = null)
{
    // The runs of frames that the threads share, at 16 bytes each. One thread's share is capped, as inserting takes time.
    private const int MaxRuns = 1 << 18;
    private const int MaxRunsOfThread = 1 << 16;

    private readonly FrameScanner _scanner = new(Require.NotNull(stream));
    private readonly SlotScale _scale = new(framesPerSecond);
    private readonly ThreadHistory?[] _threads = new ThreadHistory?[1024];
    private int _threadCount;
    private int _runsOfThread;
    private long _invalid;
    private long _repeated;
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
    /// The stream holds no VDIF, or a header cannot be right or cannot be read. The message gives the byte offset and the
    /// cause. Later reads fail alike; <see cref="Summary"/> still tells what came before.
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

    /// <summary>What has been read so far. Before the end, a frame that has yet to come out of order counts as lost.</summary>
    public VdifSummary Summary() => new()
    {
        Bytes = Position,
        InvalidFrames = _invalid,
        RepeatedFrames = _repeated,
        JunkBytes = _scanner.JunkBytes,
        Junk = [.. _scanner.Junk],
        CutFrame = _scanner.CutFrame,
        CountsLossesAtEndOfSecond = _scale.KnowsRate,
        Threads = [.. ThreadComparison.Summarize(_threads.OfType<ThreadHistory>(), _scale)],
    };

    private bool Accept(in VdifFrame frame)
    {
        VdifHeader header = frame.Header;
        if (header.IsInvalid || FillPattern.Spoils(frame.Payload))
        {
            _invalid++;
            return false;
        }

        if (header.FrameNumber >= _scale.SlotsPerSecond)
        {
            throw PastRate(frame);
        }

        bool isNew = (_threads[header.Thread] ?? AddThread(header)).TryAdd(header, _runsOfThread);
        _repeated += isNew ? 0 : 1;
        return isNew;
    }

    private ThreadHistory AddThread(in VdifHeader header)
    {
        _runsOfThread = Math.Min(MaxRunsOfThread, MaxRuns / ++_threadCount);
        return _threads[header.Thread] = new ThreadHistory(header, _scale);
    }

    private InvalidDataException PastRate(in VdifFrame frame) => HeaderRules.Refusal(
        frame.Offset,
        $"gives frame number {frame.Header.FrameNumber}, but the frame rate was given as {_scale.SlotsPerSecond} a second, so it must be below that");
}
