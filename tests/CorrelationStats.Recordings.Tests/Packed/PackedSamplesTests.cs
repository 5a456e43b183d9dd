namespace CorrelationStats.Recordings.Tests;

public class PackedSamplesTests
{
    // With the weights below, x is −3, −1, 1, 3 and y is 3, −1, 1, 1.
    private static readonly byte[] X = [0b11_10_01_00], Y = [0b10_10_01_11];
    private static readonly int[] Weights = [-3, -1, 1, 3];

    [Fact]
    public void TheFirstSampleIsInTheLowestBits()
    {
        Assert.Equal(-9 + 1 + 1 + 3, PackedSamples.SumOfProducts(X, Y, Weights));
        Assert.Equal(-9, PackedSamples.SumOfProducts(X, Y, Weights, count: 1));
        Assert.Equal([0, 1, 1, 1], PackedSamples.StateCounts(Y, 2, count: 3));
    }

    [Fact]
    public void JointCountsHaveARowForEachCodeOfX() =>
        Assert.Equal(new long[,] { { 0, 0, 0, 1 }, { 0, 1, 0, 0 }, { 0, 0, 1, 0 }, { 0, 0, 1, 0 } }, PackedSamples.JointCounts(X, Y, 2));

    [Fact]
    public void TheSecondStreamIsConjugated()
    {
        // (−3 − i)(3 + i) = −8 − 6i, and (1 + 3i)(1 − i) = 4 + 2i.
        Assert.Equal((-8L, -6L), PackedSamples.ComplexSumOfProducts(X, Y, Weights, count: 1));
        Assert.Equal((-4L, -4L), PackedSamples.ComplexSumOfProducts(X, Y, Weights));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    public void StateCountsMatchAPlainLoopAtEveryLength(int bits)
    {
        byte[] bytes = PlainCodes.Random(70_000, 1);
        int[] codes = PlainCodes.Unpack(bytes, bits);
        long[] expected = new long[1 << bits];
        int n = 0;
        foreach (int count in Enumerable.Range(0, 301).Append(codes.Length - 1))
        {
            for (; n < count; n++)
            {
                expected[codes[n]]++;
            }

            Assert.True(expected.AsSpan().SequenceEqual(PackedSamples.StateCounts(bytes, bits, count)), $"{count} samples");
        }
    }

    [Fact]
    public void OnlyASumPast64BitsIsRefused()
    {
        int[] weights = [int.MinValue, int.MaxValue];
        Assert.Equal(1L << 62, PackedSamples.SumOfProducts([0], [0], weights, count: 1));
        Assert.Equal(4L << 31, PackedSamples.SumOfProducts([0], [0xF0], weights));
        Assert.Contains("9223372036854775808", Assert.Throws<OverflowException>(() => PackedSamples.SumOfProducts([0], [0], weights, count: 2)).Message);
    }

    [Fact]
    public void ACountAllowsStreamsOfDifferentLengths() => Assert.Equal(-4, PackedSamples.SumOfProducts(X, [Y[0], 0xFF], Weights, count: 4));

    [Fact]
    public void BadArgumentsAreNamed()
    {
        Assert.Throws<ArgumentOutOfRangeException>("bitsPerSample", () => PackedSamples.StateCounts(X, 3));
        Assert.Throws<ArgumentOutOfRangeException>("count", () => PackedSamples.JointCounts(X, Y, 2, count: 5));
        Assert.Throws<ArgumentOutOfRangeException>("count", () => PackedSamples.StateCounts(X, 2, count: -1));
        Assert.Throws<ArgumentOutOfRangeException>("count", () => PackedSamples.ComplexSumOfProducts(X, Y, Weights, count: 3));
        Assert.Throws<ArgumentException>("weights", () => PackedSamples.SumOfProducts(X, Y, [-1, 0, 1]));
        Assert.Throws<ArgumentException>("y", () => PackedSamples.SumOfProducts(X, [], Weights));
        Assert.Throws<ArgumentException>("x", () => PackedSamples.ComplexSumOfProducts(X, Y, new int[256]));
    }
}
