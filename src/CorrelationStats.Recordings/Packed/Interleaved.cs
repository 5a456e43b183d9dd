using System.Runtime.CompilerServices;

namespace CorrelationStats.Recordings;

/// <summary>Takes one channel out of a payload whose channels are interleaved.</summary>
internal static class Interleaved
{
    // Past this distance between values, reading only the wanted bytes beats passing over all of them.
    private const int LongestVectorPeriodBits = 256;

    /// <summary>
    /// Packs the values number index + stride·(first + n), for n below count, densely and lowest bits first.
    /// </summary>
    /// <remarks>
    /// The stride is a power of two. The destination needs 64 spare bytes, which may be overwritten; unused bits of the
    /// last byte are zero.
    /// </remarks>
    public static void Extract(
        ReadOnlySpan<byte> payload, int bits, int stride, int index, int first, int count, Span<byte> destination) =>
        Extract(payload, bits, stride, index, first, count, destination, VectorWidth.Best);

    /// <summary>The same, with vectors of <paramref name="width"/> bits.</summary>
    public static void Extract(
        ReadOnlySpan<byte> payload,
        int bits,
        int stride,
        int index,
        int first,
        int count,
        Span<byte> destination,
        int width)
    {
        if (count == 0)
        {
            return;
        }

        long startBit = (index + ((long)stride * first)) * bits;
        long periodBits = (long)stride * bits;
        long endBit = startBit + ((count - 1) * periodBits) + bits;
        if (count < 0 || startBit < 0 || endBit > 8L * payload.Length)
        {
            throw Require.OutOfRange(nameof(count), count, "such that every value lies in the payload");
        }

        long bitCount = (long)count * bits;
        int length = (int)((bitCount + 7) >> 3);
        int shift = (int)(startBit & 7);
        payload = payload[(int)(startBit >> 3)..];
        destination = destination[..(length + ByteLanes.MaxCount)];
        if (stride == 1 && shift == 0)
        {
            payload[..length].CopyTo(destination);
        }
        else if (periodBits > LongestVectorPeriodBits)
        {
            Gather(payload, bits, (int)(periodBits >> 3), shift, count, destination);
        }
        else if (width == 512)
        {
            Decimator<ByteLanes512>.Extract(payload, bits, stride, shift, count, destination);
        }
        else if (width == 256)
        {
            Decimator<ByteLanes256>.Extract(payload, bits, stride, shift, count, destination);
        }
        else
        {
            Decimator<ByteLanes128>.Extract(payload, bits, stride, shift, count, destination);
        }

        int unusedBits = (int)((8L * length) - bitCount);
        destination[length - 1] &= (byte)(0xFF >> unusedBits);
    }

    /// <summary>Packs one code from every <paramref name="step"/> bytes, in scalar code.</summary>
    [MethodImpl(ByteLanes.Kernel)]
    private static void Gather(
        ReadOnlySpan<byte> source, int bits, int step, int shift, int count, Span<byte> destination)
    {
        int mask = (1 << bits) - 1;
        for (int n = 0, written = 0; n < count; written++)
        {
            int packed = 0;
            for (int bit = 0; bit < 8 && n < count; bit += bits, n++)
            {
                packed |= ((source[n * step] >> shift) & mask) << bit;
            }

            destination[written] = (byte)packed;
        }
    }
}
