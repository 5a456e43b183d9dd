namespace CorrelationStats.Recordings;

/// <summary>Takes one channel out of a payload whose channels are interleaved.</summary>
internal static class Interleaved
{
    /// <summary>Packs the values number index + stride·(first + n), for n below count, densely and lowest bits first.</summary>
    public static void Extract(ReadOnlySpan<byte> payload, int bits, int stride, int index, int first, int count, Span<byte> destination)
    {
        destination[..(int)(((long)count * bits + 7) >> 3)].Clear();
        for (long n = 0; n < count; n++)
        {
            destination[(int)((n * bits) >> 3)] |= (byte)(Codes.At(payload, bits, index + (stride * (first + n))) << (int)((n * bits) & 7));
        }
    }
}
