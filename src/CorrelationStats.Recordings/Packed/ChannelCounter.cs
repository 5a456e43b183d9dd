namespace CorrelationStats.Recordings;

/// <summary>The state counts of every channel of interleaved payloads.</summary>
internal sealed class ChannelCounter(int bits, int channels, bool isComplex)
{
    private readonly long[] _counts = new long[channels << bits];

    /// <summary>Counts a payload of whole samples of all channels.</summary>
    public void Add(ReadOnlySpan<byte> payload)
    {
        for (long n = 0; n < payload.Length * 8L / bits; n++)
        {
            _counts[(((isComplex ? n >> 1 : n) & (channels - 1)) << bits) + Codes.At(payload, bits, n)]++;
        }
    }

    /// <summary>The counts so far by stored code, real and imaginary parts together.</summary>
    public long[] Counts(int channel) => _counts.AsSpan(channel << bits, 1 << bits).ToArray();
}
