namespace CorrelationStats.Recordings;

/// <summary>One thread of one recording, with the state counts of its channels so far.</summary>
internal sealed class RecordedThread(int file, VdifHeader layout, CodeBook codes)
{
    private readonly ChannelCounter _counter = new(layout.BitsPerSample, layout.Channels, layout.IsComplex);

    public int File => file;

    /// <summary>The first header that was read. Every frame of a thread has the same layout.</summary>
    public VdifHeader Layout { get; } = layout;

    public CodeBook Codes => codes;

    public long Frames { get; private set; }

    /// <summary>The headers of the earliest and of the latest frame.</summary>
    public VdifHeader Earliest { get; private set; } = layout;

    public VdifHeader Latest { get; private set; } = layout;

    public StreamId Stream(int channel) => new(Layout.Thread, channel, file);

    public void Add(in VdifFrame frame)
    {
        _counter.Add(frame.Payload);
        Frames++;
        long time = FrameKey(frame.Header);
        Earliest = time < FrameKey(Earliest) ? frame.Header : Earliest;
        Latest = time > FrameKey(Latest) ? frame.Header : Latest;
    }

    /// <summary>A number that orders the frames of one thread by time.</summary>
    public static long FrameKey(in VdifHeader header) => FrameKey(header.Second, header.FrameNumber);

    public static long FrameKey(long second, long frameNumber) => (second << 24) | frameNumber;

    public StreamReport[] Reports()
    {
        var reports = new StreamReport[Layout.Channels];
        for (int channel = 0; channel < reports.Length; channel++)
        {
            reports[channel] = new(Stream(channel), codes, Layout.IsComplex, _counter.Counts(channel));
        }

        return reports;
    }
}
