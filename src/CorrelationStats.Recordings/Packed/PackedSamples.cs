using System.Numerics;
using System.Runtime.InteropServices;

namespace CorrelationStats.Recordings;

/// <summary>
/// Exact counts and sums of products of samples that are packed into bytes, computed without unpacking them.
/// </summary>
/// <remarks>
/// A sample is a code of 1, 2, 4 or 8 bits, and the earliest lies in the lowest bits of the first byte. A complex
/// sample is
/// two codes, the real part first. Every method is safe to call from many threads.
/// </remarks>
public static class PackedSamples
{
    // A channel counter is faster on long streams, but takes time to set up. Below this length, the state counts
    // come sooner as the diagonal of the stream's joint counts with itself.
    private const int ShortBytes = 1 << 16;

    /// <summary>
    /// How often each code occurs. The two parts of complex samples are counted together, as two samples.
    /// </summary>
    /// <param name="samples">The packed codes.</param>
    /// <param name="bitsPerSample">Bits in one code: 1, 2, 4 or 8.</param>
    /// <param name="count">
    /// How many codes to take from the start: from 0 to as many as there are, which may end inside a byte; all of them
    /// if null.
    /// </param>
    /// <returns>One count for each of the 2^bits codes, each 0 or more.</returns>
    public static long[] StateCounts(ReadOnlySpan<byte> samples, int bitsPerSample, long? count = null)
    {
        int bits = BitsPerCode(bitsPerSample);
        long values = CodesToRead(samples, samples, bits, count, parts: 1);
        int wholeBytes = (int)((values * bits) >> 3);
        if (bits <= 2 && wholeBytes < ShortBytes)
        {
            Span<long> joint = stackalloc long[16];
            JointCounter.Add(samples, samples, bits, (int)values, joint);
            return bits == 1 ? [joint[0], joint[3]] : [joint[0], joint[5], joint[10], joint[15]];
        }

        var counter = new ChannelCounter(bits, channels: 1, isComplex: false);
        counter.Add(samples[..wholeBytes]);
        long[] counts = counter.Counts(0);
        for (long n = wholeBytes * 8L / bits; n < values; n++)
        {
            counts[Codes.At(samples, bits, n)]++;
        }

        return counts;
    }

    /// <summary>
    /// How often each pair of codes occurs. For complex samples, real pairs with real and imaginary with imaginary, in
    /// one table.
    /// </summary>
    /// <param name="x">The packed codes of the first stream.</param>
    /// <param name="y">
    /// Those of the second; as long as <paramref name="x"/>, unless <paramref name="count"/> is given.
    /// </param>
    /// <param name="bitsPerSample">Bits in one code: 1, 2, 4 or 8.</param>
    /// <param name="count">
    /// How many pairs to take from the start: from 0 to as many as there are, which may end inside a byte; all of them
    /// if null.
    /// </param>
    /// <returns>The 2^bits by 2^bits counts, each 0 or more, indexed by [code of x, code of y].</returns>
    public static long[,] JointCounts(ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, int bitsPerSample, long? count = null)
    {
        int bits = BitsPerCode(bitsPerSample);
        long values = CodesToRead(x, y, bits, count, parts: 1);
        long[,] counts = new long[1 << bits, 1 << bits];
        Span<long> cells = MemoryMarshal.CreateSpan(ref counts[0, 0], counts.Length);
        JointCounter.Add(x, y, bits, values, cells, VectorWidth.Best);
        return counts;
    }

    /// <summary>The sum Σ x·y over real samples, each code standing for its weight.</summary>
    /// <param name="x">The packed codes of the first stream.</param>
    /// <param name="y">
    /// Those of the second; as long as <paramref name="x"/>, unless <paramref name="count"/> is given.
    /// </param>
    /// <param name="weights">
    /// Any integer for each code; 2, 4, 16 or 256 of them, which sets the bits in a code. Small weights are fastest.
    /// </param>
    /// <param name="count">
    /// How many pairs to take from the start: from 0 to as many as there are, which may end inside a byte; all of them
    /// if null.
    /// </param>
    /// <returns>The exact sum, in the units of the weights squared.</returns>
    /// <remarks>
    /// For complex samples call <see cref="ComplexSumOfProducts"/>; this method would give only its real part, and
    /// <paramref name="count"/> would count parts. Two-bit weights are fastest when their products span at most 63, as
    /// those of ±1 and ±3 do.
    /// </remarks>
    /// <exception cref="OverflowException">The sum does not fit in 64 bits.</exception>
    public static long SumOfProducts(
        ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, ReadOnlySpan<int> weights, long? count = null)
    {
        int bits = BitsPerCode(weights);
        long values = CodesToRead(x, y, bits, count, parts: 1);
        return ToInt64(ProductSum.Of(x, y, weights, values, isComplex: false, VectorWidth.Best).Real);
    }

