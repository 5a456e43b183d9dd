using System.Runtime.CompilerServices;

namespace CorrelationStats.Recordings;

/// <summary>Sums of products of four-bit and eight-bit codes with any weights, in scalar code.</summary>
/// <remarks>The slow route, for the weights that <see cref="MultipliedProducts{T}"/> cannot take.</remarks>
internal static class ScalarProducts
{
    /// <summary>Adds the products of two equally long spans, which hold an even number of codes.</summary>
    [MethodImpl(ByteLanes.Kernel)]
    public static void Add(
        ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, ReadOnlySpan<int> weights, bool isComplex, ref ExactSum sum)
    {
        bool fourBit = weights.Length == 16;

        // To keep 128-bit arithmetic out of the loop, the upper and lower 32 bits of the terms are summed apart.
        // Fewer than 2³¹ terms cannot overflow these sums.
        long realUpper = 0, realLower = 0, imaginaryUpper = 0, imaginaryLower = 0;
        for (int n = 0; n < x.Length; n += fourBit ? 1 : 2)
        {
            // Two codes a turn: the real and the imaginary part, if the samples are complex.
            long xEven, xOdd, yEven, yOdd;
            if (fourBit)
            {
                (xEven, xOdd) = (weights[x[n] & 0x0F], weights[x[n] >> 4]);
                (yEven, yOdd) = (weights[y[n] & 0x0F], weights[y[n] >> 4]);
            }
            else
            {
                (xEven, xOdd) = (weights[x[n]], weights[x[n + 1]]);
                (yEven, yOdd) = (weights[y[n]], weights[y[n + 1]]);
            }

            // The sum of two products lies in (−2⁶³, 2⁶³], so only its negative is sure to fit in 64 bits.
            long minusReal = -(xEven * yEven) - (xOdd * yOdd);
            realUpper -= minusReal >> 32;
            realLower -= (uint)minusReal;
            if (isComplex)
            {
                long imaginary = (xOdd * yEven) - (xEven * yOdd);
                imaginaryUpper += imaginary >> 32;
                imaginaryLower += (uint)imaginary;
            }
        }

        sum.Real += ((Int128)realUpper << 32) + realLower;
        sum.Imaginary += ((Int128)imaginaryUpper << 32) + imaginaryLower;
    }
}
