using System.Runtime.InteropServices;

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
        long bitCount = values * int.Log2(weights.Length);
        Int128 real = 0, imaginary = 0;
        if (bitCount > 8 * BlockBytes)
        {
            // Memory delivers a fifth more to loads that keep within a cache line. An even head splits no complex sample.
            int head = ByteLanes.ToBoundary(ref MemoryMarshal.GetReference(x), T.Count) & ~1;
            AddPart<T>(x, y, 8 * head, weights, isComplex, ref real, ref imaginary);
            x = x[head..];
            y = y[head..];
            bitCount -= 8 * head;
        }

        int whole = (int)(bitCount >> 3) & -T.Count;
        for (int start = 0, length; start < whole; start += length)
        {
            length = Math.Min(BlockBytes, whole - start);
            Add<T>(x.Slice(start, length), y.Slice(start, length), weights, isComplex, ref real, ref imaginary);
        }

        AddPart<T>(x[whole..], y[whole..], (int)(bitCount - (8L * whole)), weights, isComplex, ref real, ref imaginary);
        return (real, imaginary);
    }

    /// <summary>Adds the first <paramref name="bitCount"/> bits, which are less than a vector.</summary>
    private static void AddPart<T>(
        ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, int bitCount, ReadOnlySpan<int> weights, bool isComplex, ref Int128 real, ref Int128 imaginary)
        where T : struct, IByteLanes<T>
    {
        if (bitCount == 0)
        {
            return;
        }

        PaddedVector xPart = default, yPart = default;
        xPart.Fill(x, bitCount);
        yPart.Fill(y, bitCount);
        Add<T>(xPart[..T.Count], yPart[..T.Count], weights, isComplex, ref real, ref imaginary);

        // The padding is code 0 in both streams, whose products cancel in the imaginary part.
        real -= Math.BigMul((long)weights[0] * weights[0], ((8 * T.Count) - bitCount) / int.Log2(weights.Length));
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
