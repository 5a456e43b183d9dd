using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CorrelationStats.Recordings;

/// <summary>Sums of products of one-bit and two-bit codes: two bits of x and two of y index a table of sixteen products.</summary>
/// <remarks>
/// The table holds each product less the smallest, and is summed six bits at a time, so that four entries add up within a byte.
/// Weights such as ±1, ±3 take one pass, and the largest take eleven.
/// </remarks>
internal static class LookupProducts<T>
    where T : struct, IByteLanes<T>
{
    private const int DigitBits = 6;

    /// <summary>Adds the products of two spans of equally many whole vectors.</summary>
    [MethodImpl(ByteLanes.Kernel)]
    public static void Add(ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, ReadOnlySpan<int> weights, bool isComplex, ref Int128 real, ref Int128 imaginary)
    {
        long low = weights[0], high = low;
        foreach (int weight in weights)
        {
            (low, high) = (Math.Min(low, weight), Math.Max(high, weight));
        }

        // The two differ by less than 2⁶³, so even a sum of two entries fits in 64 unsigned bits.
        long least = Math.Min(low * high, Math.Min(low * low, high * high)), most = Math.Max(low * low, high * high);
        bool oneBit = weights.Length == 2;
        long values = x.Length * (oneBit ? 8L : 4L);
        Span<ulong> table = stackalloc ulong[16];
        for (int i = 0; i < 16; i++)
        {
            table[i] = oneBit
                ? (ulong)(Product(weights, (i >> 2) & 1, i & 1) - least) + (ulong)(Product(weights, i >> 3, (i >> 1) & 1) - least)
                : (ulong)(Product(weights, i >> 2, i & 3) - least);
        }

        real += Sum(x, y, table, table, crossed: false) + Math.BigMul(least, values);
        if (!isComplex)
        {
            return;
        }

        // Im x·y* = Im x · Re y − Re x · Im y. A one-bit index holds a whole complex pair, a two-bit index one of the terms.
        Span<ulong> negated = stackalloc ulong[16];
        for (int i = 0; i < 16; i++)
        {
            negated[i] = oneBit
                ? (ulong)(Product(weights, i >> 3, i & 1) - least) + (ulong)(most - Product(weights, (i >> 2) & 1, (i >> 1) & 1))
                : (ulong)(most - Product(weights, i >> 2, i & 3));
        }

        imaginary += Sum(x, y, negated, oneBit ? negated : table, crossed: !oneBit) + Math.BigMul(least - most, values / 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Product(ReadOnlySpan<int> weights, int xCode, int yCode) => (long)weights[xCode] * weights[yCode];

    [MethodImpl(ByteLanes.Kernel)]
    private static Int128 Sum(ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, ReadOnlySpan<ulong> even, ReadOnlySpan<ulong> odd, bool crossed)
    {
        Span<byte> digits = stackalloc byte[32];
        Int128 sum = 0;
        ulong higher = 1;
        for (int shift = 0; shift < 64 && higher != 0; shift += DigitBits)
        {
            higher = 0;
            for (int i = 0; i < 16; i++)
            {
                digits[i] = (byte)((even[i] >> shift) % (1 << DigitBits));
                digits[16 + i] = (byte)((odd[i] >> shift) % (1 << DigitBits));
                higher |= (even[i] | odd[i]) >> shift >> DigitBits;
            }

            sum += (Int128)SumDigits(ref MemoryMarshal.GetReference(x), ref MemoryMarshal.GetReference(y), x.Length, ref digits[0], crossed) << shift;
        }

        return sum;
    }

    /// <summary>
    /// Even two-bit fields of x use the first table and odd ones the second. Each meets the same field of y or, if crossed, its neighbour.
    /// </summary>
    [MethodImpl(ByteLanes.Kernel)]
    private static long SumDigits(ref byte x, ref byte y, nint length, ref byte tables, bool crossed)
    {
        T evenTable = T.Table(Vector128.LoadUnsafe(ref tables)), oddTable = T.Table(Vector128.LoadUnsafe(ref tables, 16));
        T upper = T.Bytes(0xCC), sum = default;
        if (crossed)
        {
            for (nint i = 0; i < length; i += T.Count)
            {
                T a = T.Load(ref x, i), b = T.Load(ref y, i);
                sum = T.Add64(sum, T.SumBytes(Entries(evenTable, T.Select(upper, a << 2, b >>> 2)) + Entries(oddTable, T.Select(upper, a, b))));
            }
        }
        else
        {
            for (nint i = 0; i < length; i += T.Count)
            {
                T a = T.Load(ref x, i), b = T.Load(ref y, i);
                sum = T.Add64(sum, T.SumBytes(Entries(evenTable, T.Select(upper, a << 2, b)) + Entries(oddTable, T.Select(upper, a, b >>> 2))));
            }
        }

        return T.Total64(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Entries(T table, T nibbles) => T.LookupLow(table, nibbles) + T.LookupLow(table, nibbles >>> 4);
}
