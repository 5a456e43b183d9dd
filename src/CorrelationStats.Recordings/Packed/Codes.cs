using System.Runtime.CompilerServices;

namespace CorrelationStats.Recordings;

/// <summary>The layout of packed codes: 1, 2, 4 or 8 bits each, the earliest in the lowest bits of a byte.</summary>
internal static class Codes
{
    /// <summary>The code of value number <paramref name="index"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int At(ReadOnlySpan<byte> packed, int bits, long index)
    {
        long bit = index * bits;
        return (packed[(int)(bit >> 3)] >> (int)(bit & 7)) & ((1 << bits) - 1);
    }
}
