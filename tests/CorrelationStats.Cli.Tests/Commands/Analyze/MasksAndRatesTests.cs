using System.Text.Json.Nodes;
using CorrelationStats.Recordings.Tests;
using static CorrelationStats.Cli.Tests.Analyzing;

namespace CorrelationStats.Cli.Tests;

public sealed class MasksAndRatesTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void FillerUnderAMaskIsLeftOutAndReported()
    {
        int[][] frames = [.. TwoBits(Noise(20 * 4000, 1)).Chunk(4000)];
        byte[] recording = VdifBuilder.Join(frames.Select((codes, k) => k is >= 8 and < 12
            ? new VdifBuilder { Channels = 4 }.After(k).WithMask(4, 0b1100).Frame([.. codes.Select((code, i) => i % 4 == 1 ? codes[i - 1] : code)])
            : new VdifBuilder { Channels = 4 }.After(k).WithMask(4, 0b1111).Frame(codes)));
        int[][] kept = [.. frames[..8].Concat(frames[12..]).SelectMany(codes => codes.Chunk(4))];

        JsonNode json = _sandbox.Analyze(recording, "--pair 0:0,0:1 --pair 0:0,0:2 --pair 0:2,0:3 --json").Json();
        JsonArray pairs = json["pairs"]!.AsArray();
        pairs.Select(pair => ((int)pair!["samples"]!, (int)pair["maskedSamples"]!)).Should().Equal((16_000, 4000), (16_000, 4000), (20_000, 0));
        ((double)pairs[0]!["meanProduct"]!).Should().BeApproximately(MeanProduct(kept.Select(step => step[0]), kept.Select(step => step[1])), 1e-12);
        ((int)json.Stream("0:1")["maskedSamples"]!).Should().Be(4000);
        _sandbox.Analyze(recording).Output.Should().Contain("8000 masked samples").And.Contain("masked: 4000 samples of stream 0:1");
    }

    [Fact]
    public void ThreadsAtDifferentRatesLoseNothingAndGetNoRho()
    {
        int[] rates = [10, 10, 20];
        byte[] recording = VdifBuilder.Join(rates.SelectMany((rate, thread) => Frames(TwoBits(Noise(4 * rate * SamplesPerFrame, thread)), thread, rate)));
        Outcome outcome = _sandbox.Analyze(recording, "--pair 0:0,1:0 --pair 0:0,2:0 --json");

        outcome.Json()["pairs"]!.AsArray().Select(pair => pair!["rho"] is null).Should().Equal(false, true);
        outcome.Error.Should().MatchRegex("pair 0:0,2:0: The sample rates differ.* 10 frames a second.* 20 frames a second");
        _sandbox.Analyze(recording).Output.Should().Contain("no damage found").And.Contain("20 frames a second (5120 samples, from the frame numbers)");
    }

    [Theory]
    [InlineData(16, 8, "has 8 lost frames")]
    [InlineData(8, 0, "threads 0-1: The headers give 16000 samples a second, or 5 frames, but the frame numbers reach 7.")]
    public void TheHeadersRateCountsLossesUnlessItIsContradicted(int kilohertz, int lost, string warning)
    {
        Outcome outcome = _sandbox.Analyze(VdifBuilder.Interleave(Thread(0), Thread(1)), "--json");
        ((int)outcome.Json()["files"]![0]!["lostFrames"]!).Should().Be(lost);
        outcome.Error.Should().Contain(warning);

        byte[][] Thread(int thread) =>
            [.. new VdifBuilder { Thread = thread }.WithRate(3, kilohertz).Frames(TwoBits(Noise(30 * 3200, thread)), 3200, 10).Where((_, k) => k % 10 < 8)];
    }

    [Fact]
    public void EpochsThatStraddleLeapSecondsAreNamedWithTheOtherReading()
    {
        (int[] x, int[] y) = Correlated(frames: 160, rho: 0.3);
        File.WriteAllBytes(_sandbox.PathOf("b.vdif"), VdifBuilder.Join(new VdifBuilder { Epoch = 48, Seconds = 5_184_000 }.Frames(y, SamplesPerFrame, 20)));
        byte[] first = VdifBuilder.Join(new VdifBuilder { Epoch = 0, Seconds = 762_566_400 }.Frames(x, SamplesPerFrame, 20));

        _sandbox.Analyze(first, "b.vdif").Error.Should().Contain("5 leap seconds").And.Contain("--ignore-leap-seconds");
        Outcome other = _sandbox.Analyze(first, "b.vdif --ignore-leap-seconds --json");
        JsonNode pair = other.Json().Pair();
        ((int)pair["samples"]!).Should().Be(x.Length);
        ((double)pair["rho"]!).Should().BeApproximately(0.3, 4 * (double)pair["error"]!);
        other.Error.Should().NotContain("leap");
    }
}