    /// <summary>The sum Σ x·y* over complex samples, each code standing for its weight.</summary>
    /// <param name="x">The packed codes of the first stream, real and imaginary parts in turn.</param>
    /// <param name="y">
    /// Those of the second, which is conjugated; as long as <paramref name="x"/>, unless <paramref name="count"/> is
    /// given.
    /// </param>
    /// <param name="weights">
    /// Any integer for each code; 2, 4, 16 or 256 of them, which sets the bits in a part. Small weights are fastest.
    /// </param>
    /// <param name="count">
    /// How many pairs of complex samples to take from the start: from 0 to as many as there are, which may end inside a
    /// byte; all of them if null.
    /// </param>
    /// <returns>The exact parts of the sum, in the units of the weights squared.</returns>
    /// <remarks>
    /// Exchanging <paramref name="x"/> and <paramref name="y"/> changes the sign of the imaginary part. For N samples,
    /// the sum divided by 2N is the measured correlation of Gwinn (2004), eq. 21.
    /// </remarks>
    /// <exception cref="OverflowException">A part of the sum does not fit in 64 bits.</exception>
    public static (long Real, long Imaginary) ComplexSumOfProducts(
        ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, ReadOnlySpan<int> weights, long? count = null)
    {
        int bits = BitsPerCode(weights);
        long values = CodesToRead(x, y, bits, count, parts: 2);
        (Int128 real, Int128 imaginary) =
            ProductSum.Of(x, y, weights, values, isComplex: true, VectorWidth.Best);
        return (ToInt64(real), ToInt64(imaginary));
    }

    private static int BitsPerCode(int bitsPerSample) => bitsPerSample is 1 or 2 or 4 or 8
        ? bitsPerSample
        : throw Require.OutOfRange(nameof(bitsPerSample), bitsPerSample, "1, 2, 4 or 8");

    internal static int BitsPerCode<T>(ReadOnlySpan<T> weights)
    {
        if (weights.Length is not (2 or 4 or 16 or 256))
        {
            throw Require.Invalid(
                nameof(weights),
                $"weights has {weights.Length} values, but must have one for each code: 2, 4, 16 or 256.");
        }

        return BitOperations.Log2((uint)weights.Length);
    }

    /// <summary>
    /// The number of codes to read from each stream. A sample has one part if real, and two if complex.
    /// </summary>
    internal static long CodesToRead(ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, int bits, long? count, int parts)
    {
        long codesHeld = (Math.Min(x.Length, y.Length) * 8L) >> BitOperations.Log2((uint)bits);
        long samplesHeld = parts == 1 ? codesHeld : codesHeld / 2;
        if (count is { } samples)
        {
            return parts * Require.InRange(samples, 0, samplesHeld, nameof(count));
        }

        if (x.Length != y.Length)
        {
            throw Require.Invalid(
                nameof(y),
                $"y has {y.Length} bytes, but must have as many as x, {x.Length}, unless a count is given.");
        }

        if (parts * samplesHeld != codesHeld)
        {
            throw Require.Invalid(
                nameof(x), $"x has {x.Length} bytes, but complex samples of 8 bits a part need an even number.");
        }

        return codesHeld;
    }

    private static long ToInt64(Int128 sum)
    {
        if (sum < long.MinValue || sum > long.MaxValue)
        {
            throw new OverflowException(FormattableString.Invariant(
                $"The sum of products is {sum}, which does not fit in 64 bits. Use smaller weights or fewer samples."));
        }

        return (long)sum;
    }
}
