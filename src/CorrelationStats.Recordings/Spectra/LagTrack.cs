namespace CorrelationStats.Recordings;

/// <summary>Lays the frames of one stream, or of a pair, along one axis of time, and sums their lags.</summary>
/// <remarks>
/// Frames come in order of their starts. So when one comes, all samples before it are known, and go to the engine in
/// runs over which neither stream changes frame. The two streams may have frames of different lengths.
/// </remarks>
internal sealed class LagTrack
{
    private readonly LagShape _shape;
    private readonly LagEngine _engine;
    private readonly LagInput _x;
    private readonly LagInput? _y;
    private readonly Func<long> _samplesPerSecond;

    // The time up to which the samples have gone to the engine, and its position on the engine's axis.
    private long _second = long.MinValue;
    private long _sample;
    private long _position;

    // The fewest samples that a second was taken to have, where lags reached across its end.
    private long _shortestSecond = long.MaxValue;
    private MeanLags? _means;

    /// <param name="shape">The lags that are wanted.</param>
    /// <param name="x">The first stream.</param>
    /// <param name="y">The second; null for one alone.</param>
    /// <param name="samplesPerSecond">Gives the length of a second, as far as the recordings have shown it.</param>
    public LagTrack(LagShape shape, LagInput x, LagInput? y, Func<long> samplesPerSecond)
    {
        _shape = shape;
        _engine = new(shape);
        (_x, _y) = (x, y);
        _samplesPerSecond = samplesPerSecond;
    }

    /// <summary>Whether frames came too late to be sorted, so that time had to start again.</summary>
    public bool HasGoneBack { get; private set; }

    /// <summary>Whether seconds were joined at a rate that later frames showed to be too low.</summary>
    public bool HasJoinedSecondsEarly => _shortestSecond < _samplesPerSecond();

    private bool HasFrame => _x.Frame is not null || _y?.Frame is not null;

    /// <summary>Takes a frame of either thread. It must stay intact until that thread's next has been taken.</summary>
    public void Add(SortedFrame frame)
    {
        bool goesBack = (frame.Second, frame.Start).CompareTo((_second, _sample)) < 0;
        SumUpTo(frame.Second == _second && !goesBack ? frame.Start : long.MaxValue);
        HasGoneBack |= goesBack;

        // No lag spans a gap as long as the reach, so a longer one need not be measured.
        _position += goesBack ? _shape.Reach : GapBefore(frame);
        (_second, _sample) = (frame.Second, frame.Start);
        if (_x.Thread == frame.Thread)
        {
            _x.Frame = frame;
        }

        if (_y?.Thread == frame.Thread)
        {
            _y.Frame = frame;
        }
    }

    /// <summary>The mean lags of all the frames. No more may follow.</summary>
    public MeanLags Finish()
    {
        SumUpTo(long.MaxValue);
        return _means ??= _engine.Means();
    }

    private long GapBefore(SortedFrame frame)
    {
        if (frame.Second == _second)
        {
            return Math.Min(frame.Start - _sample, _shape.Reach);
        }

        long samplesPerSecond = Math.Max(_samplesPerSecond(), _sample);
        Int128 gap = ((Int128)frame.Second - _second) * samplesPerSecond + frame.Start - _sample;
        if (gap >= _shape.Reach)
        {
            return _shape.Reach;
        }

        _shortestSecond = Math.Min(_shortestSecond, samplesPerSecond);
        return (long)gap;
    }

    private void SumUpTo(long limit)
    {
        while (HasFrame && _sample < limit)
        {
            long end = Math.Min(limit, Math.Min(_x.End, _y?.End ?? long.MaxValue));
            int samples = (int)(end - _sample);
            CodeRun x = _x.From(_sample);
            CodeRun y = _y is null ? default : _y.From(_sample);
            if (!x.IsMissing || !y.IsMissing)
            {
                _engine.Add(_position, samples, x, _x.Values, y, _y?.Values);
            }

            _position += samples;
            _sample = end;
            _x.DropFrameIfEndedBy(end);
            _y?.DropFrameIfEndedBy(end);
        }
    }
}
