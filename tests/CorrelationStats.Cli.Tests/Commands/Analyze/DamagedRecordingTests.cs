using System.Text.Json.Nodes;
using CorrelationStats.Recordings.Tests;
using static CorrelationStats.Cli.Tests.Analyzing;

namespace CorrelationStats.Cli.Tests;

public sealed class DamagedRecordingTests : IDisposable
{
    private const int Length = 32;

    private static readonly (int[] X, int[] Y) Codes = Correlated(Length);

    private readonly Sandbox _sandbox = new();
    private readonly List<byte[]> _x = Frames(Codes.X, 0), _y = Frames(Codes.Y, 1);

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void TheOrderOfFramesDoesNotMatter()
    {
        byte[][] shuffled = [.. _x, .. _y];
        new Random(1).Shuffle(shuffled);
        Outcome sorted = _sandbox.Analyze(VdifBuilder.Interleave(_x, _y));

        sorted.Output.Should().Contain("0:0,1:0     8192");
        _sandbox.Analyze(VdifBuilder.Join(_x.Chunk(2).Zip(_y.Chunk(2), (x, y) => x.Concat(y)).SelectMany(turn => turn))).Should().Be(sorted);
        _sandbox.Analyze(VdifBuilder.Join(shuffled)).Should().Be(sorted);
    }

    [Fact]
    public void FramesPastTheWindowAreCountedAndReported()
    {
        // Thread 0 runs 128 MB ahead of thread 1, which has only a first and a last frame.
        const int Ahead = 128;
        byte[] payload = new byte[1 << 20];
        new Random(1).NextBytes(payload);
        using (FileStream file = File.Create(_sandbox.PathOf("a.vdif")))
        {
            foreach ((int thread, int number) in Enumerable.Range(0, Ahead).Select(number => (0, number)).Append((1, 0)).Append((1, Ahead - 1)))
            {
                file.Write(new VdifBuilder { Thread = thread, FrameNumber = number, ClaimedBytes = 32 + payload.Length }.FrameOfBytes([]));
                file.Write(payload.AsSpan(0, 1024));
                file.Seek(payload.Length - 1024, SeekOrigin.Current);
            }

            file.SetLength(file.Position);
        }

        Outcome outcome = _sandbox.Run("analyze a.vdif --json");
        ((long)outcome.Json().Pair()["samples"]!).Should().Be(4L * payload.Length);
        outcome.Error.Should().MatchRegex(@"Left out 128 unmatched frames, \d+ of them with no partner inside the matching window");
    }

    [Fact]
    public void InvalidFramesAreSkippedWhateverTheirTimes()
    {
        _y[7] = new VdifBuilder { Thread = 1, IsInvalid = true, Seconds = 987_654_321, FrameNumber = 777 }.Frame(new int[SamplesPerFrame]);
        ShouldLack([7], VdifBuilder.Interleave(_x, _y)).Should().Contain("1 lost frame, 1 invalid frame");
    }

    [Fact]
    public void ALateThreadAndACutFrameAreReported() =>
        ShouldLack([0, 1, 2, Length - 1], VdifBuilder.Join([.. _x[..3], VdifBuilder.Interleave(_x[3..], _y[3..])])[..^(FrameBytes / 2)]).Should()
            .Contain("lost: 3 frames of thread 1, from 2020-01-01 00:16:40 frame 0")
            .And.Contain($"cut: the last frame, at byte {60 * FrameBytes}, ends after 48 bytes");

    [Fact]
    public void MissingSamplesAreLeftOutOfN()
    {
        _y.RemoveRange(10, 2);
        ShouldLack([10, 11], VdifBuilder.Interleave(_x, _y)).Should().Contain("lost: 2 frames of thread 1, from 2020-01-01 00:16:40 frame 10");
    }

    [Fact]
    public void JunkIsPassedOverAndLocated() =>
        ShouldLack([], VdifBuilder.Join(["not a frame"u8.ToArray(), .. _x, "nor this"u8.ToArray(), .. _y])).Should()
            .Contain("junk: 11 bytes at byte 0").And.Contain($"junk: 8 bytes at byte {11 + Length * FrameBytes}");

    [Fact]
    public void ARepeatedFrameCountsOnce() => ShouldLack([], VdifBuilder.Join([.. _x, _x[5], .. _y])).Should().Contain("1 repeated frame");

