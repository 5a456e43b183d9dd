using MathNet.Numerics.Statistics;

namespace CorrelationStats.MonteCarlo.Tests;

public class SimulatedStatisticsTests
{
    [Fact]
    public void SummariesDescribeTheKeptRealizations()
    {
        SimulatedStatistics s = new Simulation(Correlators.Named("paper"), -0.8) { Samples = 5, Realizations = 3000, KeepRealizations = true }.Run().Quantized;
        double[] re = [.. s.Realizations.Select(r => r.Real)], im = [.. s.Realizations.Select(r => r.Imaginary)];

        new[]
        {
            s.Mean.Real - re.Mean(), s.Mean.Imaginary - im.Mean(), s.RealVariance - re.Variance(), s.ImaginaryVariance - im.Variance(),
            s.RealImaginaryCovariance - re.Covariance(im), s.Snr + re.Mean() / re.StandardDeviation(), s.PhaseSnr + re.Mean() / im.StandardDeviation(),
            s.RealSkewness - re.PopulationSkewness(), s.ImaginarySkewness - im.PopulationSkewness(),
            s.RealExcessKurtosis - re.PopulationKurtosis(), s.ImaginaryExcessKurtosis - im.PopulationKurtosis(),
        }.Should().OnlyContain(difference => Math.Abs(difference) < 1e-12);
    }

    [Fact]
    public void ShapeMatchesTheExponentialAndLaplaceDistributions()
    {
        // |x|²/2 of one complex sample is exponential, and Im x y* at ρ = 0 is Laplace.
        SimulatedStatistics one = new Simulation(Correlator.Unquantized, 1) { Samples = 1, Realizations = 200_000 }.Run().Unquantized;
        SimulatedStatistics zero = new Simulation(Correlator.Unquantized, 0) { Samples = 1, Realizations = 200_000 }.Run().Unquantized;

        one.RealSkewness.Should().BeApproximately(2, 4 * one.RealSkewnessError);
        one.RealExcessKurtosis.Should().BeApproximately(6, 4 * one.RealExcessKurtosisError);
        zero.ImaginarySkewness.Should().BeApproximately(0, 4 * zero.ImaginarySkewnessError);
        zero.ImaginaryExcessKurtosis.Should().BeApproximately(3, 4 * zero.ImaginaryExcessKurtosisError);
    }

    [Fact]
    public void StandardErrorsMatchTheScatterBetweenSeeds()
    {
        const int Seeds = 300;
        SimulatedStatistics[] runs = [.. Enumerable.Range(0, Seeds).Select(seed =>
            new Simulation(Correlator.Unquantized, 0.8) { Samples = 12, Realizations = 3000, Seed = seed, MaxDegreeOfParallelism = 1 }.Run().Unquantized)];
        Func<SimulatedStatistics, (double Value, double Error)>[] quantities =
        [
            s => (s.Mean.Real, s.MeanError.Real), s => (s.Mean.Imaginary, s.MeanError.Imaginary),
            s => (s.RealVariance, s.RealVarianceError), s => (s.ImaginaryVariance, s.ImaginaryVarianceError),
            s => (s.RealImaginaryCovariance, s.RealImaginaryCovarianceError), s => (s.Snr, s.SnrError), s => (s.PhaseSnr, s.PhaseSnrError),
            s => (s.RealSkewness, s.RealSkewnessError), s => (s.ImaginarySkewness, s.ImaginarySkewnessError),
            s => (s.RealExcessKurtosis, s.RealExcessKurtosisError), s => (s.ImaginaryExcessKurtosis, s.ImaginaryExcessKurtosisError),
        ];

        quantities.Select(q => runs.Select(s => q(s).Value).StandardDeviation() / runs.Select(s => q(s).Error).RootMeanSquare())
            .Should().OnlyContain(ratio => Math.Abs(ratio - 1) < 4 / Math.Sqrt(2 * Seeds));
    }

    [Theory]
    [InlineData("zero or one")]
    [InlineData("empty levels")]
    [InlineData("table")]
    public void SnrOfAnOffsetCurveCountsOnlyTheSignal(string name)
    {
        SimulatedStatistics s = new Simulation(Correlators.Named(name), 0.4) { Samples = 500, Realizations = 2000 }.Run().Quantized;
        CorrelationStatistics theory = Correlators.Named(name).Statistics(0.4, 500);

        s.Snr.Should().BeApproximately(theory.Snr, 4 * s.SnrError);
        s.PhaseSnr.Should().BeApproximately(theory.PhaseSnr, 4 * s.PhaseSnrError);
    }

    [Theory]
    [InlineData("two", double.PositiveInfinity)]
    [InlineData("constant", 0)]
    [InlineData("dead", 0)]
    public void WithoutNoiseSnrIsInfiniteOrZero(string name, double snr)
    {
        SimulatedStatistics s = new Simulation(Correlators.Named(name), 1) { Samples = 3000, Realizations = 300 }.Run().Quantized;

        (s.RealVariance, s.ImaginaryVariance, s.Snr, s.PhaseSnr).Should().Be((0, 0, snr, snr));
    }

    [Theory]
    [MemberData(nameof(Correlators.Names), MemberType = typeof(Correlators))]
    public void NothingIsNaN(string name)
    {
        foreach ((double rho, long realizations, bool real) in new[] { (0.5, 1L, false), (0, 2, true), (1, 2, false), (-1, 300, false) })
        {
            SimulationResult result = new Simulation(Correlators.Named(name), rho) { Samples = 1, Realizations = realizations, RealSamples = real }.Run();

            ReproducibilityTests.Summary(result.Quantized).Should().NotContain(double.NaN);
        }
    }

    [Fact]
    public void OneRealizationHasInfiniteErrors() =>
        new Simulation(Correlator.Unquantized, 0.5) { Realizations = 1 }.Run().Quantized.MeanError.Real.Should().Be(double.PositiveInfinity);
}
