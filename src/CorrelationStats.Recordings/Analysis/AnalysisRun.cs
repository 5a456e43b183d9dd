using System.Collections.Immutable;
using static System.FormattableString;

namespace CorrelationStats.Recordings;

/// <summary>
/// One pass over the recordings: hands each frame to its thread's counter, to the matcher, and to the lags if those are
/// wanted.
/// </summary>
internal sealed class AnalysisRun
{
    // Each stream keeps a count for each code, and a few small frames could otherwise claim gigabytes.
    private const long MaxStateCounts = 1 << 21;

    // A stream of fewer bits is charged for this many, since its report takes memory too.
    private const int FewestBitsCharged = 4;

    // Often enough to cancel promptly, and seldom enough that a slow progress handler costs little.
    private const int FramesBetweenProgressReports = 256;

    // The extended data version of frames that carry Mark 5B data, whose codes have an order of their own.
    private const int Mark5BVersion = 0xAB;

    private readonly RecordingAnalysis _settings;
    private readonly VdifReader[] _readers;
    private readonly RecordedThread?[] _threads;
    private readonly List<CodeBook> _codeBooks = [];
    private readonly FrameMatcher _matcher;
    private readonly Pairing _pairing;
    private readonly ReadingOrder _order;
    private LagCollector? _lags;
    private long _stateCounts;

    public AnalysisRun(RecordingAnalysis settings, Stream[] recordings)
    {
        _settings = settings;
        _matcher = new(settings.WindowBytes);
        _pairing = new(settings.Pairs, recordings.Length, _matcher);
        _readers = Array.ConvertAll(recordings, settings.ReaderOf);
        _threads = new RecordedThread?[StreamId.ThreadsPerFile * recordings.Length];
        _order = new(recordings.Length);
    }

    private long BytesRead => _readers.Sum(reader => reader.Position);

    /// <summary>Makes the pass gather lags too. They are complete when <see cref="Run"/> returns.</summary>
    public LagCollector CollectLags(int channels) => _lags = new(channels, _pairing, _readers, _settings.WindowBytes);

    public RecordingReport Run(IProgress<long>? progress, CancellationToken cancellationToken)
    {
        for (long frames = 0; _order.Next is int file; frames++)
        {
            if (frames % FramesBetweenProgressReports == 0)
            {
                cancellationToken.ThrowIfCancellationRequested();
                progress?.Report(BytesRead);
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

        _lags?.Finish(cancellationToken);
        progress?.Report(BytesRead);
        return Report(cancellationToken);
    }

    private RecordingReport Report(CancellationToken cancellationToken)
    {
        ImmutableArray<VdifSummary> files = [.. _readers.Select(reader => reader.Summary())];
        IEnumerable<StreamReport> streams = _threads.OfType<RecordedThread>().SelectMany(thread => thread.Reports());
        var reporter = new PairReporter(_pairing, _matcher, files);
        return new(files, [.. streams], [.. _pairing.Pairs.Select(ReportPair)]);

        PairReport ReportPair(PlannedPair pair)
        {
            cancellationToken.ThrowIfCancellationRequested();
            return reporter.Report(pair);
        }
    }

    private void ReadFrame(int file)
    {
        if (!_readers[file].TryRead(out VdifFrame frame))
        {
            _order.End(file);
            return;
        }

        int index = new StreamId(frame.Header.Thread, Channel: 0, file).ThreadIndex;
        RecordedThread thread = _threads[index] ??= AddThread(file, frame.Header, frame.Offset);
        thread.Add(frame);
        bool hasPartner = _matcher.Add(thread, frame);
        bool givesLags = _lags is not null && _lags.Add(thread, frame);
        if (hasPartner || givesLags)
        {
            _order.Advance(file, frame.Header);
        }
    }

    private RecordedThread AddThread(int file, VdifHeader header, long offset)
    {
        _stateCounts += (long)header.Channels << Math.Max(header.BitsPerSample, FewestBitsCharged);
        if (_stateCounts > MaxStateCounts)
        {
            throw new InvalidDataException(
                Invariant($"The frame at byte offset {offset} adds {header.Channels} channels, but the limit for an ")
                + Invariant($"analysis is {MaxStateCounts >> FewestBitsCharged} streams, ")
                + Invariant($"or {MaxStateCounts >> 8} of 8 bits."));
        }

        var thread = new RecordedThread(file, header, CodeBookFor(header));
        _pairing.AddThread(thread);
        _lags?.AddThread(thread);
        return thread;
    }

    private CodeBook CodeBookFor(VdifHeader header)
    {
        int bits = header.BitsPerSample;
        bool isMark5B = header.ExtendedDataVersion == Mark5BVersion;
        CodeBook? codes = _codeBooks.Find(known => known.Bits == bits && known.IsMark5B == isMark5B);
        if (codes is null)
        {
            codes = new(bits, isMark5B, _settings.TwosComplement, _settings.Weights, _settings.LevelConvention);
            _codeBooks.Add(codes);
        }

        return codes;
    }
}
