namespace CorrelationStats.MonteCarlo.Tests;

public class BoxMullerTests
{
    // Six roundings of 2⁻²⁴ each; the fits themselves are within 3e-8.
    internal const double FloatError = 3.6e-7;

    [Fact]
    public void PolynomialsHoldTheirRelativeErrorAtEveryRadiusAndAngleWithoutBias()
    {
        var random = new Random(1);
        double worst = 0, bias = 0;
        const int Count = 200_000;
        for (int i = 0; i < Count; i++)
        {
            // Shifts crowd the words towards u = 0 and 1, and towards the zeros of the sine and cosine.
            uint radius = (uint)random.Next() >> (i % 2 * random.Next(31)) ^ (i % 4 == 1 ? int.MaxValue : 0u);
            uint angle = (uint)random.NextInt64() >> (i % 3 == 0 ? random.Next(31) : 0) ^ (i % 6 == 0 ? int.MaxValue : 0u);
            (float cosine, float sine) = Floats(radius, angle);
            (double exactCosine, double exactSine) = ReferenceStream.FloatPair(radius, angle);
            worst = Math.Max(worst, Math.Max(Math.Abs(cosine / exactCosine - 1), Math.Abs(sine / exactSine - 1)));
            bias += (cosine / exactCosine + sine / exactSine - 2) / (2 * Count);
        }

        worst.Should().BeLessThan(FloatError);
        Math.Abs(bias).Should().BeLessThan(3e-8);
    }

    [Theory]
    [InlineData(0u, 0u)]
    [InlineData(~0u, ~0u)]
    [InlineData(0u, ~0u)]
    [InlineData(~0u, 0u)]
    [InlineData(0x7FFFFFFFu, 0x7FFFFFFFu)]
    [InlineData(0x80000000u, 0x80000000u)]
    public void ExtremeWordsGiveFiniteNormalsAndNoFloatIsZero(uint radius, uint angle)
    {
        (float cosine, float sine) = Floats(radius, angle);

        new[] { cosine, sine }.Should().OnlyContain(value => float.IsNormal(value) && Math.Abs(value) < 7.36);
        Doubles(radius, angle).Should().OnlyContain(value => Math.Abs(value) < 9.42);
    }

    [Fact]
    public void ZeroWordsReachTheFarTail()
    {
        Floats(0, 0).Cosine.Should().BeApproximately(MathF.Sqrt(2 * 39 * MathF.Log(2)), 1e-5f);
        Floats(0x80000000, 0x80000000).Sine.Should().BeGreaterThan(7.35f);
        Doubles(0, 0)[0].Should().BeApproximately(Math.Sqrt(2 * 64 * Math.Log(2)), 1e-14);
    }

    private static (float Cosine, float Sine) Floats(uint radius, uint angle)
    {
        var transform = new BoxMuller<Lanes128, Lanes128>();
        Lanes128 a = Lanes128.Integer((int)radius), b = Lanes128.Integer((int)angle);
        transform.Transform(a, b, out Lanes128 cosine, out Lanes128 sine);
        Span<float> rows = stackalloc float[8];
        Lanes128.Store(cosine, ref rows[0], 0);
        Lanes128.Store(sine, ref rows[0], 4);
        return (rows[0], rows[4]);
    }

    private static double[] Doubles(uint radius, uint angle)
    {
        var normals = new double[32];
        DoubleBoxMuller.Transform([.. Enumerable.Repeat((int)radius, 32), .. Enumerable.Repeat((int)angle, 32)], normals);
        return normals;
    }
}
