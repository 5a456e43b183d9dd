namespace CorrelationStats.Recordings;

/// <summary>The samples of a frame's payload, from sample number <paramref name="first"/> on.</summary>
internal readonly ref struct SampleRun(ReadOnlySpan<byte> payload, int first)
{
    public ReadOnlySpan<byte> Payload { get; } = payload;

    public int First => first;

    public SampleRun Skip(int samples) => new(Payload, first + samples);
}
