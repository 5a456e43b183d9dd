namespace CorrelationStats.Recordings;

/// <summary>Gathers the lags of the pairs of a pass, or of every stream if it has no pairs.</summary>
/// <remarks>
/// Which pairs a recording implies depends on all its threads. So tracks are made only when frames leave the sorter, by
/// when those have nearly always appeared. A thread that appears later adds tracks, and the earlier ones go on.
/// </remarks>
internal sealed class LagCollector(int channels, Pairing pairing, VdifReader[] readers, long windowBytes)
{
    /// <summary>The limit on the memory of all tracks and their results.</summary>
    public const long MaxBytes = 1L << 30;

    // The mean lags, their counts and the estimate of one signal take less than this for each channel.
    private const int ResultBytesPerChannel = 160;

    private readonly FrameSorter _sorter = new(windowBytes);
    private readonly Dictionary<RecordedThread, Feed> _feeds = [];
    private readonly Dictionary<CodeBook, CodeValues> _values = [];
    private readonly Dictionary<StreamPair, LagTrack> _trackOfPair = [];
    private readonly Dictionary<StreamId, (LagTrack Track, bool IsY)> _firstTrackOfStream = [];
    private bool _hasNewThread;
    private long _bytes;

    /// <summary>Takes note of a thread that the pairing knows already.</summary>
    public void AddThread(RecordedThread thread)
    {
        if (pairing.MayUse(thread))
        {
            _feeds[thread] = new();
            _hasNewThread = true;
        }
    }

    /// <summary>Takes a frame, and says whether its thread is of use.</summary>
    public bool Add(RecordedThread thread, in VdifFrame frame)
    {
        if (!_feeds.ContainsKey(thread))
        {
            return false;
        }

        _sorter.Add(thread, frame);
        while (_sorter.IsFull)
        {
            PassOnFrame();
        }

        return true;
    }

    /// <summary>Sums the frames that still wait, once the recordings have ended.</summary>
    public void Finish(CancellationToken cancellationToken)
    {
        while (!_sorter.IsEmpty)
        {
            cancellationToken.ThrowIfCancellationRequested();
            PassOnFrame();
        }
    }

    /// <summary>The track of a pair whose streams both appeared, and are both real or both complex.</summary>
    public LagTrack TrackOf(StreamPair pair) => _trackOfPair[pair];

    /// <summary>The track that has had a stream for longest, and which of its inputs that is.</summary>
    public (LagTrack Track, bool IsY) TrackOf(StreamId stream) => _firstTrackOfStream[stream];

    private static long BytesOf(LagShape shape) =>
        LagEngine.BytesNeeded(shape) + (long)ResultBytesPerChannel * shape.Channels * shape.Signals;

    private void PassOnFrame()
    {
        if (_hasNewThread)
        {
            AddTracks();
            _hasNewThread = false;
        }

        SortedFrame frame = _sorter.Take();
        Feed feed = _feeds[frame.Thread];
        foreach (LagTrack track in feed.Tracks)
        {
            track.Add(frame);
        }

        if (feed.LatestFrame is { } finished)
        {
            _sorter.Recycle(finished);
        }

        feed.LatestFrame = frame;
    }

    private void AddTracks()
    {
        List<(StreamId X, StreamId? Y)> wanted = MissingTracks();
        _bytes += wanted.Sum(streams => BytesOf(ShapeOf(streams.X, streams.Y)));
        if (_bytes > MaxBytes)
        {
            string kind = pairing.Pairs.Count > 0 ? "pairs" : "streams";
            FormattableString need = $"the spectra of {wanted.Count} {kind} would then need {(_bytes >> 20) + 1} MB";
            FormattableString limit = $"The limit is {MaxBytes >> 20} MB: ask for fewer channels, or name fewer pairs";
            throw Require.Invalid(nameof(channels), $"channels is {channels}, but {need}. {limit}.");
        }

        foreach ((StreamId x, StreamId? y) in wanted)
        {
            AddTrack(x, y);
        }
    }

    private List<(StreamId X, StreamId? Y)> MissingTracks()
    {
        List<PlannedPair> pairs = pairing.Pairs;
        StreamPair[] complete =
            [.. pairs.Where(pair => pair.Counter is not null).Select(pair => new StreamPair(pair.X, pair.Y))];

        // A stream whose partner has yet to appear starts alone.
        IEnumerable<StreamId> alone = pairs.Count > 0
            ? pairs.Where(pair => !HasAppeared(pair.X) || !HasAppeared(pair.Y))
                .SelectMany(pair => new[] { pair.X, pair.Y })
                .Where(HasAppeared)
            : _feeds.Keys.SelectMany(thread => Enumerable.Range(0, thread.Layout.Channels).Select(thread.Stream));
        IEnumerable<StreamId> served =
            _firstTrackOfStream.Keys.Concat(complete.SelectMany(pair => new[] { pair.X, pair.Y }));
        return
        [
            .. complete.Except(_trackOfPair.Keys).Select(pair => (pair.X, (StreamId?)pair.Y)),
            .. alone.Except(served).Select(stream => (stream, (StreamId?)null)),
        ];

        bool HasAppeared(StreamId stream) => pairing.ThreadOf(stream) is not null;
    }

    private void AddTrack(StreamId xStream, StreamId? yStream)
    {
        LagInput x = InputOf(xStream);
        LagInput? y = yStream is null ? null : InputOf(yStream.Value);
        RecordedThread other = (y ?? x).Thread;
        var track = new LagTrack(ShapeOf(xStream, yStream), x, y, () => SamplesPerSecond(x.Thread, other));
        _feeds[x.Thread].Tracks.Add(track);
        if (other != x.Thread)
        {
            _feeds[other].Tracks.Add(track);
        }

        _firstTrackOfStream.TryAdd(xStream, (track, IsY: false));
        if (yStream is { } second)
        {
            _firstTrackOfStream.TryAdd(second, (track, IsY: true));
            _trackOfPair[new(xStream, second)] = track;
        }
    }

    private LagShape ShapeOf(StreamId x, StreamId? y) =>
        new(channels, pairing.ThreadOf(x)!.Layout.IsComplex, IsPair: y is not null);

    private LagInput InputOf(StreamId stream)
    {
        RecordedThread thread = pairing.ThreadOf(stream)!;
        CodeBook codes = thread.Codes;
        if (!_values.TryGetValue(codes, out CodeValues? values))
        {
            _values[codes] = values = new(codes.ByCode(codes.Weights));
        }

        return new(thread, stream.Channel, values);
    }

    // Losses can only make a thread's rate seem too low, so the higher of the two holds.
    private long SamplesPerSecond(RecordedThread x, RecordedThread y)
    {
        // One given frame rate cannot be right for two lengths of frame.
        bool useGivenRate = x.Layout.SamplesPerFrame == y.Layout.SamplesPerFrame;
        return Math.Max(Of(x), Of(y));

        long Of(RecordedThread thread) =>
            (long)readers[thread.File].FramesPerSecondSoFar(thread.Layout.Thread, useGivenRate)
            * thread.Layout.SamplesPerFrame;
    }

    /// <summary>The tracks that take a thread's frames, and the frame that they may still be reading.</summary>
    private sealed class Feed
    {
        public List<LagTrack> Tracks { get; } = [];

        public SortedFrame? LatestFrame { get; set; }
    }
}
