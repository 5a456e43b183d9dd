using System.Globalization;

namespace CorrelationStats.Recordings;

/// <summary>Decides, as threads appear, which streams are correlated, and afterwards says why a pair has no samples.</summary>
internal sealed class Pairing
{
    private const int MaxImpliedPairs = 64;

    private readonly int _files;
    private readonly bool _isImplied;
    private readonly List<Entry> _pairs = [];
    private readonly Dictionary<int, RecordedThread> _threads = [];
    private bool _hasTooMany;

    public Pairing(IReadOnlyList<StreamPair> pairs, int files, FrameMatcher matcher)
    {
        (_files, _isImplied, Matcher) = (files, pairs.Count == 0, matcher);
        for (int i = 0; i < pairs.Count; i++)
        {
            _pairs.Add(new(Checked(pairs[i].X), Checked(pairs[i].Y)));
        }

        StreamId Checked(StreamId id) => id.File < 0 || id.File >= files || id.Thread is < 0 or > 1023 || id.Channel < 0
            ? throw Require.Invalid(nameof(pairs), $"Pairs names file {id.File}, thread {id.Thread}, channel {id.Channel}, but files are in [0, {files - 1}], threads in [0, 1023] and channels at least 0.")
            : id;
    }

    public FrameMatcher Matcher { get; }

    /// <summary>Takes note of a thread before its first frame is matched.</summary>
    public void Meet(RecordedThread thread)
    {
        int key = Key(thread.Stream(0));
        _threads[key] = thread;
        if (_isImplied && !Imply(thread))
        {
            return;
        }

        List<Entry> own = _pairs.FindAll(pair => Key(pair.X) == key || Key(pair.Y) == key);
        HashSet<int> partners = [];
        own.ForEach(pair => partners.Add(Key(pair.X) == key ? Key(pair.Y) : Key(pair.X)));
        partners.Remove(key);

        // An implied partner may be yet to appear.
        Matcher.Expect(thread, _isImplied && own.Count == 0 ? 1 : partners.Count);
        foreach (Entry pair in own)
        {
            if (Find(pair.X) is { } x && Find(pair.Y) is { } y && x.Layout.IsComplex == y.Layout.IsComplex)
            {
                // How many pairs two recordings imply is not known until their ends.
                int sharing = _isImplied && _files > 1 ? MaxImpliedPairs : _pairs.Count;
                Matcher.Connect(x, y, pair.Counter = new(new(x.Layout, pair.X.Channel, x.Codes), new(y.Layout, pair.Y.Channel, y.Codes), sharing));
            }
        }
    }

    public List<PairReport> Reports(CancellationToken cancellationToken)
    {
        // The implied pairs of one thread are in order already, and this sort is stable.
        List<Entry> pairs = _isImplied ? [.. _pairs.OrderBy(pair => pair.X.Thread)] : _pairs;
        return pairs.ConvertAll(pair =>
        {
            cancellationToken.ThrowIfCancellationRequested();
            return Report(pair);
        });
    }

    private static int Key(StreamId id) => id.File * 1024 + id.Thread;

    private static long Unmatched(RecordedThread thread, long samples) => thread.Frames - samples / thread.Layout.SamplesPerFrame;

    private static string Span(RecordedThread thread) => string.Create(
        CultureInfo.InvariantCulture,
        $"{thread.Earliest.Time:yyyy-MM-dd HH:mm:ss} frame {thread.Earliest.FrameNumber} to {thread.Latest.Time:yyyy-MM-dd HH:mm:ss} frame {thread.Latest.FrameNumber}");

    // Adds the pairs that the recordings imply so far, and says whether there can still be any.
    private bool Imply(RecordedThread thread)
    {
        if (_files == 1)
        {
            int streams = _threads.Values.Sum(known => known.Layout.Channels);
            _hasTooMany |= streams > 2;
            if (streams == 2)
            {
                RecordedThread[] both = [.. _threads.Values.OrderBy(known => known.Layout.Thread)];
                _pairs.Add(new(both[0].Stream(0), both[^1].Stream(both[^1].Layout.Channels - 1)));
            }
        }
        else if (!_hasTooMany && Find(thread.Stream(0) with { File = 1 - thread.File }) is { } twin)
        {
            for (int channel = 0; channel < Math.Min(thread.Layout.Channels, twin.Layout.Channels); channel++)
            {
                _pairs.Add(new(thread.Stream(channel) with { File = 0 }, thread.Stream(channel) with { File = 1 }));
            }

            _hasTooMany = _pairs.Count > MaxImpliedPairs;
        }

        if (_hasTooMany)
        {
            _pairs.Clear();
            Matcher.Clear();
        }

        return !_hasTooMany;
    }

    private RecordedThread? Find(StreamId id) => _threads.GetValueOrDefault(Key(id)) is { } thread && id.Channel < thread.Layout.Channels ? thread : null;

    private string Name(StreamId id) => _files == 1 ? $"{id.Thread}:{id.Channel}" : $"{id.File}:{id.Thread}:{id.Channel}";

    private PairReport Report(Entry pair)
    {
        var report = new PairReport(new(pair.X, pair.Y));
        if (Find(pair.X) is not { } x || Find(pair.Y) is not { } y)
        {
            report.Problem = $"Stream {Name(Find(pair.X) is null ? pair.X : pair.Y)} is not in the recording.";
            return report;
        }

        if (pair.Counter is not { } counter)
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
        (report.Counts, report.MeanProduct) = (estimate.CountsByCode(), estimate.MeanProduct);
        report.Problem = estimate.XIsStuck || estimate.YIsStuck
            ? $"Stream {Name(estimate.XIsStuck ? pair.X : pair.Y)} is dead: its output does not change over the matched samples."
            : null;
        if (report.Problem is null)
        {
            estimate.Complete(report);
        }

        return report;
    }

    // A pair, with its counter once both threads have appeared. As a class it uses collection code that is compiled already.
    private sealed class Entry(StreamId x, StreamId y)
    {
        public readonly StreamId X = x, Y = y;
        public PairCounter? Counter;
    }
}
