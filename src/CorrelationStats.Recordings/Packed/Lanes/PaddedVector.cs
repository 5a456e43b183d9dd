using System.Runtime.CompilerServices;

namespace CorrelationStats.Recordings;

/// <summary>The end of a stream, filled up with zeros to a whole vector, so that kernels need no scalar twin.</summary>
[InlineArray(ByteLanes.MaxCount)]
internal struct PaddedVector
{
    private byte _first;

    /// <summary>Copies the first <paramref name="bitCount"/> bits of the source into a vector that is still all zeros.</summary>
    public void Fill(ReadOnlySpan<byte> source, int bitCount)
    {
        int whole = bitCount >> 3;
        source[..whole].CopyTo(this);
        if ((bitCount & 7) != 0)
        {
            this[whole] = (byte)(source[whole] & ((1 << (bitCount & 7)) - 1));
        }
    }
}
