using CsCheck;

namespace CorrelationStats.Tests;

public class SampleCountTests
{
    [Fact]
    public void UnquantizedCountsFollowTheClosedForm()
    {
        // SNR² = n·ρ²/(1 + ρ²) for n products, and the step from 0.3 to 0.5 is weighed against the noise at 0.5.
        Correlator.Unquantized.RealSamplesForSnr(0.3, 10).Should().Be(1212);
        Correlator.Unquantized.SamplesForSnr(-0.3, 10).Should().Be(606);
        Correlator.Unquantized.RealSamplesToDistinguish(0.3, 0.5, 3).Should().Be(282);
        Correlator.Unquantized.SamplesToDistinguish(0.5, 0.3, 3).Should().Be(141);
    }

    [Fact]
    public void TheCountForAnSnrIsTheOneThatGaveIt() =>
        Gen.Select(Samples.OddCurve, Samples.Between(0.001, 0.99), Gen.Long[1, 1_000_000_000_000]).ForAll(c =>
        {
            var correlator = Correlator.Quantized(c.Item1);
            correlator.SamplesForSnr(c.Item2, correlator.Statistics(c.Item2, c.Item3).Snr).Should().Be(c.Item3);
            correlator.RealSamplesForSnr(c.Item2, correlator.RealSampleStatistics(c.Item2, c.Item3).Snr).Should().Be(c.Item3);
        });

    [Fact]
    public void NoCountWillDoWithoutASignal()
    {
        Samples.Paper.SamplesForSnr(0, 1).Should().BeNull();
        Samples.Paper.SamplesForSnr(1e-12, 1).Should().BeNull();
        Samples.Paper.SamplesToDistinguish(0.4, 0.4, 1).Should().BeNull();
        Correlator.Quantized(new([-1, 1], [1.0, 0, 1])).RealSamplesToDistinguish(0.4, -0.4, 1).Should().BeNull();
    }

    [Fact]
    public void OneSampleWillDoWithoutNoise() => Correlator.Quantized(CharacteristicCurve.TwoLevel).SamplesForSnr(1, 1e9).Should().Be(1);

    [Fact]
    public void AddingACommonSignalDoesNotHelp()
    {
        // ⟨ss*⟩ = 4.6 adds 2.3 to the variance of each part, and to the covariance.
        static double Raised(double rho) => (rho + 2.3) / 3.3;
        Samples.Paper.SamplesForSnr(0.01, 17.62)!.Value.Should().BeCloseTo(2_000_000, 1200);
        Samples.Paper.SamplesForSnr(Raised(0.01), 18151)!.Value.Should().BeCloseTo(400_000_000, 23_000);

        // A weak ρ has the error 1/(efficiency·√2N). That of the raised one lies between its anchors at 0.9 and 0.5.
        double plain = Samples.Paper.SamplesToDistinguish(0.010, 0.011, 2)!.Value;
        double raised = Samples.Paper.SamplesToDistinguish(Raised(0.010), Raised(0.011), 2)!.Value;
        plain.ShouldBeNear(Math.Pow(2 / 0.881149855 / 0.001, 2) / 2, 1e-4);
        raised.Should().BeInRange(Math.Pow(2 * 0.9794825 * 3300, 2) / 2, Math.Pow(2 * 1.0871021 * 3300, 2) / 2).And.BeGreaterThan(8 * plain);
    }

    [Fact]
    public void BadArgumentsAreNamed()
    {
        FluentActions.Invoking(() => Samples.Paper.SamplesForSnr(0.5, 0)).Should().Throw<ArgumentException>().WithParameterName("snr");
        FluentActions.Invoking(() => Samples.Paper.SamplesToDistinguish(0.5, 2, 1)).Should().Throw<ArgumentException>().WithParameterName("otherRho");
        FluentActions.Invoking(() => Samples.Paper.RealSamplesToDistinguish(0.5, 0, double.NaN)).Should().Throw<ArgumentException>().WithParameterName("deviations");
    }
}
