namespace CorrelationStats.Recordings;

/// <summary>Holds frames until their partners arrive, and passes each stretch of time that two frames share to the pairs of their threads.</summary>
internal sealed class FrameMatcher(long windowBytes)
{
    // What a waiting frame costs beside its payload: its record, its array's header and its place in a dictionary.
    private const int Overhead = 112;

    private readonly Waiting?[] _byNumber = new Waiting?[2048];
    private Held? _oldest, _newest, _spare;
    private long _bytes;

    /// <summary>Starts to keep a thread's frames until each has met this many other threads.</summary>
    public void Expect(RecordedThread thread, int partners) => _byNumber[Number(thread)] = new(thread, partners);

    /// <summary>Sends the samples that two expected threads share, or those of one thread, to a pair.</summary>
    public void Connect(RecordedThread x, RecordedThread y, PairCounter pair)
    {
        Expected(x).LinkTo(Expected(y)).AsX.Add(pair);
        if (x != y)
        {
            Expected(y).LinkTo(Expected(x)).AsY.Add(pair);
        }
    }

    /// <summary>Forgets every thread and frame.</summary>
    public void Clear()
    {
        Array.Clear(_byNumber);
        (_oldest, _newest, _bytes) = (null, null, 0);
    }

    /// <summary>How many of a thread's frames were given up because the window was full.</summary>
    public long GivenUp(RecordedThread thread) => Expected(thread).GivenUp;

    /// <summary>Matches a frame, and says whether its thread has a partner in another.</summary>
    public bool Add(RecordedThread thread, in VdifFrame frame)
    {
        if (_byNumber[Number(thread)] is not { } waiting)
        {
            return false;
        }

        int length = frame.Header.SamplesPerFrame;
        long second = frame.Header.Second, start = (long)frame.Header.FrameNumber * length, unmatched = (long)waiting.Partners * length;
        foreach (Link link in waiting.Links)
        {
            if (link.Other == waiting)
            {
                link.Deliver(new(frame.Payload, 0), new(frame.Payload, 0), length, second, start);
                continue;
            }

            int otherLength = link.Other.Thread.Layout.SamplesPerFrame;
            for (long number = start / otherLength; number * otherLength < start + length && number < 1 << 24; number++)
            {
                if (link.Other.Frames.TryGetValue(RecordedThread.FrameKey(second, number), out Held? other))
                {
                    long from = Math.Max(start, number * otherLength);
                    int shared = (int)(Math.Min(start + length, (number + 1) * otherLength) - from);
                    link.Deliver(new(frame.Payload, (int)(from - start)), new(other.Payload, (int)(from - number * otherLength)), shared, second, from);
                    unmatched -= shared;
                    if ((other.Unmatched -= shared) == 0)
                    {
                        Release(other);
                    }
                }
            }
        }

        if (unmatched > 0)
        {
            Hold(waiting, frame, unmatched);
        }

        return waiting.Partners > 0;
    }

    private static int Number(RecordedThread thread) => thread.File * 1024 + thread.Layout.Thread;

    private Waiting Expected(RecordedThread thread) => _byNumber[Number(thread)]!;

    private void Hold(Waiting waiting, in VdifFrame frame, long unmatched)
    {
        long key = RecordedThread.FrameKey(frame.Header);
        if (waiting.Frames.ContainsKey(key))
        {
            return;
        }

        while (_oldest is not null && _bytes + frame.Payload.Length + Overhead > windowBytes)
        {
            _oldest.Owner.GivenUp++;
            Release(_oldest);
        }

        // The frame released last is still in the cache. Spares of another length are let go, so that they cannot pile up.
        while (_spare is not null && _spare.Payload.Length != frame.Payload.Length)
        {
            _spare = _spare.Newer;
        }

        Held held = _spare ?? new(new byte[frame.Payload.Length], waiting);
        _spare = held.Newer;
        frame.Payload.CopyTo(held.Payload);
        (held.Owner, held.Key, held.Unmatched, held.Older, held.Newer) = (waiting, key, unmatched, _newest, null);
        (_newest is null ? ref _oldest : ref _newest.Newer) = held;
        _newest = waiting.Frames[key] = held;
        _bytes += held.Payload.Length + Overhead;
    }

    private void Release(Held held)
    {
        held.Owner.Frames.Remove(held.Key);
        (held.Older is null ? ref _oldest : ref held.Older.Newer) = held.Newer;
        (held.Newer is null ? ref _newest : ref held.Newer.Older) = held.Older;
        (held.Older, held.Newer, _spare) = (null, _spare, held);
        _bytes -= held.Payload.Length + Overhead;
    }

    // A frame in the queue of arrival, or a spare.
    private sealed class Held(byte[] payload, Waiting owner)
    {
        public readonly byte[] Payload = payload;
        public Waiting Owner = owner;
        public long Key, Unmatched;
        public Held? Older, Newer;
    }

    private sealed class Waiting(RecordedThread thread, int partners)
    {
        public RecordedThread Thread => thread;

        public int Partners => partners;

        public Dictionary<long, Held> Frames { get; } = [];

        public List<Link> Links { get; } = [];

        public long GivenUp { get; set; }

        public Link LinkTo(Waiting other)
        {
            if (Links.Find(link => link.Other == other) is not { } found)
            {
                Links.Add(found = new(other, [], []));
            }

            return found;
        }
    }

    // The pairs in which the owner's thread is X and the other Y, and those that are the other way round.
    private sealed record Link(Waiting Other, List<PairCounter> AsX, List<PairCounter> AsY)
    {
        public void Deliver(SampleRun own, SampleRun other, int samples, long second, long start)
        {
            foreach (PairCounter pair in AsX)
            {
                pair.Add(own, other, samples, second, start);
            }

            foreach (PairCounter pair in AsY)
            {
                pair.Add(other, own, samples, second, start);
            }
        }
    }
}
