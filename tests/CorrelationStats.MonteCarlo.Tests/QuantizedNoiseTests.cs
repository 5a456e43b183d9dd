using System.Numerics;

namespace CorrelationStats.MonteCarlo.Tests;

public sealed class QuantizedNoiseTests
{
    private static readonly CharacteristicCurve s_four = new([-0.9, 0.05, 1.1], [-3, -1, 1, 3]), s_many = CharacteristicCurve.Uniform(256, 1 / 32.0);

    // Long enough to pass into a second segment.
    [Theory]
    [InlineData(-0.7, 0)]
    [InlineData(0.3, 0.4)]
    public void TheSamplesAreThoseOfTheFirstRealization(double re, double im)
    {
        const int Samples = StreamLayout.SegmentSamples + 5000;
        byte[] x = new byte[2 * Samples], y = new byte[2 * Samples];
        new QuantizedNoise(s_four, s_many, new(re, im), seed: 9).Fill(x, y);
        Complex sum = 0;
        for (int i = 0; i < x.Length; i += 2)
        {
            sum += new Complex(s_four.Weights[x[i]], s_four.Weights[x[i + 1]]) * new Complex(s_many.Weights[y[i]], -s_many.Weights[y[i + 1]]);
        }

        var simulation = new Simulation(Correlator.Quantized(s_four, s_many), new Complex(re, im)) { Samples = Samples, Realizations = 1, Seed = 9 };
        (sum / x.Length - simulation.Run().Quantized.Mean).Magnitude.Should().BeLessThan(1e-11);
    }

    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void NeitherTheWidthNorTheSplitOfCallsMatters(int vectorBits)
    {
        byte[] x = new byte[5005], y = new byte[5005], splitX = new byte[5005], splitY = new byte[5005];
        new QuantizedNoise(s_four, s_many, new(0.3, 0.4)).Fill(x, y);
        var noise = new QuantizedNoise(s_four, s_many, new(0.3, 0.4), 1, vectorBits);
        for (int start = 0; start < x.Length; start += 143)
        {
            noise.Fill(splitX.AsSpan(start, 143), splitY.AsSpan(start, 143));
        }

        splitX.Should().Equal(x);
        splitY.Should().Equal(y);
    }

    [Fact]
    public void TooManyLevelsAndUnequalLengthsAreRefused()
    {
        FluentActions.Invoking(() => new QuantizedNoise(s_four, CharacteristicCurve.Uniform(257, 1), 0)).Should().Throw<ArgumentException>().WithMessage("y has 257*");
        FluentActions.Invoking(() => new QuantizedNoise(s_four, s_four, 0).Fill(new byte[2], new byte[3])).Should().Throw<ArgumentException>().WithMessage("*length of x*");
    }
}
