using System.Numerics;

namespace CorrelationStats.Recordings;

/// <summary>Exact sums of products of weighted codes. At most 2³⁴ products of at most 2⁶² cannot overflow 128 bits.</summary>
internal static class ProductSum
{
    // Kernels that pass over their input more than once find a block of this size still in the cache.
    private const int BlockBytes = 1 << 17;

    /// <summary>Σ x·y* over the first <paramref name="values"/> codes, with vectors of <paramref name="width"/> bits.</summary>
    public static (Int128 Real, Int128 Imaginary) Of(
        ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, ReadOnlySpan<int> weights, long values, bool isComplex, int width) => width switch
        {
            512 => Of<ByteLanes512>(x, y, weights, values, isComplex),
            256 => Of<ByteLanes256>(x, y, weights, values, isComplex),
            _ => Of<ByteLanes128>(x, y, weights, values, isComplex),
        };

    private static (Int128 Real, Int128 Imaginary) Of<T>(ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, ReadOnlySpan<int> weights, long values, bool isComplex)
        where T : struct, IByteLanes<T>
    {
        int bits = BitOperations.Log2((uint)weights.Length);
        int whole = (int)((values * bits) >> 3) & -T.Count;
        Int128 real = 0, imaginary = 0;
        for (int start = 0, length; start < whole; start += length)
        {
            length = Math.Min(BlockBytes, whole - start);
            Add<T>(x.Slice(start, length), y.Slice(start, length), weights, isComplex, ref real, ref imaginary);
        }

        int rest = (int)((values * bits) - (8L * whole));
        if (rest > 0)
        {
            PaddedVector xEnd = default, yEnd = default;
            xEnd.Fill(x[whole..], rest);
            yEnd.Fill(y[whole..], rest);
            Add<T>(xEnd[..T.Count], yEnd[..T.Count], weights, isComplex, ref real, ref imaginary);

            // The padding is code 0 in both streams, whose products cancel in the imaginary part.
            real -= Math.BigMul((long)weights[0] * weights[0], ((8 * T.Count) - rest) / bits);
        }

        return (real, imaginary);
    }

    private static void Add<T>(ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, ReadOnlySpan<int> weights, bool isComplex, ref Int128 real, ref Int128 imaginary)
        where T : struct, IByteLanes<T>
    {
        if (weights.Length <= 4)
        {
            LookupProducts<T>.Add(x, y, weights, isComplex, ref real, ref imaginary);
        }
        else if (!MultipliedProducts<T>.TryAdd(x, y, weights, isComplex, ref real, ref imaginary))
        {
            WideProducts.Add(x, y, weights, isComplex, ref real, ref imaginary);
        }
    }
}
