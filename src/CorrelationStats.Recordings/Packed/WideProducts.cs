using System.Runtime.CompilerServices;

namespace CorrelationStats.Recordings;

/// <summary>Sums of products of four-bit and eight-bit codes with any weights, in scalar code.</summary>
internal static class WideProducts
{
    /// <summary>Adds the products of two equally long spans, which hold an even number of codes.</summary>
    [MethodImpl(ByteLanes.Kernel)]
    public static void Add(ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, ReadOnlySpan<int> weights, bool isComplex, ref Int128 real, ref Int128 imaginary)
    {
        bool fourBit = weights.Length == 16;

        // Each sum is kept as the sums of the upper and lower halves of its terms, which fewer than 2³¹ terms cannot overflow.
        long realUpper = 0, realLower = 0, imaginaryUpper = 0, imaginaryLower = 0;
        for (int n = 0; n < x.Length; n += fourBit ? 1 : 2)
        {
            long xEven, xOdd, yEven, yOdd;
            if (fourBit)
            {
                (xEven, xOdd, yEven, yOdd) = (weights[x[n] & 0x0F], weights[x[n] >> 4], weights[y[n] & 0x0F], weights[y[n] >> 4]);
            }
            else
            {
                (xEven, xOdd, yEven, yOdd) = (weights[x[n]], weights[x[n + 1]], weights[y[n]], weights[y[n + 1]]);
            }

            // Two products lie in (−2⁶³, 2⁶³], so the negative of their sum always fits in 64 bits.
            long term = -(xEven * yEven) - (xOdd * yOdd);
            realUpper -= term >> 32;
            realLower -= (uint)term;
            if (isComplex)
            {
                term = (xOdd * yEven) - (xEven * yOdd);
                imaginaryUpper += term >> 32;
                imaginaryLower += (uint)term;
            }
        }

        real += ((Int128)realUpper << 32) + realLower;
        imaginary += ((Int128)imaginaryUpper << 32) + imaginaryLower;
    }
}
