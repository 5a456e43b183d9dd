using System.Text.Json.Nodes;
using CorrelationStats.Recordings.Tests;
using static CorrelationStats.Cli.Tests.Analyzing;

namespace CorrelationStats.Cli.Tests;

public sealed class AnalyzeCommandTests : IDisposable
{
    private static readonly (int[] X, int[] Y) Codes = Correlated(frames: 64);
    private static readonly byte[] Recording = TwoThreads(Codes.X, Codes.Y);

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void AHealthyRecordingGivesItsCountsAndRhoWithNoWarning()
    {
        Outcome outcome = _sandbox.Analyze(Recording, "--json");
        JsonNode json = outcome.Json(), pair = json.Pair();

        outcome.Error.Should().BeEmpty();
        json.Stream("1:0")["stateCounts"].Longs().Should().Equal(Histogram(Codes.Y));
        ((string)pair["x"]!, (string)pair["y"]!, (int)pair["samples"]!).Should().Be(("0:0", "1:0", Codes.X.Length));
        pair["jointCounts"]![3].Longs().Should().Equal(Histogram(Codes.Y.Where((_, i) => Codes.X[i] == 3)));
        ((double)pair["meanProduct"]!).Should().BeApproximately(MeanProduct(Codes.X, Codes.Y), 1e-12);

        // Quantizing can only add to the error of unquantized samples, (1 − ρ²)/√N.
        double least = 0.75 / Math.Sqrt(Codes.X.Length);
        foreach (string error in new[] { "error", "whiteNoiseError", "likelihoodError" })
        {
            ((double)pair[error]!).Should().BeInRange(least, 1.6 * least);
        }

        ((double)pair["rho"]!).Should().BeApproximately(0.5, 4 * (double)pair["error"]!);
        ((double)pair["likelihoodRho"]!).Should().BeApproximately(0.5, 4 * (double)pair["error"]!);
    }

    [Fact]
    public void TheTablesHoldCountsThresholdsEfficiencyAndRho() => _sandbox.Analyze(Recording).Output.Should()
        .Contain("128 valid frames, no damage found\n  threads 0-1: 1 channel, 2-bit real, 256 samples a frame, 2020-01-01 00:16:40 UTC")
        .And.MatchRegex($@"\n0:0 +{string.Join(" +", Histogram(Codes.X))} +-[01]\.\d+ +-?0\.0\d+ +[01]\.\d+\n")
        .And.MatchRegex(@"\n0:0 +16384 .* 0\.88\d\d +0\.8825 +no fault\n")
        .And.MatchRegex(@"\n0:0,1:0 +16384 +\S+ +0\.(49|50)");

    [Fact]
    public void WeightsSetTheMeanProduct() =>
        ((double)_sandbox.Analyze(Recording, "--weights -3,-1,1,3 --json").Json().Pair()["meanProduct"]!).Should().BeApproximately(MeanProduct(Codes.X, Codes.Y, 3), 1e-12);

    [Fact]
    public void TwoFilesAreMatchedByTimeAndOneMayBeStandardInput()
    {
        using var input = new MemoryStream(VdifBuilder.Join(Frames(Codes.Y, 5).Skip(4)));
        File.WriteAllBytes(_sandbox.PathOf("a.vdif"), VdifBuilder.Join(Frames(Codes.X, 2)));
        JsonNode pair = _sandbox.Run("analyze a.vdif - --pair 0:2:0,1:5:0 --json", host => host with { Input = input }).Json().Pair();

        ((string)pair["y"]!, (int)pair["unmatchedFrames"]!).Should().Be(("1:5:0", 4));
        ((double)pair["meanProduct"]!).Should().BeApproximately(MeanProduct(Codes.X[(4 * SamplesPerFrame)..], Codes.Y[(4 * SamplesPerFrame)..]), 1e-12);
    }

    [Fact]
    public void ComplexDataGiveBothParts()
    {
        // Y follows −iX, so that X Y* is along +i.
        int[] turned = [.. Codes.Y.Select((_, i) => i % 2 == 0 ? Codes.Y[i + 1] : 3 - Codes.Y[i - 1])];
        var builder = new VdifBuilder { IsComplex = true };
        byte[] recording = VdifBuilder.Interleave(builder.Frames(Codes.X, 128), (builder with { Thread = 1 }).Frames(turned, 128));
        JsonNode pair = _sandbox.Analyze(recording, "--json").Json().Pair();

        ((double)pair["rho"]!["re"]!).Should().BeApproximately(0, 4 * (double)pair["error"]!["re"]!);
        ((double)pair["rho"]!["im"]!).Should().BeApproximately(0.5, 4 * (double)pair["error"]!["im"]!);
        _sandbox.Analyze(recording).Output.Should().MatchRegex(@"\n0:0,1:0 re .*\n0:0,1:0 im +8192 +\S+ +0\.(49|50)");
    }

