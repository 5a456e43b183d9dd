using System.Runtime.CompilerServices;

namespace CorrelationStats.Recordings;

/// <summary>
/// The state counts of every channel of interleaved payloads. The number of channels is a power of two.
/// </summary>
internal sealed class ChannelCounter
{
    private readonly int _bits;
    private readonly int _channels;
    private readonly int _log2Parts;

    // Indexed by (channel << bits) | code.
    private readonly long[] _counts;

    // Null for eight bits, where one increment a code is less work than a vector operation for each of 255 codes.
    private readonly PositionCounter? _positions;
    private long _bytes;

    public ChannelCounter(int bits, int channels, bool isComplex)
        : this(bits, channels, isComplex, VectorWidth.Best)
    {
    }

    /// <summary>A counter that uses vectors of <paramref name="width"/> bits.</summary>
    public ChannelCounter(int bits, int channels, bool isComplex, int width)
    {
        _bits = bits;
        _channels = channels;
        _log2Parts = isComplex ? 1 : 0;
        _counts = new long[channels << bits];
        _positions = bits < 8 ? new PositionCounter(bits, channels, isComplex, width, _counts) : null;
    }

    /// <summary>Counts a payload of whole samples of all channels.</summary>
    public void Add(ReadOnlySpan<byte> payload)
    {
        int sampleBits = (_bits * _channels) << _log2Parts;
        if (((payload.Length * 8L) & (sampleBits - 1)) != 0)
        {
            throw Require.Invalid(
                nameof(payload),
                $"payload has {payload.Length} bytes, but must hold whole samples of {sampleBits} bits.");
        }

        _bytes += payload.Length;
        if (_positions is null)
        {
            AddBytes(payload);
        }
        else
        {
            _positions.Add(payload);
        }
    }

    /// <summary>The counts so far by stored code, real and imaginary parts together.</summary>
    public long[] Counts(int channel)
    {
        _positions?.Flush();
        long[] counts = _counts.AsSpan(Require.InRange(channel, 0, _channels - 1) << _bits, 1 << _bits).ToArray();

        // Code 0 is what the other codes leave over, since the vector code does not count it.
        long codesInChannel = _bytes * 8 / _bits / _channels;
        counts[0] += codesInChannel - counts.Sum();
        return counts;
    }

    [MethodImpl(ByteLanes.Kernel)]
    private void AddBytes(ReadOnlySpan<byte> payload)
    {
        long[] counts = _counts;

        // A channel's counts start at 256 · channel. The position gains 256 with each real sample or each two parts
        // of a complex one, and the mask both rounds it down and wraps it round after the last channel.
        int step = 256 >> _log2Parts;
        int mask = (_channels - 1) << 8;
        for (int n = 0, position = 0; n < payload.Length; n++, position += step)
        {
            counts[(position & mask) | payload[n]]++;
        }
    }
}
