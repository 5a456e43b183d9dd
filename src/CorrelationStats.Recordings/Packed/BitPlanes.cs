using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CorrelationStats.Recordings;

/// <summary>Joint counts of one-bit and two-bit codes.</summary>
/// <remarks>
/// For each set of the bits of a pair, a population count tells in how many pairs all of them are 1.
/// Inclusion and exclusion turns those numbers into the counts of the cells.
/// </remarks>
internal static class BitPlanes<T>
    where T : struct, IByteLanes<T>
{
    private static T OnesInNibble
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => T.Table(Vector128.Create((byte)0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
    }

    /// <summary>Adds the pairs in the first <paramref name="bitCount"/> bits to counts[(xCode &lt;&lt; bits) | yCode].</summary>
    [MethodImpl(ByteLanes.Kernel)]
    public static void Add(ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, int bits, long bitCount, Span<long> counts)
    {
        // A byte of a counter gains up to 8 / bits a vector, and must stay below 256.
        int block = (bits == 1 ? 31 : 63) * T.Count;
        int whole = (int)(bitCount >> 3) & -T.Count;
        for (int start = 0, length; start < whole; start += length)
        {
            length = Math.Min(block, whole - start);
            AddBlock(x.Slice(start, length), y.Slice(start, length), bits, counts);
        }

        int rest = (int)(bitCount - (8L * whole));
        if (rest > 0)
        {
            PaddedVector xEnd = default, yEnd = default;
            xEnd.Fill(x[whole..], rest);
            yEnd.Fill(y[whole..], rest);
            AddBlock(xEnd[..T.Count], yEnd[..T.Count], bits, counts);
            counts[0] -= ((8 * T.Count) - rest) >> (bits - 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddBlock(ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, int bits, Span<long> counts)
    {
        if (bits == 1)
        {
            AddOneBit(ref MemoryMarshal.GetReference(x), ref MemoryMarshal.GetReference(y), x.Length, ref counts[..4][0]);
        }
        else
        {
            AddTwoBit(ref MemoryMarshal.GetReference(x), ref MemoryMarshal.GetReference(y), x.Length, ref counts[..16][0]);
        }
    }

    [MethodImpl(ByteLanes.Kernel)]
    private static void AddOneBit(ref byte x, ref byte y, nint length, ref long counts)
    {
        T ones = OnesInNibble, nibble = T.Bytes(0x0F);
        T inX = default, inY = default, inBoth = default;
        for (nint i = 0; i < length; i += T.Count)
        {
            T a = T.Load(ref x, i), b = T.Load(ref y, i);
            T aLow = a & nibble, aHigh = (a >>> 4) & nibble, bLow = b & nibble, bHigh = (b >>> 4) & nibble;
            inX += T.Lookup(ones, aLow) + T.Lookup(ones, aHigh);
            inY += T.Lookup(ones, bLow) + T.Lookup(ones, bHigh);
            inBoth += T.Lookup(ones, aLow & bLow) + T.Lookup(ones, aHigh & bHigh);
        }

        AddRow(T.Bytes((byte)(length / T.Count * 8)), inY, inX, inBoth, ref counts);
    }

    [MethodImpl(ByteLanes.Kernel)]
    private static void AddTwoBit(ref byte x, ref byte y, nint length, ref long counts)
    {
        T ones = OnesInNibble, nibble = T.Bytes(0x0F), even = T.Bytes(0x55);

        // The hexadecimal digit in a name is the set of bits of (xCode << 2) | yCode that must be 1.
        // Sixteen registers cannot hold them all, and the compiler's own spills cost more than keeping eight in memory.
        T n1 = default, n2 = default, n3 = default, n4 = default, n5 = default, n6 = default, n7 = default;
        InlineArray9<T> room = default;
        ref T n8 = ref Unsafe.AddByteOffset(ref room[0], ByteLanes.ToBoundary(ref Unsafe.As<T, byte>(ref room[0]), T.Count));
        ref T n9 = ref Unsafe.Add(ref n8, 1), nA = ref Unsafe.Add(ref n8, 2), nB = ref Unsafe.Add(ref n8, 3), nC = ref Unsafe.Add(ref n8, 4);
        ref T nD = ref Unsafe.Add(ref n8, 5), nE = ref Unsafe.Add(ref n8, 6), nF = ref Unsafe.Add(ref n8, 7);
        for (nint i = 0; i < length; i += T.Count)
        {
            // The four low bits of a byte's codes go into one nibble, and the four high bits into another.
            T a = T.Load(ref x, i), b = T.Load(ref y, i);
            T x1 = a & even, x2 = (a >>> 1) & even, y1 = b & even, y2 = (b >>> 1) & even;
            x1 = (x1 | (x1 >>> 3)) & nibble;
            x2 = (x2 | (x2 >>> 3)) & nibble;
            y1 = (y1 | (y1 >>> 3)) & nibble;
            y2 = (y2 | (y2 >>> 3)) & nibble;
            T x3 = x1 & x2, y3 = y1 & y2;
            n1 += T.Lookup(ones, y1);
            n2 += T.Lookup(ones, y2);
            n3 += T.Lookup(ones, y3);
            n4 += T.Lookup(ones, x1);
            n5 += T.Lookup(ones, x1 & y1);
            n6 += T.Lookup(ones, x1 & y2);
            n7 += T.Lookup(ones, x1 & y3);
            n8 = T.Lookup(ones, x2) + n8;
            n9 = T.Lookup(ones, x2 & y1) + n9;
            nA = T.Lookup(ones, x2 & y2) + nA;
            nB = T.Lookup(ones, x2 & y3) + nB;
            nC = T.Lookup(ones, x3) + nC;
            nD = T.Lookup(ones, x3 & y1) + nD;
            nE = T.Lookup(ones, x3 & y2) + nE;
            nF = T.Lookup(ones, x3 & y3) + nF;
        }

        T n0 = T.Bytes((byte)(length / T.Count * 4));
        AddRow(n0 - n4 - n8 + nC, n1 - n5 - n9 + nD, n2 - n6 - nA + nE, n3 - n7 - nB + nF, ref counts);
        AddRow(n4 - nC, n5 - nD, n6 - nE, n7 - nF, ref Unsafe.Add(ref counts, 4));
        AddRow(n8 - nC, n9 - nD, nA - nE, nB - nF, ref Unsafe.Add(ref counts, 8));
        AddRow(nC, nD, nE, nF, ref Unsafe.Add(ref counts, 12));
    }

    /// <summary>Adds to the four cells that two bits tell apart, given how often each bit is 1 and how often both are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddRow(T all, T low, T high, T both, ref long cells)
    {
        // No total passes 64 × 255, so four of them share one sum across the vector.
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
