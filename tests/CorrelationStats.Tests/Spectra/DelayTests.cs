using System.Numerics;
using Xunit.Abstractions;

namespace CorrelationStats.Tests;

public class DelayTests(ITestOutputHelper output)
{
    private static readonly Correlator s_vlba = Correlator.Quantized(CharacteristicCurve.Preset("vlba"));

    /// <summary>The signals, whether they are real, the levels and the delay.</summary>
    public static TheoryData<string, bool, int, double> Cases => LongStudy.Choose<TheoryData<string, bool, int, double>>(
        new() { { "slope", true, 4, -30.6 }, { "weak", false, 4, 3.5 }, { "line 30%", false, 4, 2.3 } },
        Grid());

    [Theory]
    [MemberData(nameof(Cases))]
    public void TheErrorCovers(string name, bool isReal, int levels, double delay)
    {
        int trials = LongStudy.Choose(150, 400);
        var pair = new SyntheticPair(name, isReal, delay, phase: name == "white" ? 0 : 1);
        var spectrometer = new Spectrometer(Correlator.Quantized(MeasuredSums.CurveOf(levels)!), 64) { RealSamples = isReal };
        DelayEstimate[] found = [.. Enumerable.Range(0, trials).Select(_ => pair.Measure(spectrometer).Delay).OfType<DelayEstimate>()];
        double[] deviations = [.. found.Select(d => (d.Value - delay) / d.Error)];
        double coverage = deviations.Average(z => Math.Abs(z) < 1.96 ? 1.0 : 0), scatter = MeasuredSums.Scatter(deviations);
        output.WriteLine($"{name}, real {isReal}, {levels} levels, {delay}: {found.Length} found, error {found.Average(d => d.Error):G2}, z {deviations.Average():F2} ± {scatter:F2}, {coverage:P0}");

        // The weakest cases lie at the limit of detection.
        found.Length.Should().BeGreaterThan(trials / 2);
        coverage.Should().BeGreaterThan(0.95 - 3 * Math.Sqrt(0.95 * 0.05 / trials));
        scatter.Should().BeGreaterThan(0.5);
    }

    // With no noise at all, what is left is the window's bias, which the error must cover too.
    [Theory]
    [InlineData(true, 4, 1)]
    [InlineData(false, 4, 1)]
    [InlineData(true, 16, 1)]
    [InlineData(false, 16, 1)]
    [InlineData(true, 64, 2)]
    [InlineData(false, 1024, 1)]
    public void TheErrorCoversAtAnyNumberOfSamples(bool isReal, int channels, double oversampling)
    {
        var spectrometer = new Spectrometer(s_vlba, channels) { RealSamples = isReal };
        int reach = isReal ? channels : channels / 2;
        foreach (double delay in new[] { 0, 0.3, -0.5, 1, 0.2 * reach + 0.1, -0.49 * reach })
        {
            Complex rho = isReal ? 0.6 : new Complex(0.3, -0.5);
            SignalPair signals = SignalPair.Oversampled(oversampling, rho).Delayed(delay);
            DelayEstimate found = SpectrometerTests.Measure(spectrometer, signals, 1_000_000_000_000).Delay!;
            output.WriteLine($"{isReal} {channels} {delay}: {found.Value - delay:G2} ± {found.Error:G2}");
            found.Value.Should().BeApproximately(delay, 2 * found.Error);
            found.Error.Should().BeLessThan(8.0 / (reach * reach) + 1e-5);
            ((isReal ? found.Rho.Real : found.Rho) - rho).Magnitude.Should().BeLessThan(0.4 * oversampling / reach);
        }
    }

    [Fact]
    public void RealSignalsInQuadratureHaveTheirWholeAmplitude()
    {
        DelayEstimate found = new SyntheticPair("slope", isReal: true, delay: 2.5, phase: Math.PI / 2).Measure(new(s_vlba, 64) { RealSamples = true }).Delay!;
        found.Rho.Magnitude.Should().BeApproximately(0.9, 4 / Math.Sqrt(4096));
        found.Rho.Phase.Should().BeApproximately(Math.PI / 2, 4 * Math.PI * found.Error);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void UnrelatedSignalsSeldomGiveADelay(bool isReal)
    {
        int trials = LongStudy.Choose(200, 10_000);
        var pair = new SyntheticPair("unrelated", isReal);
        var spectrometer = new Spectrometer(Correlator.Quantized(CharacteristicCurve.TwoLevel), 32) { RealSamples = isReal };
        int alarms = Enumerable.Range(0, trials).Count(_ => pair.Measure(spectrometer).Delay is not null);
        output.WriteLine($"{alarms} in {trials}");
        alarms.Should().BeLessThanOrEqualTo((int)(trials / 1000.0 + 2 * Math.Sqrt(trials / 1000.0)));
    }

    private static TheoryData<string, bool, int, double> Grid()
    {
        TheoryData<string, bool, int, double> cases = [];
        foreach (string name in new[] { "weak", "white", "slope", "line 10%", "line 60%", "edge" })
        {
            cases.Add(name, true, 4, 3);
            cases.Add(name, true, 2, 0.5);
            cases.Add(name, false, 4, -15.6);
            cases.Add(name, false, 15, 0.2);
        }

        return cases;
    }
}
