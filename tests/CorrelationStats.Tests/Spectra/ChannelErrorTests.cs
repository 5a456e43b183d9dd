using Xunit.Abstractions;

namespace CorrelationStats.Tests;

public class ChannelErrorTests(ITestOutputHelper output)
{
    /// <summary>The signals, whether they are real, the levels and the window.</summary>
    public static TheoryData<string, bool, int, LagWindow> Cases => LongStudy.Choose<TheoryData<string, bool, int, LagWindow>>(
        new() { { "line 60%", true, 4, LagWindow.Uniform }, { "slope", false, 4, LagWindow.Hann } },
        Grid());

    [Theory]
    [MemberData(nameof(Cases))]
    public void ErrorsAreTheSimulatedScatter(string name, bool isReal, int levels, LagWindow window)
    {
        int trials = LongStudy.Choose(300, 2500);
        var pair = new SyntheticPair(name, isReal);
        var spectrometer = new Spectrometer(Correlator.Quantized(MeasuredSums.CurveOf(levels)!), 64) { RealSamples = isReal, Window = window };
        SpectrumPrediction predicted = spectrometer.Predict(pair.Description, pair.Length);
        SpectrumEstimate[] estimates = [.. Enumerable.Range(0, trials).Select(_ => pair.Measure(spectrometer))];

        (double Value, double Error)[] expected = Channels(predicted);
        (double Value, double Error)[][] measured = [.. estimates.Select(Channels)];
        double worstPredicted = 0, worstMeasured = 0, worstBias = 0;
        foreach (int i in Enumerable.Range(0, expected.Length).Where(i => expected[i].Error > 0))
        {
            double scatter = MeasuredSums.Scatter(measured.Select(channels => channels[i].Value));
            double median = measured.Select(channels => channels[i].Error).Order().ElementAt(trials / 2);
            worstPredicted = Math.Max(worstPredicted, Math.Abs(expected[i].Error / scatter - 1));
            worstMeasured = Math.Max(worstMeasured, Math.Abs(median / scatter - 1));
            worstBias = Math.Max(worstBias, Math.Abs(measured.Average(channels => channels[i].Value) - expected[i].Value) / scatter);
        }

        double resolved = estimates.Average(e => e.IsResolved ? 1.0 : 0);
        output.WriteLine($"{name}, real {isReal}, {levels} levels, {window}: {worstPredicted:P0} {worstMeasured:P0} {worstBias:F2} {resolved:P0}");

        // The worst of some 260 channels has three standard errors of its own.
        double sampling = 3 / Math.Sqrt(2.0 * trials), promised = levels == 2 ? 0.2 : 0.1;
        worstPredicted.Should().BeLessThan(promised + sampling);
        if ((name, levels) == ("edge", 15))
        {
            // So little power lies outside this edge that the lags in the window cannot tell it, and nothing is promised.
            return;
        }

        worstBias.Should().BeLessThan(0.2 + 4 / Math.Sqrt(trials));
        if (name == "narrow line")
        {
            resolved.Should().BeLessThan(0.05);
        }
        else
        {
            worstMeasured.Should().BeLessThan((name == "edge" ? 0.25 : promised) + sampling);
            resolved.Should().BeGreaterThan(0.95);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AnOffsetRaisesTheErrorAtZeroFrequency(bool isReal)
    {
        const int Trials = 300;
        var pair = new SyntheticPair("weak", isReal);
        CharacteristicCurve curve = CharacteristicCurve.TwoLevel.ForInput(1, offset: 0.3);
        var spectrometer = new Spectrometer(Correlator.Quantized(curve), 32) { RealSamples = isReal };
        SpectrumEstimate[] estimates = [.. Enumerable.Range(0, Trials).Select(_ => pair.Measure(spectrometer))];
        SpectrumPrediction predicted = spectrometer.Predict(pair.Description, pair.Length);
        int zero = predicted.Frequencies.IndexOf(0);
        MeasuredSums.Scatter(estimates.Select(e => e.X[zero])).ShouldBeNear(predicted.XError[zero], 4 / Math.Sqrt(2 * Trials));
        MeasuredSums.Scatter(estimates.Select(e => e.Cross[zero].Real)).ShouldBeNear(predicted.CrossError[zero].Real, 4 / Math.Sqrt(2 * Trials));
        predicted.XError[zero].Should().BeGreaterThan(1.5 * predicted.XError[zero + 8]);
    }

    private static (double Value, double Error)[] Channels(CorrectedSpectra s) =>
    [
        .. s.X.Zip(s.XError), .. s.Y.Zip(s.YError),
        .. s.Cross.Zip(s.CrossError, (value, error) => (value.Real, error.Real)),
        .. s.Cross.Zip(s.CrossError, (value, error) => (value.Imaginary, error.Imaginary)),
    ];

    private static TheoryData<string, bool, int, LagWindow> Grid()
    {
        TheoryData<string, bool, int, LagWindow> cases = [];
        foreach (string name in new[] { "white", "slope", "line 10%", "line 30%", "line 60%", "edge", "narrow line" })
        {
            cases.Add(name, true, 4, LagWindow.Hann);
            cases.Add(name, false, 4, LagWindow.Hann);
        }

        foreach (string name in new[] { "slope", "line 60%", "edge" })
        {
            cases.Add(name, true, 4, LagWindow.Uniform);
            cases.Add(name, true, 2, LagWindow.Hann);
            cases.Add(name, true, 15, LagWindow.Hann);
        }

        return cases;
    }
}
