using System.Globalization;
using System.Text.Json.Nodes;
using CorrelationStats.Recordings;
using CorrelationStats.Recordings.Tests;
using static CorrelationStats.Cli.Tests.Analyzing;

namespace CorrelationStats.Cli.Tests;

public sealed class SpectrumCommandTests : IDisposable
{
    private const int FrameCount = 200, Samples = FrameCount * SamplesPerFrame;

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("0:0,1:0", 3)]
    [InlineData("1:0,0:0", -3)]
    public void TheDelayIsPositiveWhenXArrivesAfterY(string pair, double delay)
    {
        JsonNode found = Spectrum(Delayed(), $"--pair {pair} --json").Json().Pair();

        // With r = 0.88·ρ after quantizing, and a free offset of phase, the least error is √(12(1 − r²)/N)/πr = 0.0099.
        ((double)found["delayError"]!).Should().BeApproximately(0.0099, 0.001);
        ((double)found["delay"]!).Should().BeApproximately(delay, 4 * (double)found["delayError"]!);
        ((double)found["rhoAtDelay"]!["re"]!).Should().BeApproximately(0.5, 4 / Math.Sqrt(Samples));
        ((long)found["samples"]!).Should().Be(Samples);
    }

    [Fact]
    public void TheSummaryHasEachLevelAndTheDelay()
    {
        // 256,000 samples a second: three of them take 11.7 µs.
        Outcome outcome = Spectrum(Delayed(), "--channels 64 --frame-rate 1000");

        outcome.Output.Should().Contain("Level/dB").And.MatchRegex(@"\n1:0 +51200 +2\.\d+ ");
        outcome.Output.Should().MatchRegex(@"\n0:0,1:0 +51200 +(2\.9|3\.0)\d+ +0\.01\d +11[5-8]\d\d +0\.(49|50)\d* +-?\d\.\d +resolved\n");
        outcome.Error.Should().NotContain("warning").And.Contain("--plot");
    }

    [Fact]
    public void TheChannelsOfWhiteNoiseScatterAboutTheTruthByTheirErrors()
    {
        JsonNode json = Spectrum(Delayed(), "--json").Json();

        double[] frequencies = Doubles(json["frequencies"]);
        frequencies.Should().Equal(Enumerable.Range(0, 1025).Select(k => k / 2048.0));
        json["mhz"].Should().BeNull();
        JsonNode pair = json.Pair();
        ShouldScatter(Doubles(pair["xPower"]), Doubles(pair["xPowerError"]), _ => 1);
        ShouldScatter(Doubles(pair["yPower"]), Doubles(pair["yPowerError"]), _ => 1);
        ShouldScatter(Doubles(pair["cross"], "re"), Doubles(pair["crossError"], "re"), f => 0.5 * double.CosPi(6 * f));
        ShouldScatter(Doubles(pair["cross"], "im"), Doubles(pair["crossError"], "im"), f => -0.5 * double.SinPi(6 * f));

        // About 400 of the channels are independent, so their rms is good to 4%. The errors' own noise adds a little.
        void ShouldScatter(double[] values, double[] errors, Func<double, double> truth) =>
            Math.Sqrt(Enumerable.Range(1, 1023).Average(k => Math.Pow((values[k] - truth(frequencies[k])) / errors[k], 2)))
                .Should().BeInRange(0.84, 1.2);
    }

    [Fact]
    public void UnrelatedStreamsHaveNoDelay()
    {
        (int[] x, int[] y) = Correlated(FrameCount, rho: 0);

        JsonObject pair = Spectrum(TwoThreads(x, y), "--channels 64 --json").Json().Pair().AsObject();

        pair.Should().Contain("delay", null).And.Contain("delayError", null);
        Spectrum(TwoThreads(x, y), "--channels 64").Output.Should().MatchRegex(@"0:0,1:0 +51200 +none");
    }

    [Fact]
    public void WithoutPairsEachStreamHasItsOwnSpectrum()
    {
        Outcome outcome = Spectrum(Threads(3), "--channels 16 --frame-rate 1000 --csv s.csv --json");

        JsonNode json = outcome.Json();
        json["pairs"]!.AsArray().Should().BeEmpty();
        Doubles(json["mhz"])[^1].Should().BeApproximately(0.128, 1e-15);
        string[] lines = File.ReadAllLines(_sandbox.PathOf("s.csv"));
        lines[0].Should().Be("stream_x,frequency,mhz,x,x_error,x_uncorrected,window");
        foreach (string id in new[] { "0:0", "1:0", "2:0" })
        {
            string[][] rows = [.. lines.Select(line => line.Split(',')).Where(row => row[0] == id)];
            rows.Select(row => Number(row[3])).Should().HaveCount(17).And.Equal(Doubles(json.Stream(id)["power"]));
            rows.Select(row => Number(row[4])).Should().Equal(Doubles(json.Stream(id)["powerError"]));
        }

        outcome.Error.Should().Contain("--pair 0:0,1:0");
    }

    [Fact]
    public void TwoFilesPairTheStreamsThatTheyShare()
    {
        (int[] x, int[] y) = Correlated(FrameCount);
        File.WriteAllBytes(_sandbox.PathOf("b.vdif"), VdifBuilder.Join(Frames(y, 0)));

        JsonNode pair = Spectrum(VdifBuilder.Join(Frames(x, 0)), "b.vdif --channels 16 --json").Json().Pair();

        ((string)pair["y"]!).Should().Be("1:0:0");
        ((double)pair["delay"]!).Should().BeApproximately(0, 4 * (double)pair["delayError"]!);
    }

    [Fact]
    public void ALineIsUnresolvedUntilThereAreMoreChannels()
    {
        // A resonance whose lags fall by 1/e in 33 samples.
        double[] line = Noise(Samples, 5);
        for (int t = 2; t < line.Length; t++)
        {
            line[t] = 0.3 * line[t] + 0.97 * line[t - 1] - 0.94 * line[t - 2];
        }

        byte[] recording = VdifBuilder.Join(Frames(TwoBits(line), 0));

        Spectrum(recording, "--channels 16").Error.Should().MatchRegex("stream 0:0: A line is unresolved.*More channels will cure it");
        Spectrum(recording, "--channels 512").Error.Should().NotContain("unresolved");
    }

    [Fact]
    public void APairWithADeadStreamIsToldOnceAndLeftOut()
    {
        (int[] x, int[] y) = Correlated(20);
        byte[] recording = VdifBuilder.Interleave(Frames(x, 0), Frames(y, 1), Frames(new int[x.Length], 2));

        Outcome outcome = Spectrum(recording, "--pair 0:0,2:0 --pair 0:0,1:0 --channels 8 --csv s.csv --json");

        outcome.Json()["pairs"]![0]!["cross"].Should().BeNull();
        outcome.Error.Split('\n').Should().ContainSingle(line => line.Contains("pair 0:0,2:0"));
        File.ReadLines(_sandbox.PathOf("s.csv")).Skip(1).Should().HaveCount(9).And.OnlyContain(row => row.StartsWith("0:0,1:0,"));

        Outcome nothing = Spectrum(recording, "--pair 0:0,2:0 --plot s.svg");
        nothing.Code.Should().Be(2);
        nothing.Error.Should().Contain("no spectrum to write");
    }

    [Theory]
    [InlineData("--channels 101", "--channels is '101', but must be an even number from 4 to 65536")]
    [InlineData("--channels 2", "--channels is '2'")]
    [InlineData("--channels 131072", "--channels is '131072'")]
    [InlineData("--window boxcar", "must be one of hann, uniform")]
    [InlineData("--pair 0:0,7:0", "names stream 7:0")]
    [InlineData("--weights 1,2,3", "--weights")]
    [InlineData("--chanels 16", "spectrum does not take '--chanels'")]
    [InlineData("--csv --json", "--csv")]
    [InlineData("--csv a.vdif", "would overwrite the recording a.vdif")]
    [InlineData("--csv out --plot out", "name the same file")]
    [InlineData("--plot .", "must name a file")]
    public void BadUsageIsRefusedAndWritesNothing(string options, string cause)
    {
        Spectrum(Threads(2), options).ShouldBeRefused(cause);
        _sandbox.Files.Should().Equal("a.vdif");
    }

    [Fact]
    public void TooManyChannelsForTheMemoryAreRefused() =>
        Spectrum(Threads(64), "--channels 65536").ShouldBeRefused("--channels is 65536, but the spectra of 64 streams");

    [Theory]
    [InlineData("hann", "--real")]
    [InlineData("hann", "")]
    [InlineData("uniform", "--real")]
    [InlineData("uniform", "")]
    public void PredictAndSimulateReadTheCsv(string window, string kind)
    {
        // A line a quarter of a measured channel wide, and between two channels, where a window rings most.
        IEnumerable<int> powers = Enumerable.Range(0, kind == "" ? 128 : 129).Select(k => k == 42 ? 100 : 1);
        File.WriteAllText(_sandbox.PathOf("line.csv"), $"x\n{string.Join('\n', powers)}");
        _sandbox.Run($"simulate --curve vlba --rho 0.6 --spectra line.csv --samples 2e5 --vdif a.vdif {kind}").Code.Should().Be(0);
        _sandbox.Run($"spectrum a.vdif --channels 32 --window {window} --csv s.csv").Code.Should().Be(0);

        string options = $"--curve vlba --spectra s.csv --samples 200 {kind} --json";
        JsonNode predicted = _sandbox.Run($"predict {options}").Json();
        JsonNode simulated = _sandbox.Run($"simulate {options} --realizations 256").Json();

        // The noise of ρ is 0.005. Clipping changes the power and the cross-spectrum alike.
        JsonNode rho = predicted["rho"] is JsonObject parts ? parts["re"]! : predicted["rho"]!;
        ((double)rho).Should().BeApproximately(0.6, 0.02);
        simulated["rho"]!.ToJsonString().Should().Be(predicted["rho"]!.ToJsonString());
    }

    [Theory]
    [InlineData(2, "", 4, "Cross phase")]
    [InlineData(3, "--pair 0:0,1:0 --pair 1:0,2:0", 8, "Pair 1:0,2:0")]
    [InlineData(3, "", 3, "Stream 2:0")]
    [InlineData(33, "", 32, "Stream 31:0")]
    public void ThePlotHasFourPanelsAPairOrOneAStream(int threads, string options, int panels, string text)
    {
        Outcome outcome = Spectrum(Threads(threads), $"--channels 16 --plot s.svg {options}");

        string svg = File.ReadAllText(_sandbox.PathOf("s.svg"));
        svg.Should().Contain("Frequency (cycles a sample)", Exactly.Times(panels)).And.Contain(text).And.Contain("Uncorrected");
        outcome.Error.Contains("the plot shows the first 32 of 33 streams", StringComparison.Ordinal).Should().Be(threads == 33);
    }

    [Fact]
    public void ALongDelayIsTakenOutOfThePlottedPhase()
    {
        (int[] x, int[] y) = Correlated(FrameCount + 1);
        using var recording = new MemoryStream(TwoThreads(x[..Samples], y[40..(Samples + 40)]));
        NamedSpectra[] pair = NamedSpectra.AllOf(new RecordingSpectrometer(128).Run(recording), new StreamNames(files: 1));

        Panel phase = SpectrumFigure.Of(pair).Panels[^1];

        // The noise of a channel's phase is about 5°.
        phase.Y.Title.Should().Contain("less the delay");
        phase.Traces[^1].Points.Should().HaveCount(129).And.OnlyContain(point => Math.Abs(point.Y) < 25);
    }

    [Fact]
    public void ThinningKeepsALineAndANotchOfOneChannel()
    {
        double[] x = [.. Enumerable.Range(0, 65_537).Select(k => (double)k)];
        double[] y = Noise(x.Length, 3);
        (y[12_345], y[12_346]) = (9, -9);

        Thinning.Extremes(x, y).Should().HaveCountLessThan(1000).And.BeInAscendingOrder(point => point.X)
            .And.Contain([new(12_345, 9), new(12_346, -9)]);
        Thinning.Outline(x, y, y).Should().HaveCountLessThan(1000).And.Contain([new(12_345, 9), new(12_346, -9)]);
        Thinning.Strongest(y).Should().HaveCountLessThan(300).And.Contain(12_345);
        Thinning.Extremes(x[..17], y[..17]).Select(point => point.Y).Should().Equal(y[..17]);
    }

    // ρ = 0.5, with x three samples after y.
    private static byte[] Delayed()
    {
        (int[] x, int[] y) = Correlated(FrameCount + 1);
        return TwoThreads(x[..Samples], y[3..(Samples + 3)]);
    }

    private static byte[] Threads(int count) => VdifBuilder.Interleave(
        [.. Enumerable.Range(0, count).Select(thread => Frames(TwoBits(Noise(8 * SamplesPerFrame, 100 + thread)), thread))]);

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static double[] Doubles(JsonNode? list, string? part = null) =>
        [.. list!.AsArray().Select(item => (double)(part is null ? item : item![part])!)];

    private Outcome Spectrum(byte[] recording, string options)
    {
        File.WriteAllBytes(_sandbox.PathOf("a.vdif"), recording);
        return _sandbox.Run($"spectrum a.vdif {options}");
    }
}
