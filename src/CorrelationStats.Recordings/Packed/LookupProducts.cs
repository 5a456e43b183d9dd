using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CorrelationStats.Recordings;

/// <summary>Sums of products of one-bit and two-bit codes, by looking the products up.</summary>
/// <remarks>
/// <para>
/// Two bits of x and two bits of y make a nibble, which indexes a table of sixteen products. One instruction looks up
/// a whole vector of nibbles, so nothing is unpacked or multiplied.
/// </para>
/// <para>
/// A look-up gives small unsigned numbers only. So the table holds p − least in place of each product
/// p = weights[x code] · weights[y code], where least and most are the extremes of p. Over N pairs of codes,
/// Σ p = Σ (p − least) + N · least. Large entries are split into digits of six bits, with one pass over the data for
/// each digit. Weights such as ±1, ±3 take one pass, and the largest take eleven.
/// </para>
/// </remarks>
internal static class LookupProducts<T>
    where T : struct, IByteLanes<T>
{
    // A byte of x and a byte of y make four nibbles, and the sum of four such digits still fits in a byte.
    private const int DigitBits = 6;
    private const int Entries = ByteLanes.TableLength;

    /// <summary>Adds the products of two spans of equally many whole vectors.</summary>
    [MethodImpl(ByteLanes.Kernel)]
    public static void Add(
        ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, ReadOnlySpan<int> weights, bool isComplex, ref ExactSum sum)
    {
        (long least, long most) = RangeOfProducts(weights);
        bool oneBit = weights.Length == 2;
        long codes = x.Length * (oneBit ? 8L : 4L);

        // Re x·y* = Re x · Re y + Im x · Im y, so real and complex samples both pair each code with its like.
        Span<ulong> products = stackalloc ulong[Entries];
        for (int index = 0; index < Entries; index++)
        {
            int xBits = index >> 2, yBits = index & 3;
            products[index] = oneBit
                ? AboveLeast(weights, xBits & 1, yBits & 1, least) + AboveLeast(weights, xBits >> 1, yBits >> 1, least)
                : AboveLeast(weights, xBits, yBits, least);
        }

        sum.Real += SumEntries(x, y, products, products, crossed: false) + Math.BigMul(least, codes);
        if (!isComplex)
        {
            return;
        }

        // Im x·y* = Im x · Re y − Re x · Im y. The second term is stored as most − p, which is never negative.
        Span<ulong> terms = stackalloc ulong[Entries];
        for (int index = 0; index < Entries; index++)
        {
            int xBits = index >> 2, yBits = index & 3;
            terms[index] = oneBit
                ? AboveLeast(weights, xBits >> 1, yBits & 1, least) + BelowMost(weights, xBits & 1, yBits >> 1, most)
                : BelowMost(weights, xBits, yBits, most);
        }

        // With one bit, two bits are a whole complex sample and an entry has both terms. With two, it has one term.
        // The real part comes first, so crossing pairs Re x with Im y (terms), and Im x with Re y (products).
        Int128 entries = oneBit
            ? SumEntries(x, y, terms, terms, crossed: false)
            : SumEntries(x, y, terms, products, crossed: true);

        // Each of the codes / 2 complex samples has added most − least too much.
        sum.Imaginary += entries + Math.BigMul(least - most, codes / 2);
    }

    /// <summary>The least and the greatest product of two weights.</summary>
    /// <remarks>They differ by less than 2⁶³, so even an entry of two terms fits in 64 unsigned bits.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (long Least, long Most) RangeOfProducts(ReadOnlySpan<int> weights)
    {
        long low = weights[0], high = weights[0];
        foreach (int weight in weights)
        {
            low = Math.Min(low, weight);
            high = Math.Max(high, weight);
        }

        return (Math.Min(low * high, Math.Min(low * low, high * high)), Math.Max(low * low, high * high));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong AboveLeast(ReadOnlySpan<int> weights, int xCode, int yCode, long least) =>
        (ulong)(((long)weights[xCode] * weights[yCode]) - least);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong BelowMost(ReadOnlySpan<int> weights, int xCode, int yCode, long most) =>
        (ulong)(most - ((long)weights[xCode] * weights[yCode]));

    /// <summary>The sum of the entries that the data select, one digit at a time from the lowest.</summary>
    /// <remarks>
    /// The two-bit fields 0, 2, 4… of x use the even table, and the others the odd table. Each field is paired with the
    /// same field of y or, if <paramref name="crossed"/>, with the other field of the same nibble.
    /// </remarks>
    [MethodImpl(ByteLanes.Kernel)]
    private static Int128 SumEntries(
        ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, ReadOnlySpan<ulong> even, ReadOnlySpan<ulong> odd, bool crossed)
    {
        Span<byte> digits = stackalloc byte[2 * Entries];
        ref byte xStart = ref MemoryMarshal.GetReference(x);
        ref byte yStart = ref MemoryMarshal.GetReference(y);
        Int128 sum = 0;
        for (int shift = 0; shift < 64; shift += DigitBits)
        {
            ulong higherDigits = 0;
            for (int index = 0; index < Entries; index++)
            {
                digits[index] = (byte)((even[index] >> shift) % (1 << DigitBits));
                digits[Entries + index] = (byte)((odd[index] >> shift) % (1 << DigitBits));
                higherDigits |= (even[index] | odd[index]) >> shift >> DigitBits;
            }

            sum += (Int128)SumDigits(ref xStart, ref yStart, x.Length, digits, crossed) << shift;
            if (higherDigits == 0)
            {
                break;
            }
        }

        return sum;
    }

    /// <summary>One pass over the data. The digits of the even table are followed by those of the odd table.</summary>
    [MethodImpl(ByteLanes.Kernel)]
    private static long SumDigits(ref byte x, ref byte y, nint length, ReadOnlySpan<byte> digits, bool crossed)
    {
        T evenTable = T.Table(digits);
        T oddTable = T.Table(digits[Entries..]);

        // An index has its field of x in the upper two bits of a nibble, and its field of y in the lower two.
        T fromX = T.Bytes(0b1100_1100);
        T sum = default;
        if (crossed)
        {
            for (nint i = 0; i < length; i += T.Count)
            {
                T xBytes = T.Load(ref x, i), yBytes = T.Load(ref y, i);
                T even = LookUpBothNibbles(evenTable, T.Select(fromX, xBytes << 2, yBytes >>> 2));
                T odd = LookUpBothNibbles(oddTable, T.Select(fromX, xBytes, yBytes));
                sum = T.Add64(sum, T.SumBytes(even + odd));
            }
        }
        else
        {
            for (nint i = 0; i < length; i += T.Count)
            {
                T xBytes = T.Load(ref x, i), yBytes = T.Load(ref y, i);
                T even = LookUpBothNibbles(evenTable, T.Select(fromX, xBytes << 2, yBytes));
                T odd = LookUpBothNibbles(oddTable, T.Select(fromX, xBytes, yBytes >>> 2));
                sum = T.Add64(sum, T.SumBytes(even + odd));
            }
        }

        return T.Total64(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T LookUpBothNibbles(T table, T indices) =>
        T.LookupLow(table, indices) + T.LookupLow(table, indices >>> 4);
}
