using System.Globalization;

namespace CorrelationStats.Recordings;

/// <summary>Decides, as threads appear, which streams are correlated, and afterwards says why a pair has no samples.</summary>
internal sealed class Pairing
{
    private const int MaxImpliedPairs = 64;

    private readonly int _files;
    private readonly bool _isImplied;
    private readonly List<StreamPair> _pairs;
    private readonly Dictionary<(int File, int Thread), RecordedThread> _threads = [];
    private readonly Dictionary<StreamPair, PairCounter> _counters = [];
    private bool _hasTooMany;

    public Pairing(IReadOnlyList<StreamPair> pairs, int files, FrameMatcher matcher)
    {
        (_files, _isImplied, _pairs, Matcher) = (files, pairs.Count == 0, [.. pairs], matcher);
        foreach (StreamId id in pairs.SelectMany(pair => new[] { pair.X, pair.Y }))
        {
            if (id.File < 0 || id.File >= files || id.Thread is < 0 or > 1023 || id.Channel < 0)
            {
                throw Require.Invalid(nameof(pairs), $"Pairs names file {id.File}, thread {id.Thread}, channel {id.Channel}, but files are in [0, {files - 1}], threads in [0, 1023] and channels at least 0.");
            }
        }
    }

    public FrameMatcher Matcher { get; }

    /// <summary>Takes note of a thread before its first frame is matched.</summary>
    public void Meet(RecordedThread thread)
    {
        (int, int) key = (thread.File, thread.Layout.Thread);
        _threads[key] = thread;
        if (_isImplied && !Imply(thread))
        {
            return;
        }

        StreamPair[] own = [.. _pairs.Where(pair => Key(pair.X) == key || Key(pair.Y) == key).Distinct()];

        // An implied partner may be yet to appear.
        Matcher.Expect(thread, _isImplied && own.Length == 0 ? 1 : own.SelectMany(pair => new[] { Key(pair.X), Key(pair.Y) }).Distinct().Count(other => other != key));
        foreach (StreamPair pair in own)
        {
            if (Find(pair.X) is { } x && Find(pair.Y) is { } y && x.Layout.IsComplex == y.Layout.IsComplex)
            {
                Matcher.Connect(x, y, _counters[pair] = new(new(x.Layout, pair.X.Channel, x.Codes), new(y.Layout, pair.Y.Channel, y.Codes)));
            }
        }
    }

    public IEnumerable<PairReport> Reports(HashSet<StreamId> dead, CancellationToken cancellationToken)
    {
        foreach (StreamPair pair in _isImplied ? _pairs.OrderBy(pair => (pair.X.Thread, pair.X.Channel)) : _pairs.AsEnumerable())
        {
            cancellationToken.ThrowIfCancellationRequested();
            yield return Report(pair, dead);
        }
    }

    private static (int File, int Thread) Key(StreamId id) => (id.File, id.Thread);

    private static long Unmatched(RecordedThread thread, long samples) => thread.Frames - samples / thread.Layout.SamplesPerFrame;

    private static string Span(RecordedThread thread) => string.Create(
        CultureInfo.InvariantCulture,
        $"{thread.Earliest.Time:yyyy-MM-dd HH:mm:ss} frame {thread.Earliest.FrameNumber} to {thread.Latest.Time:yyyy-MM-dd HH:mm:ss} frame {thread.Latest.FrameNumber}");

    // Adds the pairs that the recordings imply so far, and says whether there can still be any.
    private bool Imply(RecordedThread thread)
    {
        if (_files == 1)
        {
            StreamId[] streams = _hasTooMany ? [] : [.. _threads.Values.OrderBy(known => known.Layout.Thread).SelectMany(known => known.Streams).Take(3)];
            _hasTooMany |= streams.Length > 2;
            _pairs.AddRange(streams is [var x, var y] ? [new(x, y)] : []);
        }
        else if (_threads.TryGetValue((1 - thread.File, thread.Layout.Thread), out RecordedThread? twin))
        {
            _pairs.AddRange(thread.Streams.Take(twin.Layout.Channels).Select(id => new StreamPair(id with { File = 0 }, id with { File = 1 })));
            _hasTooMany |= _pairs.Count > MaxImpliedPairs;
        }

        if (_hasTooMany)
        {
            _pairs.Clear();
            _counters.Clear();
            Matcher.Clear();
        }

        return !_hasTooMany;
    }

    private RecordedThread? Find(StreamId id) => _threads.GetValueOrDefault(Key(id)) is { } thread && id.Channel < thread.Layout.Channels ? thread : null;

    private string Name(StreamId id) => _files == 1 ? $"{id.Thread}:{id.Channel}" : $"{id.File}:{id.Thread}:{id.Channel}";

    private PairReport Report(StreamPair pair, HashSet<StreamId> dead)
    {
        var report = new PairReport(pair);
        if (Find(pair.X) is not { } x || Find(pair.Y) is not { } y)
        {
            report.Problem = $"Stream {Name(Find(pair.X) is null ? pair.X : pair.Y)} is not in the recording.";
            return report;
        }

        if (!_counters.TryGetValue(pair, out PairCounter? counter))
        {
            report.Problem = $"Stream {Name(x.Layout.IsComplex ? pair.X : pair.Y)} is complex, and the other is real.";
            return report;
        }

        (report.IsComplex, report.Samples) = (x.Layout.IsComplex, counter.Samples);
        report.UnmatchedFrames = Unmatched(x, counter.Samples) + Unmatched(y, counter.Samples);
        report.FramesPastWindow = Math.Min(Matcher.GivenUp(x) + Matcher.GivenUp(y), report.UnmatchedFrames);
        if (counter.Samples == 0)
        {
            report.Problem = $"No frames met: stream {Name(pair.X)} runs from {Span(x)}, and stream {Name(pair.Y)} from {Span(y)} (UTC).";
            return report;
        }

        var estimate = new PairEstimate(counter);
        (report.Counts, report.MeanProduct) = (estimate.CountsByCode, estimate.MeanProduct);
        bool xIsDead = dead.Contains(pair.X) || estimate.XIsStuck;
        report.Problem = xIsDead || dead.Contains(pair.Y) || estimate.YIsStuck
            ? $"Stream {Name(xIsDead ? pair.X : pair.Y)} is dead: its output does not change over the matched samples."
            : null;
        if (report.Problem is null)
        {
            estimate.Complete(report);
        }

        return report;
    }
}
