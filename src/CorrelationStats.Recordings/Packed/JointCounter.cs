using System.Runtime.CompilerServices;

namespace CorrelationStats.Recordings;

/// <summary>Counts the pairs of codes in two packed streams, without allocating.</summary>
internal static class JointCounter
{
    /// <summary>Adds the first <paramref name="values"/> pairs to counts[(xCode &lt;&lt; bits) | yCode].</summary>
    public static void Add(ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, int bits, int values, Span<long> counts) =>
        Add(x, y, bits, values, counts, VectorWidth.Best);

    /// <summary>The same, with vectors of <paramref name="width"/> bits.</summary>
    public static void Add(
        ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, int bits, long values, Span<long> counts, int width)
    {
        long bitCount = values * bits;
        if (bits == 8)
        {
            AddBytes(x[..(int)values], y[..(int)values], counts);
        }
        else if (bits == 4)
        {
            AddNibbles(x, y, values, counts);
        }
        else if (width == 512)
        {
            BitPlanes<ByteLanes512>.Add(x, y, bits, bitCount, counts);
        }
        else if (width == 256)
        {
            BitPlanes<ByteLanes256>.Add(x, y, bits, bitCount, counts);
        }
        else
        {
            BitPlanes<ByteLanes128>.Add(x, y, bits, bitCount, counts);
        }
    }

    // With 256 cells or more, one increment a pair is less work than a vector operation a cell.
    [MethodImpl(ByteLanes.Kernel)]
    private static void AddNibbles(ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, long values, Span<long> counts)
    {
        if ((values & 1) != 0)
        {
            counts[(Codes.At(x, 4, values - 1) << 4) | Codes.At(y, 4, values - 1)]++;
        }

        x = x[..(int)(values >> 1)];
        y = y[..x.Length];
        counts = counts[..256];
        for (int n = 0; n < x.Length; n++)
        {
            // The pair of the low nibbles, then that of the high nibbles. The casts spare the checks of bounds.
            int xByte = x[n], yByte = y[n];
            counts[(byte)((xByte << 4) | (yByte & 0x0F))]++;
            counts[(byte)((xByte & 0xF0) | (yByte >> 4))]++;
        }
    }

    [MethodImpl(ByteLanes.Kernel)]
    private static void AddBytes(ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, Span<long> counts)
    {
        for (int n = 0; n < x.Length; n++)
        {
            counts[(x[n] << 8) | y[n]]++;
        }
    }
}
