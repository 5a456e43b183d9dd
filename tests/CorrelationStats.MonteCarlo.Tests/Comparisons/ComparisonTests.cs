using MathNet.Numerics.Statistics;

namespace CorrelationStats.MonteCarlo.Tests;

public class ComparisonTests
{
    private static readonly Correlator s_paper = Correlators.Named("paper");

    public static TheoryData<string> Names => [.. ((IEnumerable<string>)Correlators.Names).Except(["4096 clipped", "256", "101 uneven"])];

    [Theory]
    [MemberData(nameof(Names))]
    public void TheoryHoldsAtEveryRho(string name)
    {
        foreach (double rho in new[] { -1, -0.6, 0, 0.9, 1 - 1e-12, 1 })
        {
            foreach ((long samples, bool real) in new[] { (1L, false), (300, false), (301, true) })
            {
                new Simulation(Correlators.Named(name), rho) { Samples = samples, Realizations = 1500, RealSamples = real }.Run().CompareWithTheory()
                    .LargestZ.Should().BeLessThan(4.5, $"rho = {rho}, N = {samples}");
            }
        }
    }

    [Theory]
    [InlineData("256")]
    [InlineData("101 uneven")]
    public void TheoryHoldsForManyLevels(string name) =>
        new Simulation(Correlators.Named(name), 0.7) { Samples = 1000 }.Run().CompareWithTheory().LargestZ.Should().BeLessThan(4.5);

    [Fact]
    public void ATheoryTwoPercentWrongIsRejected()
    {
        SimulatedStatistics simulated = new Simulation(s_paper, 0.5) { Samples = 100, Realizations = 300_000 }.Run().Quantized;

        // Scaling one curve's weights by 1.02 scales the mean by 2%, and by √1.02 the variances.
        Comparison Scaled(double factor) => simulated.CompareWith(
            Correlator.Quantized(s_paper.X!, new CharacteristicCurve([-1, 0, 1], [-3 * factor, -factor, factor, 3 * factor])).Statistics(0.5, 100));

        Scaled(1).LargestZ.Should().BeLessThan(4.5);
        Scaled(1.02).Rows.Single(row => row.Quantity == Quantity.RealMean).Z.Should().BeLessThan(-4.5);
        Scaled(Math.Sqrt(1.02)).Rows.Where(row => row.Quantity is Quantity.RealVariance or Quantity.ImaginaryVariance).Should().OnlyContain(row => row.Z < -4.5);
        Scaled(Math.Sqrt(0.98)).Rows.Where(row => row.Quantity is Quantity.RealVariance or Quantity.ImaginaryVariance).Should().OnlyContain(row => row.Z > 4.5);
    }

    [Fact]
    public void WithoutNoiseEvenATinyErrorIsRejected()
    {
        SimulatedStatistics simulated = new Simulation(Correlators.Named("two"), 1) { Samples = 1000, Realizations = 10 }.Run().Quantized;
        var asFloats = Correlator.Quantized(new CharacteristicCurve([0], [-3.3359f, 3.3359f]));

        simulated.CompareWith(asFloats.Statistics(1, 1000)).LargestZ.Should().BeGreaterThan(100);
    }

    [Fact]
    public void NoiseRejectsATheoryOfNone()
    {
        SimulatedStatistics simulated = new Simulation(s_paper, 0.99) { Samples = 100, Realizations = 100 }.Run().Quantized;

        simulated.CompareWith(s_paper.Statistics(1, 100)).Rows.Single(row => row.Quantity == Quantity.ImaginaryVariance).Z.Should().BeGreaterThan(100);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(50)]
    public void ZScoresHaveUnitScatter(long samples)
    {
        const int Seeds = 250;
        ComparisonRow[][] rows = [.. Enumerable.Range(0, Seeds)
            .Select(seed => new Simulation(s_paper, 0.9) { Samples = samples, Realizations = 1000, Seed = seed, MaxDegreeOfParallelism = 1 }.Run().CompareWithTheory())
            .Select(comparison => comparison.Quantized.Rows.Concat(comparison.Unquantized.Rows).ToArray())];

        Enumerable.Range(0, 10).Select(i => rows.Select(row => row[i].Z).RootMeanSquare())
            .Should().OnlyContain(scatter => Math.Abs(scatter - 1) < 4 / Math.Sqrt(2 * Seeds));
    }

    [Theory]
    [InlineData(1, 2, 1, 3)]
    [InlineData(1, 5, 1, 3)]
    [InlineData(100, 1, 1, 3)]
    [InlineData(100, 3, 1, 3)]
    [InlineData(10, 30, 3.5, 1000)]
    [InlineData(10, 30, 5, 1e6)]
    public void FewRealizationsAndRareLevelsRaiseNoFalseAlarm(long samples, long realizations, double threshold, double highWeight)
    {
        var correlator = Correlator.Quantized(CharacteristicCurve.FourLevel(threshold, highWeight));

        // 3000 Gaussian z-scores pass 4.5 once in fifty trials.
        Enumerable.Range(0, 300).Max(seed =>
            new Simulation(correlator, 0.5) { Samples = samples, Realizations = realizations, Seed = seed }.Run().CompareWithTheory().LargestZ)
            .Should().BeLessThan(4.5);
    }

    [Fact]
    public void KurtosisOfTwoLevelsIsThatOfTheirDiscreteDistributions()
    {
        // At ρ = sin(0.4π) a product is +1 with chance 0.9. D is 0, or ±2 with chance 2 · 0.9 · 0.1.
        var kurtosis = new ProductKurtosis(Correlators.Named("two"), double.SinPi(0.4));

        kurtosis.OfRealTerm().Should().BeApproximately(1 / 0.09 - 6, 1e-9);
        kurtosis.OfImaginaryTerm().Should().BeApproximately(1 / 0.18 - 3, 1e-9);
    }

    [Fact]
    public void ATheoryForOtherSamplesIsRefused()
    {
        SimulatedStatistics simulated = new Simulation(s_paper, 0.5) { Samples = 10, Realizations = 2 }.Run().Quantized;

        simulated.Invoking(s => s.CompareWith(s_paper.Statistics(0.5, 11))).Should().Throw<ArgumentException>().WithMessage("*11 complex*10 complex*");
        simulated.Invoking(s => s.CompareWith(s_paper.RealSampleStatistics(0.5, 10))).Should().Throw<ArgumentException>().WithMessage("*10 real*10 complex*");
    }
}
