namespace CorrelationStats.Recordings;

/// <summary>Reads the frames of a VDIF recording in one pass and bounded memory. Not thread-safe.</summary>
/// <param name="stream">The recording. It need not seek, and is not disposed.</param>
/// <param name="framesPerSecond">The frames that each thread has in a second, from 1 to 2²⁴, if known.</param>
public sealed class VdifReader(Stream stream, int? framesPerSecond = null)
{
    private readonly StreamWindow _window = new(Require.NotNull(stream));
    private readonly SortedDictionary<int, (VdifHeader First, VdifHeader Last, long Frames)> _threads = [];
    private long _invalid;

    /// <summary>The bytes consumed so far.</summary>
    public long Position => _window.Position;

    /// <summary>Reads the next valid frame in file order; false at the end of the recording.</summary>
    /// <param name="frame">The frame, good until the next read.</param>
    public bool TryRead(out VdifFrame frame)
    {
        while (_window.Has(VdifHeader.FullBytes))
        {
            var header = new VdifHeader(_window.Bytes);
            if (header.PayloadBytes <= 0)
            {
                throw new InvalidDataException($"The frame at byte {Position} is no longer than its header.");
            }

            if (!_window.Has(header.FrameBytes))
            {
                break;
            }

            frame = new VdifFrame(header, _window.Bytes[header.HeaderBytes..header.FrameBytes], Position);
            _window.Consume(header.FrameBytes);
            if (!header.IsInvalid)
            {
                _threads[header.Thread] = _threads.TryGetValue(header.Thread, out var seen) ? (seen.First, header, seen.Frames + 1) : (header, header, 1);
                return true;
            }

            _invalid++;
        }

        frame = default;
        return false;
    }

    /// <summary>What has been read so far.</summary>
    public VdifSummary Summary() => new()
    {
        Bytes = Position,
        InvalidFrames = _invalid,
        CountsLossesAtEndOfSecond = framesPerSecond is not null,
        Threads = [.. _threads.Values.Select(seen => new VdifThreadSummary { First = seen.First, Last = seen.Last, Frames = seen.Frames })],
    };
}
