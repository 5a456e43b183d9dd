namespace CorrelationStats.Recordings.Tests;

public class ProductSumTests
{
    [Theory]
    [MemberData(nameof(PlainCodes.DepthsAndWidths), MemberType = typeof(PlainCodes))]
    public void SumsMatchAPlainLoopAtEveryLength(int bits, int width)
    {
        byte[] x = PlainCodes.Random(300, 1), y = PlainCodes.Random(300, 2);
        foreach (int[] weights in Weights(bits))
        {
            Check(x, y, bits, weights, width, PlainCodes.Lengths(bits));
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    public void LongSumsAreRightWhereverTheyStartInMemory(int bits)
    {
        const int Length = 140_002;
        byte[] x = PlainCodes.Random(Length, 3), y = PlainCodes.Random(Length, 4), moved = new byte[Length + 64];
        int[] weights = Weights(bits).First();
        int values = Length * 8 / bits, width = VectorWidth.Best;
        Check(x, y, bits, weights, width, [values]);
        (Int128, Int128) sum = ProductSum.Of(x, y, weights, values, true, width);
        for (int offset = 0; offset < 64; offset++)
        {
            x.CopyTo(moved, offset);
            Assert.Equal(sum, ProductSum.Of(moved.AsSpan(offset), y, weights, values, true, width));
        }
    }

    [Theory]
    [MemberData(nameof(PlainCodes.DepthsAndWidths), MemberType = typeof(PlainCodes))]
    public void TheLargestProductsOverflowNoAccumulator(int bits, int width)
    {
        const int Length = 140_000;
        int values = Length * 8 / bits;
        byte[] lowest = PlainCodes.Filled(Length, 0), highest = PlainCodes.Filled(Length, 255);
        foreach (int[] weights in Weights(bits))
        {
            Assert.Equal(((Int128)weights[0] * weights[0] * values, Int128.Zero), ProductSum.Of(lowest, lowest, weights, values, true, width));
            Assert.Equal((Int128)weights[0] * weights[^1] * values, ProductSum.Of(lowest, highest, weights, values, false, width).Real);
        }
    }

    /// <summary>Weights for every kernel, and on both sides of the limits between them.</summary>
    private static IEnumerable<int[]> Weights(int bits)
    {
        int levels = 1 << bits;
        var random = new Random(bits);
        int[] Table(Func<int, int> weight) => [.. Enumerable.Range(0, levels).Select(weight)];

        yield return Table(code => (2 * code) - levels + 1);
        yield return Table(code => (code ^ (levels / 2)) - (levels / 2));
        yield return Table(code => (8 * code) - 1024);
        yield return Table(code => 8 - code);
        yield return Table(code => code == 0 ? -128 : random.Next(-128, 128));
        yield return Table(code => code == 0 ? 128 : random.Next(-128, 128));
        yield return Table(code => code == 0 ? int.MinValue : code == levels - 1 ? int.MaxValue : random.Next(int.MinValue, int.MaxValue));
    }

    private static void Check(byte[] x, byte[] y, int bits, int[] weights, int width, IEnumerable<int> lengths)
    {
        int[] a = PlainCodes.Unpack(x, bits), b = PlainCodes.Unpack(y, bits);
        Int128 real = 0, imaginary = 0;
        int n = 0;
        foreach (int values in lengths.Order())
        {
            for (; n < values; n++)
            {
                real += (long)weights[a[n]] * weights[b[n]];
                imaginary += n % 2 == 0 ? 0 : ((long)weights[a[n]] * weights[b[n - 1]]) - ((long)weights[a[n - 1]] * weights[b[n]]);
            }

            ReadOnlySpan<byte> xBytes = PlainCodes.Holding(x, bits, values), yBytes = PlainCodes.Holding(y, bits, values);
            Assert.True(real == ProductSum.Of(xBytes, yBytes, weights, values, false, width).Real, $"{values} real values");
            Assert.True(values % 2 == 1 || (real, imaginary) == ProductSum.Of(xBytes, yBytes, weights, values, true, width), $"{values} complex parts");
        }
    }
}