    [Fact]
    public void ALossAtTheEndOfASecondTakesTheFrameRate()
    {
        byte[] recording = VdifBuilder.Join(Frames(Codes.X, 0, framesPerSecond: 16).Where((_, i) => i % 16 != 15));
        Outcome without = _sandbox.Analyze(recording), with = _sandbox.Analyze(recording, "--frame-rate 16 --json");

        without.Error.Should().Contain("end of a second could not be counted. Give --frame-rate");
        ((int)with.Json()["files"]![0]!["lostFrames"]!).Should().Be(1);
        with.Error.Should().Be("corrstats: warning: a.vdif has 1 lost frame.\n");
    }

    [Fact]
    public void TwosComplementIsUShapedUntilTheOptionIsGiven()
    {
        int[] values = [.. Noise(4096, 3).Select(v => (int)Math.Clamp(Math.Floor(33 * v), -128, 127))];
        byte[] recording = VdifBuilder.Join(new VdifBuilder { BitsPerSample = 8 }.Frames([.. values.Select(value => value & 255)], 1024));
        Outcome right = _sandbox.Analyze(recording, "--twos-complement --json");

        _sandbox.Analyze(recording).Error.Should().Contain("U-shaped").And.Contain("Try --twos-complement.");
        right.Error.Should().BeEmpty();
        ((double)right.Json().Stream("0:0")["rms"]!).Should().BeApproximately(Math.Sqrt(values.Average(value => (value + 0.5) * (value + 0.5))), 1e-10);
    }

    [Fact]
    public void AStateThatNeverOccursHasNoWidth()
    {
        JsonNode json = _sandbox.Analyze(TwoThreads(Codes.X, [.. Codes.Y.Select(code => code == 1 ? 2 : code)]), "--json").Json();

        ((double)json.Stream("1:0")["thresholds"]![0]!).Should().Be((double)json.Stream("1:0")["thresholds"]![1]!);
        ((double)json.Pair()["rho"]!).Should().BeApproximately(0.5, 4 * (double)json.Pair()["error"]!);
    }

    [Fact]
    public void AStuckStreamIsDeadAndItsPairHasNoRho()
    {
        Outcome outcome = _sandbox.Analyze(TwoThreads(Codes.X, [.. Codes.Y.Select(_ => 2)]), "--json");

        outcome.Json().Pair().AsObject().Should().ContainKey("rho").WhoseValue.Should().BeNull();
        outcome.Error.Should().Contain("stream 1:0: The stream is dead").And.Contain("pair 0:0,1:0: Stream 1:0 is dead");
    }

    [Fact]
    public void ThreadsThatNeverMeetKeepTheirCountsAndBothTimesAreNamed()
    {
        Outcome outcome = _sandbox.Analyze(VdifBuilder.Interleave(_x, new VdifBuilder { Thread = 1, Seconds = 86_400 }.Frames(Codes.Y, SamplesPerFrame)), "--json");

        outcome.Json().Stream("1:0")["stateCounts"].Longs().Should().Equal(Histogram(Codes.Y));
        outcome.Json().Pair()["rho"].Should().BeNull();
        outcome.Error.Should().MatchRegex("pair 0:0,1:0: .*2020-01-01 00:16:40.*2020-01-02 00:00:00");
    }

    [Theory]
    [InlineData("bad.vdif")]
    [InlineData("a.vdif bad.vdif")]
    [InlineData("bad.vdif a.vdif")]
    public void AnUnreadableRecordingIsNamedInOneLine(string files)
    {
        File.WriteAllBytes(_sandbox.PathOf("a.vdif"), VdifBuilder.Join(_x));
        File.WriteAllBytes(_sandbox.PathOf("bad.vdif"), VdifBuilder.Join(new VdifBuilder { ClaimedLog2Channels = 31 }.Frames(Codes.X, SamplesPerFrame)));
        Outcome outcome = _sandbox.Run($"analyze {files}");

        outcome.ShouldBeRefused("corrstats: bad.vdif: ");
        outcome.Error.Should().Contain("byte").And.NotContain("File ");
    }

    /// <summary>Checks that the pair is that of all but these frames, and returns the report as text.</summary>
    private string ShouldLack(int[] frames, byte[] recording)
    {
        int[] x = Kept(Codes.X), y = Kept(Codes.Y);
        Outcome outcome = _sandbox.Analyze(recording, "--json");
        JsonNode pair = outcome.Json().Pair();

        outcome.Error.Should().StartWith("corrstats: warning: a.vdif has ");
        ((int)pair["samples"]!, (int)pair["unmatchedFrames"]!).Should().Be((x.Length, frames.Length));
        ((double)pair["meanProduct"]!).Should().BeApproximately(MeanProduct(x, y), 1e-12);
        return _sandbox.Analyze(recording).Output;

        int[] Kept(int[] codes) => [.. codes.Where((_, i) => !frames.Contains(i / SamplesPerFrame))];
    }
}
