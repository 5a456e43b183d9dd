using MathNet.Numerics;

namespace CorrelationStats.Tests;

public sealed class TailAccuracyTests
{
    private static readonly double[] Rates = [0.9, 0.5, 1e-2, 1e-4, 1e-6, 1e-9, 1e-12];

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0, 100)]
    [InlineData(0.9, 100)]
    [InlineData(-0.9, 100)]
    [InlineData(0.99, 5000)]
    [InlineData(-0.3, 500_000)]
    public void TwoLevelsAreBinomial(double rho, int samples)
    {
        CorrelationDistribution distribution = Correlator.Quantized(CharacteristicCurve.TwoLevel).Distribution(rho, samples);
        double[] tails = ExactSums.BinomialTails(2 * samples, 0.5 + Math.Asin(rho) / Math.PI);

        distribution.IsExact.Should().Be(samples < 100_000);
        foreach (double rate in (double[])[.. Rates, 1e-100, 1e-300])
        {
            int agreeing = Array.FindIndex(tails, tail => tail <= rate) - 1;
            double point = (double)(agreeing - samples) / samples;
            distribution.Threshold(rate).Should().Be(point);
            distribution.Tail(point).ShouldBeNear(tails[agreeing + 1], 1e-7);
            distribution.Tail(point - 0.1 / samples).ShouldBeNear(tails[agreeing], 1e-7);
        }
    }

    [Theory]
    [InlineData("four", 0, 100, 1)]
    [InlineData("four", 0.9, 100, 1)]
    [InlineData("four", -0.9, 100, 1)]
    [InlineData("four", 0.5, 3, 1)]
    [InlineData("reduced", 0.5, 100, 1)]
    [InlineData("offset", -0.4, 40, 1)]
    [InlineData("weak", 0.3, 100, 1)]
    [InlineData("halves", 0.7, 30, 4)]
    [InlineData("tenths", 0.7, 100, 100)]
    public void LatticeTailsMatchAPlainConvolution(string name, double rho, int samples, double scale)
    {
        Correlator correlator = name switch
        {
            "four" => Correlator.Quantized(CharacteristicCurve.FourLevel(1, 3)),
            "reduced" => Correlator.ReducedFourLevel(1, 3),
            "offset" => Correlator.Quantized(new([-1, 0.2, 0.9], [-2, -1, 0, 1]), CharacteristicCurve.FourLevel(1, 4).ForInput(1.2, 0.3)),
            "weak" => Correlator.Quantized(CharacteristicCurve.ThreeLevel(4)),
            "halves" => Correlator.Quantized(CharacteristicCurve.Uniform(8, 0.586)),
            _ => Correlator.Quantized(new([-1, 0, 1], [-0.3, -0.1, 0.1, 0.3])),
        };
        CorrelationDistribution distribution = correlator.Distribution(rho, samples);
        var product = DiscreteProductDistribution.Of(correlator, correlator.X!, correlator.Y!, rho);
        var inverted = new InvertedTail(product, 2 * samples, distribution.Mean);
        Func<long, double> exact = ExactSums.Convolved(ExactSums.Products(correlator, rho), 2 * samples, scale);

        distribution.IsExact.Should().BeTrue();
        foreach (double rate in (double[])[.. Rates, 1e-40])
        {
            long sum = (long)Math.Round(distribution.Threshold(rate) * 2 * samples * scale);
            exact(sum).Should().BeLessThanOrEqualTo(rate);
            exact(sum - 1).Should().BeGreaterThan(rate);
            distribution.Tail(sum / scale / (2 * samples)).ShouldBeNear(exact(sum), 1e-9);
            inverted.Above(sum / scale / (2 * samples)).ShouldBeNear(exact(sum), 1e-7);
        }
    }

    // Where the sums are too many to list, a threshold can split one, which at N = 100 holds up to a percent of the tail.
    [Theory]
    [InlineData(3.3359, 0.9816, 0, 100, 0.005)]
    [InlineData(3.3359, 0.9816, 0.9, 100, 0.005)]
    [InlineData(3.3359, 0.9816, -0.9, 100, 0.005)]
    [InlineData(3.3359, 0.9816, 0.5, 5, 1e-8)]
    [InlineData(3.3359, 0.9816, 0.5, 25, 1e-6)]
    [InlineData(3.3359, 3.3, 0.3, 100, 1e-5)]
    [InlineData(3.00001, 1, 0, 100, 0.02)]
    public void ProductsOffALatticeMatchTheirEnumeration(double weight, double threshold, double rho, int samples, double tolerance)
    {
        var correlator = Correlator.Quantized(CharacteristicCurve.FourLevel(threshold, weight));
        CorrelationDistribution distribution = correlator.Distribution(rho, samples);
        double[] points = [.. Rates.Select(distribution.Threshold)];

        double[] exact = ExactSums.Enumerated(ExactSums.Products(correlator, rho), weight, 2 * samples, [.. points.Select(t => 2 * samples * t)]);

        foreach ((double point, double tail) in points.Zip(exact))
        {
            distribution.Tail(point).ShouldBeNear(tail, tolerance);
        }
    }

    [Fact]
    public void ManyLevelsMatchAPlainConvolution()
    {
        var correlator = Correlator.Quantized(CharacteristicCurve.Uniform(256, 0.03), CharacteristicCurve.Uniform(16, 0.335));
        CorrelationDistribution distribution = correlator.RealSampleDistribution(0.5, 9);
        Func<long, double> exact = ExactSums.Convolved(ExactSums.Products(correlator, 0.5), 9, 4);
        var product = DiscreteProductDistribution.Of(correlator, correlator.X!, correlator.Y!, 0.5);
        var inverted = new InvertedTail(product, 9, distribution.Mean);

        foreach (long sum in (long[])[-9000, 0, 3000, 12_000, 25_000])
        {
            distribution.Tail(sum / 36.0).ShouldBeNear(exact(sum), 1e-9);
            inverted.Above(sum / 36.0).ShouldBeNear(exact(sum), 1e-3);
        }
    }

    [Fact]
    public void RareProductsInAHugeSampleArePoisson()
    {
        double rate = 2.0 * long.MaxValue * SpecialFunctions.Erfc(9 / Constants.Sqrt2);
        CorrelationDistribution distribution = Correlator.Quantized(CharacteristicCurve.ThreeLevel(9)).Distribution(1, long.MaxValue);

        foreach (int events in (int[])[0, 4, 30, 150])
        {
            distribution.Tail(events / (2.0 * long.MaxValue)).ShouldBeNear(SpecialFunctions.GammaLowerRegularized(events + 1, rate), 1e-9);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.9)]
    [InlineData(-0.999999)]
    public void OneUnquantizedComplexSampleIsLaplacian(double rho)
    {
        CorrelationDistribution distribution = Correlator.Unquantized.Distribution(rho, 1);

        foreach (double x in (double[])[0, 1e-9, 0.3, 2, 30, 670])
        {
            distribution.Tail(x * (1 + rho) / 2).ShouldBeNear((1 + rho) / 2 * Math.Exp(-x), 1e-9);
            distribution.Tail(-x * (1 - rho) / 2).ShouldBeNear(1 - (1 - rho) / 2 * Math.Exp(-x), 1e-9);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(200)]
    [InlineData(20_000)]
    public void IdenticalUnquantizedInputsGiveChiSquared(int samples)
    {
        CorrelationDistribution same = Correlator.Unquantized.RealSampleDistribution(1, samples), opposite = Correlator.Unquantized.RealSampleDistribution(-1, samples);

        foreach (double rate in (double[])[.. Rates, 1e-100])
        {
            SpecialFunctions.GammaUpperRegularized(samples / 2.0, samples * same.Threshold(rate) / 2).ShouldBeNear(rate, 1e-9);
        }

        foreach (double rate in Rates[..5])
        {
            SpecialFunctions.GammaLowerRegularized(samples / 2.0, -samples * opposite.Threshold(rate) / 2).ShouldBeNear(rate, 1e-9);
        }

        (same.Tail(0), opposite.Tail(0)).Should().Be((1, 0));
    }

    [Fact]
    public void OneUnquantizedProductIsPositiveAsOftenAsTheSignsAgree() =>
        Correlator.Unquantized.RealSampleDistribution(0.5, 1).Tail(0).ShouldBeNear(2.0 / 3, 1e-11);
}
