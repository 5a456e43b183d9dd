using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CorrelationStats.Recordings;

/// <summary>Sums of products of four-bit and eight-bit codes whose weights are small enough to multiply in 16-bit lanes.</summary>
internal static class MultipliedProducts<T>
    where T : struct, IByteLanes<T>
{
    // A 32-bit lane gains at most four products of 2²⁰ a vector (or eight of 2¹⁴), so 256 vectors bring it to 2³⁰ at most.
    private const int LargestWeight = 1024;
    private const int BlockVectors = 256;

    /// <summary>
    /// Adds the products of two spans of equally many whole vectors, if the weights allow: signed bytes for four bits,
    /// and for eight bits evenly spaced weights within ±1024, in offset binary or two's complement.
    /// </summary>
    public static bool TryAdd(ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, ReadOnlySpan<int> weights, bool isComplex, ref Int128 real, ref Int128 imaginary)
    {
        bool fourBit = weights.Length == 16;
        if (fourBit ? weights.ContainsAnyExceptInRange(sbyte.MinValue, sbyte.MaxValue) : weights.ContainsAnyExceptInRange(-LargestWeight, LargestWeight))
        {
            return false;
        }

        int lowest = fourBit || IsEvenlySpaced(weights, 0) ? 0 : 128;
        if (lowest != 0 && !IsEvenlySpaced(weights, lowest))
        {
            return false;
        }

        Span<byte> table = stackalloc byte[16];
        for (int code = 0; code < table.Length; code++)
        {
            table[code] = (byte)weights[code];
        }

        for (int start = 0; start < x.Length; start += BlockVectors * T.Count)
        {
            int length = Math.Min(BlockVectors * T.Count, x.Length - start);
            ref byte a = ref MemoryMarshal.GetReference(x.Slice(start, length));
            ref byte b = ref MemoryMarshal.GetReference(y.Slice(start, length));
            (long Real, long Imaginary) sum = fourBit
                ? SumFourBit(ref a, ref b, length, Vector128.Create<byte>(table), isComplex)
                : SumEightBit(ref a, ref b, length, weights, lowest, isComplex);
            real += sum.Real;
            imaginary += sum.Imaginary;
        }

        return true;
    }

    /// <summary>Whether the weights step evenly from the code <paramref name="lowest"/>: 0 in offset binary, 128 in two's complement.</summary>
    private static bool IsEvenlySpaced(ReadOnlySpan<int> weights, int lowest)
    {
        int first = weights[lowest], step = weights[lowest + 1] - first;
        for (int code = 0; code < weights.Length; code++)
        {
            if (weights[code] != first + (step * (code ^ lowest)))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(ByteLanes.Kernel)]
    private static (long Real, long Imaginary) SumFourBit(ref byte x, ref byte y, nint length, Vector128<byte> weights, bool isComplex)
    {
        T table = T.Table(weights), real = default, imaginary = default;
        for (nint i = 0; i < length; i += T.Count)
        {
            T a = T.Load(ref x, i), b = T.Load(ref y, i);
            T aLow = T.LookupLow(table, a), aHigh = T.LookupLow(table, a >>> 4), bLow = T.LookupLow(table, b), bHigh = T.LookupLow(table, b >>> 4);
            Accumulate(aLow >> 8, aHigh >> 8, bLow >> 8, bHigh >> 8, isComplex, ref real, ref imaginary);
            Accumulate(aLow << 8 >> 8, aHigh << 8 >> 8, bLow << 8 >> 8, bHigh << 8 >> 8, isComplex, ref real, ref imaginary);
        }

        return (T.Total32(real), T.Total32(imaginary));
    }

    [MethodImpl(ByteLanes.Kernel)]
    private static (long Real, long Imaginary) SumEightBit(ref byte x, ref byte y, nint length, ReadOnlySpan<int> weights, int lowest, bool isComplex)
    {
        T first = T.Shorts((short)weights[lowest]), step = T.Shorts((short)(weights[lowest + 1] - weights[lowest]));
        T flip = T.Bytes((byte)lowest), low = T.Shorts(0xFF), real = default, imaginary = default;
        for (nint i = 0; i < length; i += T.Count)
        {
            T a = T.Load(ref x, i) ^ flip, b = T.Load(ref y, i) ^ flip;
            T aLow = T.Add16(first, T.Multiply16(step, a & low)), aHigh = T.Add16(first, T.Multiply16(step, a >>> 8));
            T bLow = T.Add16(first, T.Multiply16(step, b & low)), bHigh = T.Add16(first, T.Multiply16(step, b >>> 8));
            Accumulate(aLow, aHigh, bLow, bHigh, isComplex, ref real, ref imaginary);
        }

        return (T.Total32(real), T.Total32(imaginary));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(T xEven, T xOdd, T yEven, T yOdd, bool isComplex, ref T real, ref T imaginary)
    {
        real = T.Add32(real, T.Add32(T.MultiplyPairs(xEven, yEven), T.MultiplyPairs(xOdd, yOdd)));
        if (isComplex)
        {
            imaginary = T.Add32(imaginary, T.Subtract32(T.MultiplyPairs(xOdd, yEven), T.MultiplyPairs(xEven, yOdd)));
        }
    }
}
