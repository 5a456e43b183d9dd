namespace CorrelationStats.Recordings;

/// <summary>Takes the codes of one channel out of its thread's payloads.</summary>
/// <remarks>For each instant, a payload holds every channel in turn, each with its real part first.</remarks>
internal sealed class ChannelSource(VdifHeader layout, int channel, CodeBook codes)
{
    /// <summary>
    /// The most samples that are taken at a time, which keeps the buffers small enough for the cache.
    /// </summary>
    public const int MaxSamples = 1 << 15;

    public const int RealPart = 0;
    public const int ImaginaryPart = 1;

    // A buffer has room for one more of the widest vectors than its codes need.
    private const int SpareBytes = 64;

    // Each part has a buffer of its own. This third one holds codes that are yet to be widened.
    private const int NarrowBuffer = 2;

    private readonly int _parts = layout.IsComplex ? 2 : 1;
    private readonly int _channels = layout.Channels;
    private readonly byte[][] _buffers = [[], [], []];

    public CodeBook Codes => codes;

    public bool IsComplex => _parts == 2;

    /// <summary>Whether the run's frame holds filler in place of this channel.</summary>
    public bool IsMaskedIn(in SampleRun run) => run.Mask.MaskedChannels > 0 && !run.Mask.HasData(channel);

    /// <summary>The codes of one part, densely packed. They last until that part is taken again.</summary>
    /// <param name="run">Where the samples start.</param>
    /// <param name="samples">How many to take.</param>
    /// <param name="part"><see cref="RealPart"/> or <see cref="ImaginaryPart"/>.</param>
    /// <param name="bits">The depth at which to pack them, which is no less than their own.</param>
    public ReadOnlySpan<byte> Take(SampleRun run, int samples, int part, int bits)
    {
        int ownBits = codes.Bits;
        int stride = _channels * _parts;
        bool needsWidening = bits != ownBits;

        // A lone real channel that starts on a whole byte is packed as wanted already.
        if (stride == 1 && !needsWidening && run.First * ownBits % 8 == 0)
        {
            return run.Payload[(run.First * ownBits / 8)..];
        }

        Span<byte> packed = Buffer(needsWidening ? NarrowBuffer : part, samples * ownBits);
        Interleaved.Extract(run.Payload, ownBits, stride, channel * _parts + part, run.First, samples, packed);
        if (!needsWidening)
        {
            return packed;
        }

        Span<byte> wide = Buffer(part, samples * bits);
        Widen(packed, ownBits, wide, bits, samples);
        return wide;
    }

    // Each code keeps its value, and gets zeros for its new high bits.
    private static void Widen(ReadOnlySpan<byte> narrow, int narrowBits, Span<byte> wide, int wideBits, int samples)
    {
        wide[..((samples * wideBits + 7) / 8)].Clear();
        int mask = (1 << narrowBits) - 1;
        for (int i = 0; i < samples; i++)
        {
            int from = i * narrowBits;
            int to = i * wideBits;
            int code = (narrow[from / 8] >> (from % 8)) & mask;
            wide[to / 8] |= (byte)(code << (to % 8));
        }
    }

    private byte[] Buffer(int index, int totalBits)
    {
        int bytes = totalBits / 8 + 1 + SpareBytes;
        if (_buffers[index].Length < bytes)
        {
            _buffers[index] = new byte[bytes];
        }

        return _buffers[index];
    }
}
