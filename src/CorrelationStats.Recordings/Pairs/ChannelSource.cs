namespace CorrelationStats.Recordings;

/// <summary>The samples of a payload from one of them on.</summary>
internal readonly ref struct SampleRun(ReadOnlySpan<byte> payload, int first)
{
    public ReadOnlySpan<byte> Payload { get; } = payload;

    public int First => first;

    public SampleRun Skip(int samples) => new(Payload, first + samples);
}

/// <summary>Takes the codes of one channel out of its thread's payloads.</summary>
internal sealed class ChannelSource(VdifHeader layout, int channel, CodeBook codes)
{
    /// <summary>The most samples that are taken at a time.</summary>
    public const int MaxSamples = 1 << 15;

    private const int Slack = 64;

    private readonly int _parts = layout.IsComplex ? 2 : 1, _channels = layout.Channels;
    private readonly byte[][] _buffers = [[], [], []];

    public CodeBook Codes => codes;

    public bool IsComplex => _parts == 2;

    /// <summary>The codes of the real (0) or imaginary (1) part, packed densely at a depth that is no less than their own.</summary>
    public ReadOnlySpan<byte> Take(SampleRun run, int samples, int part, int bits)
    {
        int own = codes.Bits, stride = _channels * _parts;
        if (stride == 1 && bits == own && run.First * own % 8 == 0)
        {
            return run.Payload[(run.First * own / 8)..];
        }

        Span<byte> packed = Buffer(bits == own ? part : 2, samples * own);
        Interleaved.Extract(run.Payload, own, stride, channel * _parts + part, run.First, samples, packed);
        if (bits == own)
        {
            return packed;
        }

        Span<byte> wide = Buffer(part, samples * bits);
        wide[..((samples * bits + 7) / 8)].Clear();
        for (int i = 0; i < samples; i++)
        {
            wide[i * bits / 8] |= (byte)(((packed[i * own / 8] >> (i * own % 8)) & ((1 << own) - 1)) << (i * bits % 8));
        }

        return wide;
    }

    private byte[] Buffer(int which, int bits) =>
        _buffers[which].Length > bits / 8 + Slack ? _buffers[which] : _buffers[which] = new byte[bits / 8 + Slack + 1];
}
