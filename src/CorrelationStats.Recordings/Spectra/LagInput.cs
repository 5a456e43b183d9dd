namespace CorrelationStats.Recordings;

/// <summary>One stream as the input of a <see cref="LagTrack"/>, with the latest frame of its thread.</summary>
internal sealed class LagInput(RecordedThread thread, int channel, CodeValues values)
{
    public RecordedThread Thread => thread;

    public CodeValues Values => values;

    /// <summary>The frame that holds the track's next sample; null if this stream lacks that sample.</summary>
    public SortedFrame? Frame { get; set; }

    /// <summary>The sample of the second at which its frame ends; the largest number if there is no frame.</summary>
    public long End => Frame?.End ?? long.MaxValue;

    /// <summary>The stream's codes from a sample of the second on. Lost and masked ones are missing.</summary>
    public CodeRun From(long sample)
    {
        if (Frame is not { } frame || !frame.Mask.HasData(channel))
        {
            return default;
        }

        int parts = thread.Layout.IsComplex ? 2 : 1;
        int stride = thread.Layout.Channels * parts;
        return new(frame.Payload, first: (sample - frame.Start) * stride + channel * parts, stride);
    }

    public void DropFrameIfEndedBy(long sample)
    {
        if (End <= sample)
        {
            Frame = null;
        }
    }
}
