using System.Collections.Immutable;

namespace CorrelationStats.Recordings;

/// <summary>One pass over the recordings: hands each frame to its thread's counter and to the matcher.</summary>
internal sealed class AnalysisRun
{
    // Each stream keeps a count for each code, and a few small frames could otherwise claim gigabytes.
    private const long MaxStateCounts = 1 << 21;
    private const int Threads = 1024, FramesBetweenReports = 256;

    private readonly RecordingAnalysis _settings;
    private readonly VdifReader[] _readers;
    private readonly RecordedThread?[] _threads;
    private readonly List<CodeBook> _codeBooks = [];
    private readonly Pairing _pairing;
    private readonly ReadingOrder _order;
    private long _stateCounts;

    public AnalysisRun(RecordingAnalysis settings, Stream[] recordings)
    {
        _settings = settings;
        _pairing = new(settings.Pairs, recordings.Length, new FrameMatcher(settings.WindowBytes));
        _readers = Array.ConvertAll(recordings, recording => new VdifReader(recording, settings.FramesPerSecond));
        _threads = new RecordedThread?[Threads * recordings.Length];
        _order = new(recordings.Length);
    }

    public RecordingReport Run(IProgress<long>? progress, CancellationToken cancellationToken)
    {
        for (long frames = 0; _order.Next is int file; frames++)
        {
            if (frames % FramesBetweenReports == 0)
            {
                cancellationToken.ThrowIfCancellationRequested();
                progress?.Report(_readers.Sum(reader => reader.Position));
            }

            try
            {
                ReadFrame(file);
            }
            catch (InvalidDataException e) when (_readers.Length > 1)
            {
                throw new InvalidDataException($"File {file}: {e.Message}", e);
            }
        }

        progress?.Report(_readers.Sum(reader => reader.Position));
        ImmutableArray<StreamReport> streams = [.. _threads.OfType<RecordedThread>().SelectMany(thread => thread.Reports())];
        return new([.. _readers.Select(reader => reader.Summary())], streams, [.. _pairing.Reports(cancellationToken)]);
    }

    private void ReadFrame(int file)
    {
        if (!_readers[file].TryRead(out VdifFrame frame))
        {
            _order.End(file);
            return;
        }

        RecordedThread thread = _threads[file * Threads + frame.Header.Thread] ??= Open(file, frame.Header, frame.Offset);
        thread.Add(frame);
        if (_pairing.Matcher.Add(thread, frame))
        {
            _order.Saw(file, frame.Header);
        }
    }

    private RecordedThread Open(int file, VdifHeader header, long offset)
    {
        _stateCounts += (long)header.Channels << Math.Max(header.BitsPerSample, 4);
        if (_stateCounts > MaxStateCounts)
        {
            throw new InvalidDataException(FormattableString.Invariant(
                $"The frame at byte offset {offset} adds {header.Channels} channels, but the limit for an analysis is {MaxStateCounts >> 4} streams, or {MaxStateCounts >> 8} of 8 bits."));
        }

        (int bits, bool isMark5B) = (header.BitsPerSample, header.ExtendedDataVersion == 0xAB);
        if (_codeBooks.Find(known => known.Bits == bits && known.IsMark5B == isMark5B) is not { } codes)
        {
            _codeBooks.Add(codes = new(bits, isMark5B, _settings.TwosComplement, _settings.Weights));
        }

        var thread = new RecordedThread(file, header, codes);
        _pairing.Meet(thread);
        return thread;
    }
}
