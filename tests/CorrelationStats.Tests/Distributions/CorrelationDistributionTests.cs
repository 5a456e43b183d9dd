using System.Globalization;
using System.Text.Json;

namespace CorrelationStats.Tests;

public sealed class CorrelationDistributionTests
{
    private static readonly Correlator Four = Correlator.Quantized(CharacteristicCurve.FourLevel(1, 3));
    private static readonly Correlator Vlba = Correlator.Quantized(CharacteristicCurve.Preset("vlba"));

    [Fact]
    public void ToStringGivesTheMomentsInAnyCulture()
    {
        var decimalComma = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        decimalComma.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo original = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = decimalComma;
        try
        {
            // The mean of 200 products, each with the cumulants 0.5, 1.25, 3.25 and 15.375.
            Correlator.Unquantized.Distribution(0.5, 100).ToString().Should()
                .Be("mean 0.5, standard deviation 0.07906, skewness 0.164, excess kurtosis 0.0492");
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }
    }

    [Fact]
    public void ShapeMatchesTheOracle()
    {
        foreach (JsonElement pair in Reference.Load("complex.json").EnumerateArray())
        {
            double[][] rows = [.. pair.Rows("table")];
            var table = new double[rows.Length, rows[0].Length];
            Buffer.BlockCopy(rows.SelectMany(row => row).ToArray(), 0, table, 0, table.Length * sizeof(double));
            var correlator = Correlator.FromProductTable(pair.Curve("x").Thresholds.AsSpan(), pair.Curve("y").Thresholds.AsSpan(), table);
            foreach (JsonElement point in pair.Points().Where(point => point.GetProperty("rho").Numbers()[1] == 0))
            {
                CorrelationDistribution distribution = correlator.Distribution(point.GetProperty("rho").Numbers()[0], 4);
                distribution.Skewness.ShouldBeNear(point.Number("realSkewness") / 2, 1e-10);
                distribution.ExcessKurtosis.ShouldBeNear(point.Number("realExcessKurtosis") / 4, 1e-10);
                distribution.Variance.ShouldBeNear(point.Number("realVariance") / 8, 1e-10);
            }
        }

        Four.Distribution(0.9, 10_000).Skewness.Should().BeApproximately(0.651 / 100, 0.0005 / 100);
    }

    [Fact]
    public void UnquantizedShapeIsThatOfChiSquaredAndOfLaplace()
    {
        CorrelationDistribution squares = Correlator.Unquantized.RealSampleDistribution(1, 8);

        squares.Skewness.ShouldBeNear(1, 1e-15);
        squares.ExcessKurtosis.ShouldBeNear(1.5, 1e-15);
        Correlator.Unquantized.Distribution(0, 1).ExcessKurtosis.Should().Be(3);
    }

    [Fact]
    public void SpacingIsTheDivisorOfTheDifferences()
    {
        Four.RealSampleDistribution(0, 1).Spacing.Should().Be(2);
        Four.RealSampleDistribution(1, 1).Spacing.Should().Be(8);
        Correlator.ReducedFourLevel(1, 3).Distribution(0, 3).Spacing.Should().Be(0.5);
        Correlator.Quantized(new([-1, 0, 1], [-3 * Math.PI, -Math.PI, Math.PI, 3 * Math.PI])).Distribution(0, 1).Spacing.ShouldBeNear(Math.PI * Math.PI, 1e-15);
        Vlba.Distribution(0, 1).Spacing.Should().Be(0);
    }

    [Fact]
    public void ThresholdIsTheFirstValueWhoseTailIsSmallEnough()
    {
        var random = new Random(4);
        for (int trial = 0; trial < 30; trial++)
        {
            double scale = Math.Exp(10 * random.NextDouble() - 5), high = trial % 3 == 0 ? 2 + 2 * random.NextDouble() : random.Next(2, 5);
            var curve = new CharacteristicCurve([-1, 0, 1], [-high * scale, -scale, scale, high * scale]).ForInput(0.4 + random.NextDouble(), random.NextDouble() - 0.5);
            double rho = Math.Clamp(2.4 * random.NextDouble() - 1.2, -1, 1), rate = Math.Pow(10, -300 * Math.Pow(random.NextDouble(), 4)) * 0.99;
            long samples = trial % 2 == 0 ? random.Next(1, 7) : (long)Math.Pow(10, 6 + 12 * random.NextDouble());
            CorrelationDistribution distribution = (trial % 7 == 0 ? Correlator.Unquantized : Correlator.Quantized(curve)).Distribution(rho, samples);

            double threshold = distribution.Threshold(rate), tail = distribution.Tail(threshold);

            tail.Should().BeLessThanOrEqualTo(rate, $"trial {trial}");
            distribution.Tail(threshold - Math.Max(distribution.Spacing / 2, 1e-11 * Math.Max(scale * scale, Math.Abs(threshold)))).Should().BeGreaterThan(rate, $"trial {trial}");
            if (distribution.Spacing > 1e-11 * scale * scale && tail > 1e-300)
            {
                distribution.Threshold(tail).Should().Be(threshold, $"trial {trial}");
            }
        }
    }

