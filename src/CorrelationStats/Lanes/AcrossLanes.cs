using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CorrelationStats;

/// <summary>Operations that combine the lanes of a stored row, which <see cref="ILanes{T}"/> never does.</summary>
/// <remarks>They use 128-bit vectors on every processor, so their order of operations is always the same.</remarks>
internal static class AcrossLanes
{
    /// <summary>Adds floats in double precision: the even lanes, the odd lanes, and then those two sums.</summary>
    /// <param name="row">A multiple of four floats.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SumAsDoubles(ReadOnlySpan<float> row)
    {
        Vector128<double> sum = Vector128<double>.Zero;
        for (int lane = 0; lane < row.Length; lane += Vector128<float>.Count)
        {
            Vector128<float> four = Vector128.Create(row[lane..]);
            sum += Vector128.WidenLower(four) + Vector128.WidenUpper(four);
        }

        return sum[0] + sum[1];
    }

    /// <summary>Adds integers, whose sum must fit 32 bits.</summary>
    /// <param name="row">A multiple of four integers.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Sum(ReadOnlySpan<int> row)
    {
        Vector128<int> sum = Vector128<int>.Zero;
        foreach (Vector128<int> four in MemoryMarshal.Cast<int, Vector128<int>>(row))
        {
            sum += four;
        }

        return Vector128.Sum(sum);
    }

    /// <summary>Exchanges the rows and columns of 16 by 16 consecutive floats, without a bounds check.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void TransposeTile(ref float tile)
    {
        // The two corners off the diagonal change places, so one waits in a spare square.
        const int Row = 2 * EightFloats.Count;
        ref float upperRight = ref Unsafe.Add(ref tile, EightFloats.Count);
        ref float lowerLeft = ref Unsafe.Add(ref tile, EightFloats.Count * Row);
        ref float lowerRight = ref Unsafe.Add(ref lowerLeft, EightFloats.Count);
        Unsafe.SkipInit(out Square spare);
        TransposeSquare(ref tile, ref tile, Row);
        TransposeSquare(ref upperRight, ref spare[0], EightFloats.Count);
        TransposeSquare(ref lowerLeft, ref upperRight, Row);
        TransposeSquare(ref lowerRight, ref lowerRight, Row);
        for (nuint row = 0; row < EightFloats.Count; row++)
        {
            EightFloats.Store(EightFloats.Load(ref spare[0], row * EightFloats.Count), ref lowerLeft, row * Row);
        }
    }

    /// <summary>Writes even[0], odd[0], even[1], odd[1] and so on, one a byte.</summary>
    /// <param name="even">A multiple of eight integers, each from 0 to 255.</param>
    /// <param name="odd">As many more.</param>
    /// <param name="bytes">As long as both together.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void InterleaveAsBytes(ReadOnlySpan<int> even, ReadOnlySpan<int> odd, Span<byte> bytes)
    {
        ReadOnlySpan<Vector128<uint>> low = MemoryMarshal.Cast<int, Vector128<uint>>(even);
        ReadOnlySpan<Vector128<uint>> high = MemoryMarshal.Cast<int, Vector128<uint>>(odd);
        Span<Vector128<ushort>> pairs = MemoryMarshal.Cast<byte, Vector128<ushort>>(bytes);
        for (int i = 0; i < pairs.Length; i++)
        {
            // Each pair is a little-endian 16-bit number, so its low byte comes first in memory.
            Vector128<uint> firstFour = low[2 * i] | (high[2 * i] << 8);
            Vector128<uint> nextFour = low[2 * i + 1] | (high[2 * i + 1] << 8);
            pairs[i] = Vector128.Narrow(firstFour, nextFour);
        }
    }

    /// <summary>Transposes 8 by 8 floats of a tile. All are read before any is written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TransposeSquare(ref float source, ref float destination, nuint destinationStride)
    {
        const int Row = 2 * EightFloats.Count;
        EightFloats.StoreTransposed(
            EightFloats.Load(ref source, 0), EightFloats.Load(ref source, Row),
            EightFloats.Load(ref source, 2 * Row), EightFloats.Load(ref source, 3 * Row),
            EightFloats.Load(ref source, 4 * Row), EightFloats.Load(ref source, 5 * Row),
            EightFloats.Load(ref source, 6 * Row), EightFloats.Load(ref source, 7 * Row),
            ref destination, destinationStride);
    }

    [InlineArray(EightFloats.Count * EightFloats.Count)]
    private struct Square
    {
        private float _first;
    }
}
