namespace CorrelationStats.Tests;

public class CorrelatorEdgeTests
{
    [Fact]
    public void StepsOffCentreMultiplyTheirTailsAtZero() => Steps(-0.25, -1).MeanProduct(0).ShouldBeNear(0.50371842155133, 0, 1e-14);

    [Theory]
    [InlineData(1, 0.38208857781105)]
    [InlineData(-1, 0.07355103908506)]
    public void StepsOffCentreRunSmoothlyToTheirLimits(int sign, double limit)
    {
        Correlator correlator = Steps(-0.5, 0.3);
        double[] distances = [.. Enumerable.Range(0, 65).Select(n => sign * (limit - correlator.MeanProduct(sign * (1 - Math.Pow(10, -n / 4.0)))))];
        distances.Zip(distances.Skip(1), (far, near) => far - near).Should().OnlyContain(step => step > -1e-16);
        distances[^1].ShouldBeNear(0, 0, 1e-14);
        correlator.MeanProduct(sign).ShouldBeNear(limit, 0, 1e-14);
    }

    [Theory]
    [InlineData(40)]
    [InlineData(double.PositiveInfinity)]
    public void NothingGetsThroughThresholdsOutOfReach(double threshold)
    {
        var correlator = Correlator.Quantized(CharacteristicCurve.ThreeLevel(threshold));
        foreach (Correlator form in new[] { correlator, correlator.AsTable() })
        {
            form.Efficiency.Should().Be(0);
            foreach (double rho in new[] { -1, 0, 0.5, 0.999, 1 })
            {
                CorrelationStatistics s = form.Statistics(rho, 10);
                new[] { s.Mean.Real, s.RealVariance, s.ImaginaryVariance, s.Snr, s.PhaseSnr, s.SnrRatio, s.PhaseSnrRatio, form.Slope(rho) }.Should().OnlyContain(v => v == 0);
            }
        }
    }

    [Fact]
    public void NoThresholdGivesNaN()
    {
        for (double threshold = 0; threshold < 41; threshold += 0.83)
        {
            var correlator = Correlator.Quantized(CharacteristicCurve.ThreeLevel(threshold), CharacteristicCurve.ThreeLevel(threshold + 0.01));
            foreach (double rho in new[] { -1, -0.98, 0, 5e-324, 1e-200, 0.3, 1 - 1e-16, 1 })
            {
                CorrelationStatistics s = correlator.Statistics(rho, long.MaxValue);
                new[] { s.RealVariance, s.ImaginaryVariance, s.Snr, s.PhaseSnr, s.SnrRatio, s.PhaseSnrRatio, correlator.Slope(rho), correlator.Efficiency }
                    .Should().OnlyContain(v => v >= 0, $"the threshold is {threshold} and rho {rho}");
            }
        }
    }

    [Fact]
    public void LevelsThatAreNeverReachedDoNotCount()
    {
        var padded = new CharacteristicCurve([double.NegativeInfinity, -40, 0, 0, 40], [9e20, 7, -1, 1e25, 1, -5]);
        Correlator.Quantized(padded).MeanProduct(0.5).ShouldBeNear(1.0 / 3, 1e-15);
        Correlator.Quantized(padded).AsTable().Efficiency.ShouldBeNear(2 / Math.PI, 1e-15);
    }

    [Theory]
    [InlineData(2, 0.5)]
    [InlineData(2, 0.99)]
    [InlineData(4096, 0.9)]
    [InlineData(4096, 0.995)]
    [InlineData(4096, -0.99999)]
    public void ThousandsOfLevelsBehaveAsAnUnquantizedInput(int levels, double rho)
    {
        // Steps of σ/256 out to 8σ have a gain of 256, and rounding errors that are unrelated between the inputs.
        var fine = CharacteristicCurve.Uniform(4096, 1.0 / 256);
        var correlator = Correlator.Quantized(levels == 2 ? CharacteristicCurve.TwoLevel : fine, fine);
        double gain = levels == 2 ? 256 * Math.Sqrt(2 / Math.PI) : 256 * 256;
        correlator.Statistics(rho, 1).Mean.Real.ShouldBeNear(gain * rho, 1e-13);
        correlator.Slope(rho).ShouldBeNear(gain, levels == 2 || rho > 0 ? 1e-11 : 1e-9);
    }

    [Fact]
    public void AtOneTheMeanIsThePowerAndTheMeanSquareTheFourthMoment()
    {
        double high = 0.31731050786291410;
        Samples.Paper.MeanProduct(1).ShouldBeNear(1 + 8 * high, 1e-15);
        Samples.Paper.MeanSquaredProduct(1).ShouldBeNear(1 + 80 * high, 1e-15);
    }

    [Fact]
    public void TheSlopeAtTheEndsIsInfiniteOnlyWhereThresholdsMeet()
    {
        Samples.Paper.Slope(-1).Should().Be(double.PositiveInfinity);
        Steps(0.3, 0.3).Slope(1).Should().Be(double.PositiveInfinity);
        Steps(0.3, 0.3).Slope(-1).Should().Be(0);
    }

    [Fact]
    public void AntisymmetryAloneDoesNotMakeTheMeanRise()
    {
        Correlator correlator = Reference.Exact.Named("not monotone").Correlator();
        Math.Sign(correlator.Slope(0.1)).Should().Be(-Math.Sign(correlator.Slope(0.99)));
    }

    [Fact]
    public void BadArgumentsAreNamedWithTheirValueAndRange()
    {
        Samples.Paper.Invoking(c => c.MeanProduct(1.5)).Should().Throw<ArgumentOutOfRangeException>().WithParameterName("rho").WithMessage("*1.5*[-1, 1]*");
        Samples.Paper.Invoking(c => c.Statistics(double.NaN, 1)).Should().Throw<ArgumentException>().WithParameterName("rho");
        Samples.Paper.Invoking(c => c.Statistics(0.5, 0)).Should().Throw<ArgumentException>().WithParameterName("samples");
        Samples.Paper.Invoking(c => c.Series(10_001)).Should().Throw<ArgumentException>().WithMessage("*10001*10000*");
        FluentActions.Invoking(() => Correlator.FromProductTable([0.0], [0.0], new double[2, 3])).Should().Throw<ArgumentException>().WithMessage("*2 by 3*2 by 2*");
        FluentActions.Invoking(() => Correlator.FromProductTable(new double[256], [0.0], new double[257, 2])).Should().Throw<ArgumentException>().WithMessage("*limit is 256*");
    }

    [Fact]
    public void ThreadsThatShareACorrelatorGetTheSameBits()
    {
        double[] rhos = [.. Enumerable.Range(-99, 199).Select(n => n / 100.0)];
        var shared = Correlator.Quantized(CharacteristicCurve.Uniform(16, 0.3));
        double[] alone = [.. rhos.Select(rho => Correlator.Quantized(CharacteristicCurve.Uniform(16, 0.3)).MeanProduct(rho))];
        rhos.AsParallel().AsOrdered().Select(shared.MeanProduct).Should().Equal(alone);
    }

    private static Correlator Steps(double h, double k) => Correlator.Quantized(new([h], [0.0, 1.0]), new([k], [0.0, 1.0]));
}