    [Fact]
    public void TheLargestSampleIsGaussian()
    {
        foreach (Correlator correlator in (Correlator[])[Correlator.Unquantized, Four, Vlba])
        {
            CorrelationDistribution distribution = correlator.Distribution(0.5, long.MaxValue);

            distribution.Tail(distribution.Mean).ShouldBeNear(0.5, 1e-5);
            distribution.Tail(distribution.GaussianThreshold(1e-300)).ShouldBeNear(1e-300, 1e-4);
        }
    }

    [Fact]
    public void TailIsOneBelowTheSupportAndZeroFromItsTop()
    {
        foreach (long samples in (long[])[1, 1_000_000])
        {
            CorrelationDistribution distribution = Four.Distribution(0.3, samples);

            ((double[])[double.NegativeInfinity, double.MinValue, -9.01, 9, double.MaxValue, double.PositiveInfinity]).Select(distribution.Tail).Should().Equal(1, 1, 1, 0, 0, 0);
        }

        ((double[])[double.MinValue, double.MaxValue]).Select(Correlator.Unquantized.Distribution(0.3, 5).Tail).Should().Equal(1, 0);
    }

    [Fact]
    public void ACorrelationWithoutNoiseIsOneStep()
    {
        CorrelationDistribution distribution = Correlator.Quantized(CharacteristicCurve.TwoLevel).Distribution(-1, 100);

        (distribution.Tail(-1.001), distribution.Tail(-1), distribution.Threshold(1e-9), distribution.Skewness).Should().Be((1, 0, -1, 0));
        (distribution.GaussianTail(-1.001), distribution.GaussianTail(-1), distribution.GaussianThreshold(1e-9)).Should().Be((1, 0, -1));
    }

    [Theory]
    [InlineData(0, 0.1, 1e-9)]
    [InlineData(0.5, 0.05, 1e-6)]
    public void TheGaussianHoldsFromTheStatedCountAndNotMuchBefore(double rho, double tolerance, double falseAlarm)
    {
        var two = Correlator.Quantized(CharacteristicCurve.TwoLevel);
        int needed = (int)two.SamplesForGaussian(rho, tolerance, falseAlarm);

        WorstError(needed).Should().BeLessThanOrEqualTo(tolerance);
        WorstError(2 * needed).Should().BeLessThanOrEqualTo(tolerance);
        WorstError((int)(0.9 * needed)).Should().BeGreaterThan(tolerance);

        double WorstError(int samples)
        {
            double p = 0.5 + Math.Asin(rho) / Math.PI;
            double[] tails = ExactSums.BinomialTails(2 * samples, p);
            return Enumerable.Range(0, 2 * samples)
                .Select(k => (k, Gaussian: MathNet.Numerics.SpecialFunctions.Erfc((k - 2 * samples * p) / Math.Sqrt(4 * samples * p * (1 - p))) / 2))
                .Where(point => point.Gaussian <= 0.5 && point.Gaussian >= falseAlarm)
                .Max(point => Math.Max(tails[point.k] / point.Gaussian - 1, 1 - tails[point.k + 1] / point.Gaussian));
        }
    }

    [Fact]
    public void TheCountForAnUnquantizedGaussianMatchesChiSquared()
    {
        double n = Correlator.Unquantized.RealSamplesForGaussian(1, 0.1, 1e-3);

        MathNet.Numerics.SpecialFunctions.GammaUpperRegularized(n / 2, (n + 3.0902323 * Math.Sqrt(2 * n)) / 2).Should().BeInRange(1.0998e-3, 1.1e-3);
    }

    [Fact]
    public void BadArgumentsAreNamed()
    {
        FluentActions.Invoking(() => Four.Distribution(1.1, 1)).Should().Throw<ArgumentException>().WithParameterName("rho");
        FluentActions.Invoking(() => Four.RealSampleDistribution(0, 0)).Should().Throw<ArgumentException>().WithParameterName("samples");
        FluentActions.Invoking(() => Four.Distribution(0, 1).Tail(double.NaN)).Should().Throw<ArgumentException>().WithParameterName("threshold");
        FluentActions.Invoking(() => Four.Distribution(0, 1).Threshold(0)).Should().Throw<ArgumentException>().WithParameterName("falseAlarm");
        FluentActions.Invoking(() => Four.SamplesForGaussian(0, 0, 1e-9)).Should().Throw<ArgumentException>().WithParameterName("tolerance");
        FluentActions.Invoking(() => Correlator.Quantized(CharacteristicCurve.Uniform(257, 0.03)).Distribution(0, 1)).Should().Throw<ArgumentException>().WithMessage("*at most 256*");
    }
}
