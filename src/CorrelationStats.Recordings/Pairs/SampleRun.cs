namespace CorrelationStats.Recordings;

/// <summary>The samples of a frame's payload, from sample number <paramref name="first"/> on.</summary>
internal readonly ref struct SampleRun(ReadOnlySpan<byte> payload, VdifChannelMask mask, int first)
{
    public ReadOnlySpan<byte> Payload { get; } = payload;

    /// <summary>Which channels of the frame hold data.</summary>
    public VdifChannelMask Mask => mask;

    public int First => first;

    public SampleRun Skip(int samples) => new(Payload, mask, first + samples);
}
