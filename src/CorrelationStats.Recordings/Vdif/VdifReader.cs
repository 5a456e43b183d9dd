namespace CorrelationStats.Recordings;

/// <summary>
/// Reads the frames of a VDIF recording in one pass and bounded memory, passing over junk and keeping account of what
/// is missing. Not thread-safe.
/// </summary>
/// <remarks>
/// <para>
/// Frames may have up to 2 MiB and 65536 channels, and 1, 2, 4 or 8 bits a sample, real or complex. Headers may be
/// legacy or full, with any extended data version (EDV). The rate of EDV 1 and 3 is used, and the validity mask of
/// EDV 4 is in <see cref="VdifFrame.Mask"/>. Threads may differ in layout and rate, but each must keep its own.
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
/// The frames that each thread has in a second, from 1 to 2²⁴. A frame number at or past it is refused. Without it,
/// each thread has its own rate, if that can be found; see <see cref="VdifRateSource"/>.
/// </param>
public sealed class VdifReader(Stream stream, int? framesPerSecond = null)
{
    // The threads share this many runs of consecutive frames, at 16 bytes each, to tell late frames from lost ones.
    // One thread's share is capped, since inserting a run moves all those after it.
    private const int MaxRuns = 1 << 18;
    private const int MaxRunsOfThread = 1 << 16;

    private readonly FrameScanner _scanner = new(Require.NotNull(stream));
    private readonly int? _givenRate = framesPerSecond is int rate
        ? Require.InRange(rate, 1, VdifHeader.MaxFramesPerSecond, nameof(framesPerSecond))
        : null;

    private readonly ThreadHistory?[] _threads = new ThreadHistory?[VdifHeader.MaxThreads];
    private int _threadCount;
    private int _maxRunsOfEachThread;
    private long _invalidFrames;
    private long _repeatedFrames;
    private InvalidDataException? _refusal;

    /// <summary>
    /// Whether the writer counted every day since its epoch as 86400 seconds, as vdifio and DiFX do. The standard
    /// counts leap seconds too. Either way, <see cref="VdifHeader.Second"/> includes them.
    /// </summary>
    public bool IgnoreLeapSeconds { get; init; }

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
                if (IgnoreLeapSeconds)
                {
                    frame = WithLeapSecondsPutBack(frame);
                }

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
    public VdifSummary Summary()
    {
        VdifThreadSummary[] threads = [.. ThreadComparison.Summarize(_threads.OfType<ThreadHistory>(), _givenRate)];
        bool knowsEveryRate = threads.Length > 0 && Array.TrueForAll(threads, thread => thread.FramesPerSecond > 0);
        return new()
        {
            Bytes = Position,
            InvalidFrames = _invalidFrames,
            RepeatedFrames = _repeatedFrames,
            JunkBytes = _scanner.JunkBytes,
            Junk = [.. _scanner.Junk],
            CutFrame = _scanner.CutFrame,
            CountsLossesAtEndOfSecond = _givenRate is not null || knowsEveryRate,
            Threads = [.. threads],
        };
    }

    /// <summary>
    /// The frames in a second of a thread that has passed the end of one, by what has been read so far. If nothing else
    /// gives the rate, the highest frame number does.
    /// </summary>
    internal int FramesPerSecondSoFar(int thread, bool useGivenRate)
    {
        if (useGivenRate && _givenRate is int rate)
        {
            return rate;
        }

        ThreadHistory history = _threads[thread]!;
        return ThreadRate.Of(history, secondsCrossed: 1).FramesPerSecond ?? history.HighestFrameNumber + 1;
    }

    private static VdifFrame WithLeapSecondsPutBack(VdifFrame frame)
    {
        int leftOut = VdifClock.LeapSecondsLeftOut(frame.Header.Epoch, frame.Header.Second);
        VdifHeader header = frame.Header with { LeapSecondsLeftOut = (byte)leftOut };
        return new(header, frame.ExtendedData, frame.Payload, frame.Offset);
    }

    /// <summary>Counts a frame, and tells whether to hand it out.</summary>
    private bool Accept(in VdifFrame frame)
    {
        VdifHeader header = frame.Header;
        if (header.IsInvalid || FillPattern.StartsOrEnds(frame.Payload))
        {
            _invalidFrames++;
            return false;
        }

        if (_givenRate is int rate && header.FrameNumber >= rate)
        {
            throw HeaderErrors.PastFrameRate(frame.Offset, header.FrameNumber, rate);
        }

        ThreadHistory thread = _threads[header.Thread] ?? AddThread(frame);
        if (!thread.TryAdd(frame, _maxRunsOfEachThread))
        {
            _repeatedFrames++;
            return false;
        }

        return true;
    }

    private ThreadHistory AddThread(in VdifFrame frame)
    {
        var thread = new ThreadHistory(frame.Header, frame.ExtendedData.StatedHertz);
        _threads[frame.Header.Thread] = thread;
        _threadCount++;
        _maxRunsOfEachThread = Math.Min(MaxRunsOfThread, MaxRuns / _threadCount);
        return thread;
    }
}
