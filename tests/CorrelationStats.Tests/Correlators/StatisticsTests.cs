namespace CorrelationStats.Tests;

public class StatisticsTests
{
    [Theory]
    [InlineData(0.0)]
    [InlineData(-0.6)]
    [InlineData(1.0)]
    public void UnquantizedStatisticsFollowThePaper(double rho)
    {
        CorrelationStatistics s = Correlator.Unquantized.Statistics(rho, 50);
        s.RealVariance.ShouldBeNear((1 + rho * rho) / 100, 1e-15);
        s.ImaginaryVariance.ShouldBeNear((1 - rho * rho) / 100, 1e-15);
        s.MeanSquaredMagnitude.ShouldBeNear(1.0 / 50 + rho * rho, 1e-15);
        s.MeanSquare.Real.ShouldBeNear(rho * rho / 50 + rho * rho, 1e-15);
        s.Snr.ShouldBeNear(10 * Math.Abs(rho) / Math.Sqrt(1 + rho * rho), 1e-15);
        s.SnrRatio.ShouldBeNear(1, 1e-15);
        s.PhaseSnrRatio.ShouldBeNear(1, 1e-15);
    }

    [Fact]
    public void QuantizedSecondMomentsAndSnrFollowThePaper()
    {
        var point = Reference.Exact.Named("four-level 1, 3").Points().Single(p => p.Number("rho") == 0.7);
        double mean = point.Number("mean"), square = point.Number("meanSquare"), aa = point.Number("imaginaryVariance") + mean * mean;
        CorrelationStatistics s = Samples.Paper.Statistics(0.7, 8);
        s.MeanSquaredMagnitude.ShouldBeNear((square / 2 + aa / 2 - mean * mean) / 8 + mean * mean, 1e-14);
        s.MeanSquare.Real.ShouldBeNear((square - aa) / 16 + mean * mean, 1e-14);
        s.PhaseError.ShouldBeNear(Math.Sqrt((aa - mean * mean) / 16) / mean, 1e-14);
        s.SnrRatio.ShouldBeNear(mean / Math.Sqrt(square - mean * mean) * Math.Sqrt(1 + 0.49) / 0.7, 1e-14);
        s.PhaseSnrRatio.ShouldBeNear(mean / Math.Sqrt(aa - mean * mean) * Math.Sqrt(1 - 0.49) / 0.7, 1e-14);

        RealStatistics real = Samples.Paper.RealSampleStatistics(0.7, 8);
        real.Variance.ShouldBeNear((square - mean * mean) / 8, 1e-14);
        real.Snr.ShouldBeNear(mean / Math.Sqrt((square - mean * mean) / 8), 1e-14);
    }

    [Theory]
    [InlineData(1.0, 0.881149855, 0.47683385)]
    [InlineData(0.602, 0.843050715, 0.44949857)]
    public void TheSnrRatioStartsAtTheEfficiencyAndCrossesOne(double threshold, double efficiency, double crossing)
    {
        var correlator = Correlator.Quantized(CharacteristicCurve.FourLevel(threshold, 3));
        correlator.Efficiency.ShouldBeNear(efficiency, 0, 5e-10);
        foreach (double rho in new[] { 0, 1e-320, -1e-12 })
        {
            correlator.Statistics(rho, 1).SnrRatio.ShouldBeNear(efficiency, 0, 5e-10);
            correlator.Statistics(rho, 1).PhaseSnrRatio.ShouldBeNear(efficiency, 0, 5e-10);
        }

        correlator.Statistics(crossing - 1e-8, 1).SnrRatio.Should().BeLessThan(1);
        correlator.Statistics(crossing + 1e-8, 1).SnrRatio.Should().BeGreaterThan(1);
    }

    [Fact]
    public void ASignalWithNoNoiseHasInfiniteSnr()
    {
        var scaled = new CharacteristicCurve([0.0], [-0.7, 0.7]);
        CorrelationStatistics s = Correlator.Quantized(CharacteristicCurve.TwoLevel, scaled).Statistics(-1, 1);
        new[] { s.Snr, s.PhaseSnr, s.SnrRatio }.Should().OnlyContain(v => double.IsPositiveInfinity(v));
        s.PhaseError.Should().Be(0);
    }

    [Fact]
    public void ThePhaseSnrRatioFallsToZeroAtOne()
    {
        Samples.Paper.Statistics(1 - 1e-12, 1).PhaseSnrRatio.Should().BeInRange(1e-4, 2e-3);
        Samples.Paper.Statistics(1, 1).PhaseSnrRatio.Should().Be(0);
    }

    [Fact]
    public void AnOffsetIsNotASignal()
    {
        CorrelationStatistics s = Correlator.Quantized(Samples.PaperCurve.ForInput(1, 0.3)).Statistics(0, 1000);
        s.Mean.Real.Should().BeGreaterThan(0.2);
        s.Snr.Should().Be(0);
    }

    [Fact]
    public void ThePapersWeakSignalExampleGivesTwentyOnlyUnquantized()
    {
        Samples.Paper.Statistics(0.01, 2_000_000).Snr.ShouldBeNear(17.62, 0, 0.005);
        Correlator.Unquantized.Statistics(0.01, 2_000_000).Snr.ShouldBeNear(20, 0, 0.005);
    }

    [Fact]
    public void TheReducedCorrelatorHasItsOwnImaginaryNoise()
    {
        var reduced = Correlator.ReducedFourLevel(1, 3);
        reduced.Efficiency.ShouldBeNear(0.869634756, 0, 5e-10);
        Correlator.ReducedFourLevel(0.90637, 3).Efficiency.ShouldBeNear(0.872446490, 0, 5e-10);
        (2 * reduced.Statistics(0.9, 1).ImaginaryVariance).ShouldBeNear(4.21541, 0, 5e-6);
    }
}
