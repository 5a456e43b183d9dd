namespace CorrelationStats.Recordings;

/// <summary>Finds the stretches of time that the frames of two threads share, and passes them to their pairs.</summary>
/// <remarks>
/// Two threads are partners if some pair has a stream in each. A frame that arrives is matched with the frames of its
/// partners that are waiting. It then waits itself, until each of its samples has met each partner.
/// </remarks>
internal sealed class FrameMatcher(long windowBytes)
{
    private readonly MatchedThread?[] _threads = new MatchedThread?[StreamId.MaxFiles * StreamId.ThreadsPerFile];
    private readonly FrameWindow _window = new(windowBytes);

    /// <summary>Starts to keep a thread's frames until each has met this many other threads.</summary>
    public void Expect(RecordedThread thread, int partners) =>
        _threads[thread.Index] = new(thread.Layout.SamplesPerFrame, partners);

    /// <summary>Sends the samples that two expected threads share, or those of one thread, to a pair.</summary>
    public void Connect(RecordedThread x, RecordedThread y, PairCounter pair)
    {
        Expected(x).LinkTo(Expected(y)).PairsAsX.Add(pair);
        if (x != y)
        {
            Expected(y).LinkTo(Expected(x)).PairsAsY.Add(pair);
        }
    }

    /// <summary>Forgets every thread and frame.</summary>
    public void Clear()
    {
        Array.Clear(_threads);
        _window.Clear();
    }

    /// <summary>How many of a thread's frames were dropped because the window was full.</summary>
    public long DroppedFrames(RecordedThread thread) => Expected(thread).Held.Dropped;

    /// <summary>Matches a frame, and says whether its thread has a partner.</summary>
    public bool Add(RecordedThread thread, in VdifFrame frame)
    {
        if (_threads[thread.Index] is not { } own)
        {
            return false;
        }

        // Samples are numbered from the start of their second.
        int length = own.SamplesPerFrame;
        long second = frame.Header.Second;
        long start = (long)frame.Header.FrameNumber * length;
        long unmatched = (long)own.Partners * length;
        var whole = new SampleRun(frame.Payload, frame.Mask, first: 0);
        foreach (Link link in own.Links)
        {
            if (link.Other == own)
            {
                link.Deliver(whole, whole, length, second, start);
            }
            else
            {
                unmatched -= MatchWithHeld(link, whole, second, start, start + length);
            }
        }

        if (unmatched > 0)
        {
            _window.Hold(own.Held, frame, unmatched);
        }

        return own.Partners > 0;
    }

    private MatchedThread Expected(RecordedThread thread) => _threads[thread.Index]!;

    // Delivers the samples from start up to end that a partner's waiting frames hold too, and returns their number.
    // The partner's frames may have another length, so several of them can overlap this one.
    private int MatchWithHeld(Link link, SampleRun whole, long second, long start, long end)
    {
        int otherLength = link.Other.SamplesPerFrame;
        int matched = 0;
        for (long number = start / otherLength; number < RecordedThread.MaxFramesPerSecond; number++)
        {
            long otherStart = number * otherLength;
            if (otherStart >= end)
            {
                break;
            }

            if (link.Other.Held.ByKey.TryGetValue(RecordedThread.FrameKey(second, number), out HeldFrame? other))
            {
                long from = Math.Max(start, otherStart);
                int shared = (int)(Math.Min(end, otherStart + otherLength) - from);
                SampleRun ownRun = whole.Skip((int)(from - start));
                var otherRun = new SampleRun(other.Payload, other.Mask, (int)(from - otherStart));
                link.Deliver(ownRun, otherRun, shared, second, from);

                matched += shared;
                other.UnmatchedSamples -= shared;
                if (other.UnmatchedSamples == 0)
                {
                    _window.Release(other);
                }
            }
        }

        return matched;
    }

    /// <summary>
    /// A thread that takes part in matching, with its waiting frames and a link to each partner so far.
    /// </summary>
    private sealed class MatchedThread(int samplesPerFrame, int partners)
    {
        public int SamplesPerFrame => samplesPerFrame;

        public int Partners => partners;

        public HeldFrames Held { get; } = new();

        public List<Link> Links { get; } = [];

        public Link LinkTo(MatchedThread other)
        {
            Link? link = Links.Find(known => known.Other == other);
            if (link is null)
            {
                link = new(other);
                Links.Add(link);
            }

            return link;
        }
    }

    /// <summary>The pairs that one thread has with another, or with itself.</summary>
    private sealed class Link(MatchedThread other)
    {
        public MatchedThread Other => other;

        /// <summary>The pairs whose X is in the thread that owns this link.</summary>
        public List<PairCounter> PairsAsX { get; } = [];

        /// <summary>The pairs that are the other way round.</summary>
        public List<PairCounter> PairsAsY { get; } = [];

        public void Deliver(SampleRun ownRun, SampleRun otherRun, int samples, long second, long start)
        {
            foreach (PairCounter pair in PairsAsX)
            {
                pair.Add(ownRun, otherRun, samples, second, start);
            }

            foreach (PairCounter pair in PairsAsY)
            {
                pair.Add(otherRun, ownRun, samples, second, start);
            }
        }
    }
}
