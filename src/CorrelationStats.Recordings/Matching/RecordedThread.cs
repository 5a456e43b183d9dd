namespace CorrelationStats.Recordings;

/// <summary>One thread of one recording, with the state counts of its channels so far.</summary>
internal sealed class RecordedThread(int file, VdifHeader layout, CodeBook codes)
{
    /// <summary>A VDIF header has 24 bits for the number of a frame within its second.</summary>
    public const int MaxFramesPerSecond = 1 << 24;

    private readonly MaskedCounter _counter = new(layout);

    public int File => file;

    /// <summary>The <see cref="StreamId.ThreadIndex"/> of its streams.</summary>
    public int Index { get; } = new StreamId(layout.Thread, Channel: 0, file).ThreadIndex;

    /// <summary>The first header that was read. Every frame of a thread has the same layout.</summary>
    public VdifHeader Layout { get; } = layout;

    public CodeBook Codes => codes;

    public long Frames { get; private set; }

    /// <summary>The header of the frame with the earliest time.</summary>
    public VdifHeader Earliest { get; private set; } = layout;

    /// <summary>The header of the frame with the latest time.</summary>
    public VdifHeader Latest { get; private set; } = layout;

    public StreamId Stream(int channel) => new(Layout.Thread, channel, file);

    public void Add(in VdifFrame frame)
    {
        _counter.Add(frame.Payload, frame.Mask);
        Frames++;
        long time = FrameKey(frame.Header);
        if (time < FrameKey(Earliest))
        {
            Earliest = frame.Header;
        }

        if (time > FrameKey(Latest))
        {
            Latest = frame.Header;
        }
    }

    /// <summary>A number that orders the frames of one thread by time.</summary>
    public static long FrameKey(in VdifHeader header) => FrameKey(header.Second, header.FrameNumber);

    public static long FrameKey(long second, long frameNumber) => second * MaxFramesPerSecond + frameNumber;

    public StreamReport[] Reports()
    {
        var reports = new StreamReport[Layout.Channels];
        for (int channel = 0; channel < reports.Length; channel++)
        {
            reports[channel] = new(Stream(channel), codes, Layout.IsComplex, _counter.Counts(channel))
            {
                MaskedSamples = _counter.MaskedSamples(channel),
            };
        }

        return reports;
    }
}
