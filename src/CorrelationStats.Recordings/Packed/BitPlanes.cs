using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CorrelationStats.Recordings;

/// <summary>Joint counts of one-bit and two-bit codes, from population counts of their bit planes.</summary>
/// <remarks>
/// <para>
/// A bit plane is one chosen bit of every code. The AND of some planes has a 1 for each pair of samples in which all
/// the chosen bits are 1, so its population count (its number of ones) counts those pairs. With n(S) that count for
/// the set S of bits, inclusion and exclusion gives the pairs in which exactly the bits C are 1:
/// </para>
/// <para>count(C) = Σ (−1)^(|S| − |C|) n(S), summed over the sets S that contain C.</para>
/// <para>
/// This takes a few vector operations for each cell of the table, but each of them covers a whole vector of samples.
/// With 4 or 16 cells that is much less work than an increment for each pair.
/// </para>
/// </remarks>
internal static class BitPlanes<T>
    where T : struct, IByteLanes<T>
{
    // The counts are summed in bytes. A byte gains up to 8 from a vector of one-bit codes and 4 from one of two-bit
    // codes, so a block of this many vectors keeps it below 256.
    private const int OneBitBlockVectors = byte.MaxValue / 8;
    private const int TwoBitBlockVectors = byte.MaxValue / 4;

    /// <summary>The population count of each of the 16 nibbles.</summary>
    private static T OnesInNibble
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => T.Table([0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4]);
    }

    /// <summary>
    /// Adds the pairs in the first <paramref name="bitCount"/> bits to counts[(xCode &lt;&lt; bits) | yCode].
    /// </summary>
    [MethodImpl(ByteLanes.Kernel)]
    public static void Add(ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, int bits, long bitCount, Span<long> counts)
    {
        int blockBytes = (bits == 1 ? OneBitBlockVectors : TwoBitBlockVectors) * T.Count;
        int wholeBytes = ByteLanes.RoundDown((int)(bitCount >> 3), T.Count);
        for (int start = 0, length; start < wholeBytes; start += length)
        {
            length = Math.Min(blockBytes, wholeBytes - start);
            AddBlock(x.Slice(start, length), y.Slice(start, length), bits, counts);
        }

        int bitsLeft = (int)(bitCount - (8L * wholeBytes));
        if (bitsLeft > 0)
        {
            PaddedVector xEnd = default, yEnd = default;
            xEnd.Fill(x[wholeBytes..], bitsLeft);
            yEnd.Fill(y[wholeBytes..], bitsLeft);
            AddBlock(xEnd[..T.Count], yEnd[..T.Count], bits, counts);

            // The padding was counted as pairs of code 0.
            int paddingBits = (8 * T.Count) - bitsLeft;
            counts[0] -= bits == 1 ? paddingBits : paddingBits / 2;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddBlock(ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, int bits, Span<long> counts)
    {
        ref byte xStart = ref MemoryMarshal.GetReference(x);
        ref byte yStart = ref MemoryMarshal.GetReference(y);

        // The kernels write without checking bounds, so the slices check that the table has room.
        if (bits == 1)
        {
            AddOneBit(ref xStart, ref yStart, x.Length, ref counts[..4][0]);
        }
        else
        {
            AddTwoBit(ref xStart, ref yStart, x.Length, ref counts[..16][0]);
        }
    }

    [MethodImpl(ByteLanes.Kernel)]
    private static void AddOneBit(ref byte x, ref byte y, nint length, ref long counts)
    {
        T ones = OnesInNibble;
        T lowNibble = T.Bytes(0x0F);
        T inX = default, inY = default, inBoth = default;
        for (nint i = 0; i < length; i += T.Count)
        {
            T xBytes = T.Load(ref x, i), yBytes = T.Load(ref y, i);
            T xLow = xBytes & lowNibble, xHigh = (xBytes >>> 4) & lowNibble;
            T yLow = yBytes & lowNibble, yHigh = (yBytes >>> 4) & lowNibble;
            inX += T.Lookup(ones, xLow) + T.Lookup(ones, xHigh);
            inY += T.Lookup(ones, yLow) + T.Lookup(ones, yHigh);
            inBoth += T.Lookup(ones, xLow & yLow) + T.Lookup(ones, xHigh & yHigh);
        }

        T all = T.Bytes((byte)(length / T.Count * 8));
        AddFourCells(all, low: inY, high: inX, inBoth, ref counts);
    }

    [MethodImpl(ByteLanes.Kernel)]
    private static void AddTwoBit(ref byte x, ref byte y, nint length, ref long counts)
    {
        T ones = OnesInNibble;
        T lowNibble = T.Bytes(0x0F);
        T evenBits = T.Bytes(0b0101_0101);

        // nXY is n(S) for the bits that are set in the digit X, of x's code, and in the digit Y, of y's code.
        // For example, n21 counts the pairs in which the high bit of x and the low bit of y are both 1.
        T n01 = default, n02 = default, n03 = default;
        T n10 = default, n11 = default, n12 = default, n13 = default;

        // Sixteen registers cannot hold all fifteen sums beside the planes. Keeping eight sums in aligned memory costs
        // less than the compiler's own spills. The ninth vector is the slack for aligning them.
        InlineArray9<T> memory = default;
        int slack = ByteLanes.ToBoundary(ref Unsafe.As<T, byte>(ref memory[0]), T.Count);
        ref T n20 = ref Unsafe.AddByteOffset(ref memory[0], slack);
        ref T n21 = ref Unsafe.Add(ref n20, 1);
        ref T n22 = ref Unsafe.Add(ref n20, 2);
        ref T n23 = ref Unsafe.Add(ref n20, 3);
        ref T n30 = ref Unsafe.Add(ref n20, 4);
        ref T n31 = ref Unsafe.Add(ref n20, 5);
        ref T n32 = ref Unsafe.Add(ref n20, 6);
        ref T n33 = ref Unsafe.Add(ref n20, 7);
        for (nint i = 0; i < length; i += T.Count)
        {
            // x1 is the plane of the low bits, x2 that of the high bits, and x3 their AND; likewise for y.
            T xBytes = T.Load(ref x, i), yBytes = T.Load(ref y, i);
            T x1 = xBytes & evenBits, x2 = (xBytes >>> 1) & evenBits;
            T y1 = yBytes & evenBits, y2 = (yBytes >>> 1) & evenBits;

            // A plane fills bits 0, 2, 4 and 6. Moving the last two to bits 1 and 3 lets one look-up count all four.
            x1 = (x1 | (x1 >>> 3)) & lowNibble;
            x2 = (x2 | (x2 >>> 3)) & lowNibble;
            y1 = (y1 | (y1 >>> 3)) & lowNibble;
            y2 = (y2 | (y2 >>> 3)) & lowNibble;
            T x3 = x1 & x2, y3 = y1 & y2;

            n01 += T.Lookup(ones, y1);
            n02 += T.Lookup(ones, y2);
            n03 += T.Lookup(ones, y3);
            n10 += T.Lookup(ones, x1);
            n11 += T.Lookup(ones, x1 & y1);
            n12 += T.Lookup(ones, x1 & y2);
            n13 += T.Lookup(ones, x1 & y3);

            // With the sum in memory as the second operand, the addition itself can load it.
            n20 = T.Lookup(ones, x2) + n20;
            n21 = T.Lookup(ones, x2 & y1) + n21;
            n22 = T.Lookup(ones, x2 & y2) + n22;
            n23 = T.Lookup(ones, x2 & y3) + n23;
            n30 = T.Lookup(ones, x3) + n30;
            n31 = T.Lookup(ones, x3 & y1) + n31;
            n32 = T.Lookup(ones, x3 & y2) + n32;
            n33 = T.Lookup(ones, x3 & y3) + n33;
        }

        // Inclusion and exclusion over the bits of x gives a row for each code of x. AddFourCells does the same for y.
        T n00 = T.Bytes((byte)(length / T.Count * 4));
        AddFourCells(
            n00 - n10 - n20 + n30, n01 - n11 - n21 + n31, n02 - n12 - n22 + n32, n03 - n13 - n23 + n33, ref counts);
        AddFourCells(n10 - n30, n11 - n31, n12 - n32, n13 - n33, ref Unsafe.Add(ref counts, 4));
        AddFourCells(n20 - n30, n21 - n31, n22 - n32, n23 - n33, ref Unsafe.Add(ref counts, 8));
        AddFourCells(n30, n31, n32, n33, ref Unsafe.Add(ref counts, 12));
    }

    /// <summary>
    /// Adds to the cells 00, 01, 10 and 11 of two bits, given how often each bit is 1 and how often both are.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddFourCells(T all, T low, T high, T both, ref long cells)
    {
        // No total exceeds 64 × 255, which fits in 16 bits. So the four share one slow sum across the vector.
        long totals = T.Total64(T.SumBytes(all - low - high + both)
            | T.ShiftLeft64(T.SumBytes(low - both), 16)
            | T.ShiftLeft64(T.SumBytes(high - both), 32)
            | T.ShiftLeft64(T.SumBytes(both), 48));
        cells += (ushort)totals;
        Unsafe.Add(ref cells, 1) += (ushort)(totals >> 16);
        Unsafe.Add(ref cells, 2) += (ushort)(totals >> 32);
        Unsafe.Add(ref cells, 3) += totals >> 48;
    }
}
