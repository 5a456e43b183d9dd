using System.Runtime.CompilerServices;

namespace CorrelationStats.Recordings;

/// <summary>
/// The end of a stream, filled up with zeros to a whole vector, so that a kernel needs no scalar loop for it.
/// </summary>
[InlineArray(ByteLanes.MaxCount)]
internal struct PaddedVector
{
    private byte _first;

    /// <summary>
    /// Copies the first <paramref name="bitCount"/> bits of the source into a vector that is still all zeros.
    /// </summary>
    public void Fill(ReadOnlySpan<byte> source, int bitCount)
    {
        int wholeBytes = bitCount >> 3;
        int bitsLeft = bitCount & 7;
        source[..wholeBytes].CopyTo(this);
        if (bitsLeft != 0)
        {
            this[wholeBytes] = (byte)(source[wholeBytes] & ((1 << bitsLeft) - 1));
        }
    }
}