    [Fact]
    public void NoiseThatIsNotWhiteHasALargerErrorAndAWarning()
    {
        // Each sample four times over: a quarter of the information, and twice the error.
        Outcome outcome = _sandbox.Analyze(TwoThreads(Repeated(Codes.X), Repeated(Codes.Y)), "--json");
        JsonNode pair = outcome.Json().Pair();

        ((double)pair["error"]! / (double)pair["whiteNoiseError"]!).Should().BeInRange(1.6, 2.4);
        outcome.Error.Should().MatchRegex(@"pair 0:0,1:0: The error is [12]\.\d\d times that of white noise");

        static int[] Repeated(int[] codes) => [.. codes.SelectMany(code => Enumerable.Repeat(code, 4))];
    }

    [Fact]
    public void AThousandBadChannelsFitOnAScreenUnlessAllAreAskedFor()
    {
        int[] codes = [.. Enumerable.Range(0, 1024 * 128).Select(i => i % 1024 == 700 ? 2 : 1 + i / 1024 % 2)];
        byte[] recording = VdifBuilder.Join(new VdifBuilder { Channels = 1024 }.Frames(codes, 32));
        Outcome brief = _sandbox.Analyze(recording), all = _sandbox.Analyze(recording, "--all");

        (brief.Output + brief.Error).Split('\n').Length.Should().BeLessThan(45);
        brief.Output.Should().MatchRegex(@"Health\n0:700 .* dead\n");
        brief.Error.Should().Contain("stream 0:700: The stream is dead").And.Contain("1020 more streams likewise (level too low); --all").And.Contain("--pair 0:0,0:1.");
        all.Output.Should().Contain("\n0:1023 ");
        all.Error.Split('\n').Count(line => line.Contains("warning: stream", StringComparison.Ordinal)).Should().Be(1024);
    }

    [Fact]
    public void AFewSamplesGetNoCleanBill() =>
        _sandbox.Analyze(VdifBuilder.Join(new VdifBuilder().Frames(Codes.X[..64], 32))).Output.Should().Contain("too few to tell");

    [Fact]
    public void ASlowPipeShowsTheBytesRead()
    {
        using var error = new StringWriter();
        using (var bar = new ProgressBar(new Host(System.IO.Stream.Null, TextWriter.Null, error, "") { ErrorIsTerminal = true }, "reading", new HastyClock()))
        {
            bar.ReportBytes(2_500_000_000);
        }

        error.ToString().Should().Be($"\rreading 2500 MB\r{new string(' ', 15)}\r");
    }

    [Theory]
    [InlineData("--pair 0:0,2:0", "names stream 2:0, but a.vdif has threads 0-1.")]
    [InlineData("--pair 0:1,1:0 --json", "thread 0 of a.vdif has 1 channel")]
    [InlineData("--pair 0,1", "such as 2:0,3:0")]
    [InlineData("--pair 0:0,1024:0", "threads up to 1023")]
    [InlineData("--pair 0:0:0,1:0:0", "each thread:channel")]
    [InlineData("a.vdif --pair 0:0,1:0", "each file:thread:channel")]
    [InlineData("--pairs 0:0,1:0", "does not take '--pairs'")]
    [InlineData("--weights -1,1", "--weights has 2 values, but 2-bit samples need 4")]
    [InlineData("--weights -3,x,1,3", "--weights holds 'x'")]
    [InlineData("--frame-rate 0.5", "--frame-rate is '0.5'")]
    [InlineData("b.vdif", "cannot read b.vdif: there is no such file.")]
    [InlineData("a.vdif a.vdif", "one or two recordings")]
    public void BadUsageIsToldInOneLine(string options, string cause) => _sandbox.Analyze(Recording, options).ShouldBeRefused(cause);

    [Theory]
    [InlineData("analyze", "one or two recordings")]
    [InlineData("analyze - -", "only one of the two")]
    [InlineData("analyze .", "it is a folder")]
    public void ARecordingMustBeNamed(string line, string cause) => _sandbox.Run(line).ShouldBeRefused(cause);

    private sealed class HastyClock : TimeProvider
    {
        private long _now;

        public override long GetTimestamp() => _now += TimestampFrequency;
    }
}
