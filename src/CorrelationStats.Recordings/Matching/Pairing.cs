namespace CorrelationStats.Recordings;

/// <summary>Two streams to correlate, with their counter once both have appeared.</summary>
/// <remarks>It is a class, so that its lists run on code that the runtime has compiled already.</remarks>
internal sealed class PlannedPair(StreamId x, StreamId y)
{
    public StreamId X => x;

    public StreamId Y => y;

    /// <summary>Null while a stream is absent, or if one is real and the other complex.</summary>
    public PairCounter? Counter { get; set; }
}

/// <summary>Decides, as threads appear, which streams are correlated, and connects them to the matcher.</summary>
/// <remarks>
/// If the user names no pairs, the recordings imply them: one recording of just two streams pairs those, and two
/// recordings pair each stream that both have.
/// </remarks>
internal sealed class Pairing
{
    // Each pair costs time and memory, which a user who asked for none should not pay without bound.
    private const int MaxImpliedPairs = 64;

    private readonly int _files;
    private readonly bool _arePairsImplied;
    private readonly FrameMatcher _matcher;
    private readonly List<PlannedPair> _pairs = [];
    private readonly Dictionary<int, RecordedThread> _threadsByIndex = [];
    private bool _impliesTooMany;

    public Pairing(IReadOnlyList<StreamPair> pairs, int files, FrameMatcher matcher)
    {
        _files = files;
        _arePairsImplied = pairs.Count == 0;
        _matcher = matcher;
        for (int i = 0; i < pairs.Count; i++)
        {
            _pairs.Add(new(Checked(pairs[i].X), Checked(pairs[i].Y)));
        }

        StreamId Checked(StreamId id)
        {
            if (id.File < 0 || id.File >= files || id.Thread is < 0 or >= StreamId.ThreadsPerFile || id.Channel < 0)
            {
                FormattableString stream = $"file {id.File}, thread {id.Thread}, channel {id.Channel}";
                FormattableString limits =
                    $"files are in [0, {files - 1}], threads in [0, 1023] and channels at least 0";
                throw Require.Invalid(nameof(pairs), $"Pairs names {stream}, but {limits}.");
            }

            return id;
        }
    }

    /// <summary>The pairs as they were asked for, or else in the order of their streams.</summary>
    /// <remarks>The implied pairs of one thread are in order of channel already, and the sort is stable.</remarks>
    public List<PlannedPair> Pairs => _arePairsImplied ? [.. _pairs.OrderBy(pair => pair.X.Thread)] : _pairs;

    /// <summary>The thread that holds a stream; null if no such stream has appeared.</summary>
    public RecordedThread? ThreadOf(StreamId id)
    {
        RecordedThread? thread = _threadsByIndex.GetValueOrDefault(id.ThreadIndex);
        return id.Channel < thread?.Layout.Channels ? thread : null;
    }

    /// <summary>Whether a thread is in a pair that was asked for, or no pair was.</summary>
    public bool MayUse(RecordedThread thread) => _arePairsImplied || _pairs.Exists(pair => Involves(pair, thread));

    /// <summary>Takes note of a thread before its first frame is matched.</summary>
    public void AddThread(RecordedThread thread)
    {
        _threadsByIndex[thread.Index] = thread;
        if (_arePairsImplied)
        {
            UpdateImpliedPairs(thread);
        }

        if (_impliesTooMany)
        {
            _pairs.Clear();
            _matcher.Clear();
            return;
        }

        List<PlannedPair> own = _pairs.FindAll(pair => Involves(pair, thread));

        // A thread with no implied pair keeps its frames, since its partner may be yet to appear.
        _matcher.Expect(thread, _arePairsImplied && own.Count == 0 ? 1 : CountPartners(thread, own));
        own.ForEach(ConnectIfComplete);
    }

    private static bool Involves(PlannedPair pair, RecordedThread thread) =>
        pair.X.ThreadIndex == thread.Index || pair.Y.ThreadIndex == thread.Index;

    private static int CountPartners(RecordedThread thread, List<PlannedPair> pairs)
    {
        HashSet<int> partners = [];
        foreach (PlannedPair pair in pairs)
        {
            partners.Add(pair.X.ThreadIndex);
            partners.Add(pair.Y.ThreadIndex);
        }

        partners.Remove(thread.Index);
        return partners.Count;
    }

    private void ConnectIfComplete(PlannedPair pair)
    {
        if (ThreadOf(pair.X) is { } x && ThreadOf(pair.Y) is { } y && x.Layout.IsComplex == y.Layout.IsComplex)
        {
            // How many pairs two recordings imply is not known until their ends.
            int pairsSharingMemory = _arePairsImplied && _files > 1 ? MaxImpliedPairs : _pairs.Count;
            var xSource = new ChannelSource(x.Layout, pair.X.Channel, x.Codes);
            var ySource = new ChannelSource(y.Layout, pair.Y.Channel, y.Codes);
            pair.Counter = new(xSource, ySource, pairsSharingMemory);
            _matcher.Connect(x, y, pair.Counter);
        }
    }

    private void UpdateImpliedPairs(RecordedThread thread)
    {
        if (_files == 1)
        {
            PairTheOnlyTwoStreams();
        }
        else if (!_impliesTooMany)
        {
            PairWithOtherFile(thread);
        }
    }

    // The two streams are either the channels of one thread, or two threads of one channel each.
    private void PairTheOnlyTwoStreams()
    {
        int streams = _threadsByIndex.Values.Sum(known => known.Layout.Channels);
        _impliesTooMany = streams > 2;
        if (streams == 2)
        {
            RecordedThread[] threads = [.. _threadsByIndex.Values.OrderBy(known => known.Layout.Thread)];
            RecordedThread last = threads[^1];
            _pairs.Add(new(threads[0].Stream(0), last.Stream(last.Layout.Channels - 1)));
        }
    }

    private void PairWithOtherFile(RecordedThread thread)
    {
        int number = thread.Layout.Thread;
        if (ThreadOf(new(number, Channel: 0, File: 1 - thread.File)) is not { } other)
        {
            return;
        }

        int sharedChannels = Math.Min(thread.Layout.Channels, other.Layout.Channels);
        for (int channel = 0; channel < sharedChannels; channel++)
        {
            _pairs.Add(new(new(number, channel, File: 0), new(number, channel, File: 1)));
        }

        _impliesTooMany = _pairs.Count > MaxImpliedPairs;
    }
}
