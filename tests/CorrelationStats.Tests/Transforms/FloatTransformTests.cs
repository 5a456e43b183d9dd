using System.Numerics;

namespace CorrelationStats.Tests;

public sealed class FloatTransformTests
{
    [Theory]
    [InlineData(1, 16)]
    [InlineData(2, 16)]
    [InlineData(8, 16)]
    [InlineData(64, 16)]
    [InlineData(512, 16)]
    [InlineData(256, 1)]
    [InlineData(512, 1)]
    [InlineData(4096, 1)]
    [InlineData(131_072, 1)]
    public void TheSpectrumIsMathNetsAndTheInverseUndoesIt(int length, int series)
    {
        FloatTransform transform = Create(length, series);
        float[] real = Noise(transform.Floats, seed: 1), imaginary = Noise(transform.Floats, seed: 2);
        Complex[] original = [.. real.Zip(imaginary, (re, im) => new Complex(re, im))];
        Complex[][] expected = [.. Enumerable.Range(0, series)
            .Select(s => Transform.Forward([.. original.Where((_, i) => i % series == s)]))];

        transform.Forward<Lanes256>(real, imaginary);
        LargestError(i => expected[i % series][transform.ChannelAt(i)]).Should().BeLessThan(1e-6 * Math.Sqrt(length));

        transform.Inverse<Lanes256>(real, imaginary);
        LargestError(i => original[i] * length).Should().BeLessThan(1e-6 * length);

        double LargestError(Func<int, Complex> wanted) =>
            Enumerable.Range(0, real.Length).Max(i => (new Complex(real[i], imaginary[i]) - wanted(i)).Magnitude);
    }

    [Theory]
    [InlineData(32, 16)]
    [InlineData(8192, 1)]
    public void EveryWidthGivesTheSameBits(int length, int series)
    {
        FloatTransform transform = Create(length, series);
        float[] expected = ThereAndBack<Lanes128>(transform);

        ThereAndBack<Lanes256>(transform).SequenceEqual(expected).Should().BeTrue();
        ThereAndBack<Lanes512>(transform).SequenceEqual(expected).Should().BeTrue();
    }

    [Fact]
    public void WrongLengthsAreRefused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => FloatTransform.OfOneSeries(128));
        Assert.Throws<ArgumentOutOfRangeException>(() => FloatTransform.OfSixteenSeries(12));
        Assert.Throws<ArgumentOutOfRangeException>(
            () => FloatTransform.OfOneSeries(256).Forward<Lanes128>(new float[256], new float[255]));
    }

    private static FloatTransform Create(int length, int series) =>
        series == 1 ? FloatTransform.OfOneSeries(length) : FloatTransform.OfSixteenSeries(length);

    private static float[] Noise(int length, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, length).Select(_ => random.NextSingle() - 0.5f)];
    }

    private static float[] ThereAndBack<T>(FloatTransform transform)
        where T : struct, ILanes<T>
    {
        float[] real = Noise(transform.Floats, seed: 3), imaginary = Noise(transform.Floats, seed: 4);
        transform.Forward<T>(real, imaginary);
        float[] spectrum = [.. real, .. imaginary];
        transform.Inverse<T>(real, imaginary);
        return [.. spectrum, .. real, .. imaginary];
    }
}
