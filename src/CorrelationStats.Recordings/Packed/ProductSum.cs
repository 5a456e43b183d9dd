using System.Runtime.InteropServices;

namespace CorrelationStats.Recordings;

/// <summary>
/// Exact sums of products of weighted codes: cuts the streams into whole vectors, and picks the kernel.
/// </summary>
internal static class ProductSum
{
    // Kernels that pass over their input more than once find a block of this size still in the cache.
    private const int BlockBytes = 1 << 17;

    /// <summary>
    /// Σ x·y* over the first <paramref name="values"/> codes, with vectors of <paramref name="width"/> bits.
    /// </summary>
    public static (Int128 Real, Int128 Imaginary) Of(
        ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, ReadOnlySpan<int> weights, long values, bool isComplex, int width)
    {
        ExactSum sum = width switch
        {
            512 => Of<ByteLanes512>(x, y, weights, values, isComplex),
            256 => Of<ByteLanes256>(x, y, weights, values, isComplex),
            _ => Of<ByteLanes128>(x, y, weights, values, isComplex),
        };
        return (sum.Real, sum.Imaginary);
    }

    private static ExactSum Of<T>(
        ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, ReadOnlySpan<int> weights, long values, bool isComplex)
        where T : struct, IByteLanes<T>
    {
        long bitCount = values * int.Log2(weights.Length);
        ExactSum sum = default;
        if (bitCount > 8 * BlockBytes)
        {
            // Memory delivers a fifth more to loads that keep within a cache line, so a long sum first takes the
            // bytes up to a vector boundary. An even number of them splits no complex sample.
            int headBytes = ByteLanes.RoundDown(ByteLanes.ToBoundary(ref MemoryMarshal.GetReference(x), T.Count), 2);
            AddPartOfVector<T>(x, y, 8 * headBytes, weights, isComplex, ref sum);
            x = x[headBytes..];
            y = y[headBytes..];
            bitCount -= 8 * headBytes;
        }

        int wholeBytes = ByteLanes.RoundDown((int)(bitCount >> 3), T.Count);
        for (int start = 0, length; start < wholeBytes; start += length)
        {
            length = Math.Min(BlockBytes, wholeBytes - start);
            AddVectors<T>(x.Slice(start, length), y.Slice(start, length), weights, isComplex, ref sum);
        }

        int bitsLeft = (int)(bitCount - (8L * wholeBytes));
        AddPartOfVector<T>(x[wholeBytes..], y[wholeBytes..], bitsLeft, weights, isComplex, ref sum);
        return sum;
    }

    /// <summary>Adds the first <paramref name="bitCount"/> bits, which are less than a vector.</summary>
    private static void AddPartOfVector<T>(
        ReadOnlySpan<byte> x,
        ReadOnlySpan<byte> y,
        int bitCount,
        ReadOnlySpan<int> weights,
        bool isComplex,
        ref ExactSum sum)
        where T : struct, IByteLanes<T>
    {
        if (bitCount == 0)
        {
            return;
        }

        PaddedVector xPart = default, yPart = default;
        xPart.Fill(x, bitCount);
        yPart.Fill(y, bitCount);
        AddVectors<T>(xPart[..T.Count], yPart[..T.Count], weights, isComplex, ref sum);

        // The padding is code 0 in both streams. Its products cancel in the imaginary part, but not in the real.
        int paddingCodes = ((8 * T.Count) - bitCount) / int.Log2(weights.Length);
        sum.Real -= Math.BigMul((long)weights[0] * weights[0], paddingCodes);
    }

    private static void AddVectors<T>(
        ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, ReadOnlySpan<int> weights, bool isComplex, ref ExactSum sum)
        where T : struct, IByteLanes<T>
    {
        if (weights.Length <= 4)
        {
            LookupProducts<T>.Add(x, y, weights, isComplex, ref sum);
        }
        else if (!MultipliedProducts<T>.TryAdd(x, y, weights, isComplex, ref sum))
        {
            ScalarProducts.Add(x, y, weights, isComplex, ref sum);
        }
    }
}
