using System.Numerics;
using System.Text.Json.Nodes;
using CorrelationStats.Recordings;

namespace CorrelationStats.Cli.Tests;

public sealed class SimulatedRecordingTests : IDisposable
{
    private const int FrameBytes = 8032;

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("--rho -0.5 --real", 128_000, -1.0 / 3, 0)]
    [InlineData("--rho 0.5i", 128_000, 0, 1.0 / 3)]
    public void OneBitSamplesFollowTheArcsineLaw(string options, long samples, double re, double im)
    {
        JsonNode json = _sandbox.Run($"simulate --curve two {options} --vdif a.vdif --json").Json();
        int[] x = [.. Codes(0, 1).Select(code => 2 * code - 1)], y = [.. Codes(1, 1).Select(code => 2 * code - 1)];

        ((long)json["samples"]!, (long)json["bytes"]!).Should().Be((samples, new FileInfo(_sandbox.PathOf("a.vdif")).Length));
        x.Select((value, i) => value * y[i]).Average().Should().BeApproximately(re, 4.5 / Math.Sqrt(x.Length));
        x.Select((value, i) => (i % 2 == 1 ? value : -value) * y[i ^ 1]).Average().Should().BeApproximately(im, 4.5 / Math.Sqrt(x.Length));
    }

    [Theory]
    [InlineData("vlba")]
    [InlineData("uniform:15,0.35")]
    public void TheAnalysisFindsTheRhoAndHealthySamplers(string curve)
    {
        _sandbox.Run($"simulate --curve {curve} --rho 0.3+0.4i --vdif a.vdif").Code.Should().Be(0);
        using FileStream file = File.OpenRead(_sandbox.PathOf("a.vdif"));
        RecordingReport report = new RecordingAnalysis { Pairs = [new(new(0, 0), new(1, 0))] }.Run(file);

        // Each part's error is below 1/(0.88·√2N).
        (report.Pairs[0].Rho!.Value - new Complex(0.3, 0.4)).Magnitude.Should().BeLessThan(5 / 0.88 / Math.Sqrt(2e5));
        report.Streams.Should().HaveCount(2).And.OnlyContain(stream => stream.Faults.IsEmpty);
    }

    [Fact]
    public void FifteenLevelsAreCentredOnCode8AndLeaveCode0Unused()
    {
        _sandbox.Run("simulate --curve uniform:15,0.3 --rho 0 --samples 8000 --vdif a.vdif").Output.Should().EndWith("--pair 0:0,1:0\n").And.NotContain("rounded");

        Codes(0, 4).Distinct().Order().Should().Equal(Enumerable.Range(1, 15));
        Codes(0, 4).Average().Should().BeApproximately(8, 4.5 / 0.3 / Math.Sqrt(16_000));
    }

    [Fact]
    public void TheNextCommandHasTheWeightsAndAQuotedName() =>
        _sandbox.Run(["simulate", "--curve", "paper", "--rho", "0", "--samples", "1", "--vdif", "a b.vdif"]).Output
            .Should().Contain("16000 complex samples (rounded up from 1 ").And.MatchRegex("analyze ['\"]a b.vdif['\"] --pair 0:0,1:0 --weights -3,-1,1,3\n");

    [Fact]
    public void TheSeedFixesTheFile()
    {
        string Bytes(int seed)
        {
            _sandbox.Run($"simulate --curve meerkat --rho 0.5 --samples 1 --seed {seed} --vdif a.vdif").Code.Should().Be(0);
            return Convert.ToHexString(File.ReadAllBytes(_sandbox.PathOf("a.vdif")));
        }

        Bytes(3).Should().Be(Bytes(3)).And.NotBe(Bytes(4));
    }

    // 1000 frames a second of 32,000 or 20,000 real samples are 16 or 10 MHz of bandwidth.
    [Theory]
    [InlineData(1, 8032, 0x01800010)]
    [InlineData(3, 5032, 0x0380000A)]
    public void TheHeadersCanGiveTheRateOfTheSameSamples(int edv, int frameBytes, int word4)
    {
        const string Line = "simulate --curve vlba --rho 0.3 --real --samples 1.6e5 --vdif";
        _sandbox.Run($"{Line} a.vdif").Code.Should().Be(0);
        _sandbox.Run($"{Line} b.vdif --edv {edv}").Code.Should().Be(0);

        File.ReadAllBytes(_sandbox.PathOf("b.vdif")).Chunk(frameBytes).Should().OnlyContain(frame => BitConverter.ToInt32(frame, 16) == word4);
        JointCounts("b.vdif").Should().Be(JointCounts("a.vdif"));

        string JointCounts(string file) => _sandbox.Run($"analyze {file} --json").Json().Pair()["jointCounts"]!.ToJsonString();
    }

    [Theory]
    [InlineData("--curve two --edv 3", "needs --vdif")]
    [InlineData("--curve two --edv 2 --vdif a.vdif", "0, 1 or 3")]
    [InlineData("--curve gbt3 --vdif a.vdif", "gbt3 has 3")]
    [InlineData("--curve unquantized --vdif a.vdif", "not a sampler")]
    [InlineData("--curve two --curve-y vlba --vdif a.vdif", "one depth")]
    [InlineData("--curve two --realizations 5 --vdif a.vdif", "--realizations")]
    [InlineData("--curve two --samples 9e18 --vdif a.vdif", "leave room")]
    [InlineData("--curve two --vdif .", "must name a file")]
    [InlineData("--curve two --vdif absent/a.vdif", "cannot write")]
    public void WhatCannotBeRecordedIsRefused(string options, string cause)
    {
        _sandbox.Run($"simulate --rho 0 {options}").ShouldBeRefused(cause);
        _sandbox.Files.Should().BeEmpty();
    }

    // Interrupted from the start, so that a broken check could not fill the disk.
    [Fact]
    public void AFileTooLargeForTheDiskIsRefusedAtOnce() =>
        _sandbox.Run("simulate --curve meerkat --rho 0 --samples 4e15 --vdif a.vdif", host => host with { Cancellation = new(canceled: true) }).ShouldBeRefused("are free");

    [Fact]
    public void AnInterruptedRunKeepsTheOlderFile()
    {
        File.WriteAllText(_sandbox.PathOf("a.vdif"), "older");

        _sandbox.Run("simulate --curve two --rho 0 --vdif a.vdif", host => host with { Cancellation = new(canceled: true) }).Code.Should().Be(130);
        _sandbox.Files.Should().Equal("a.vdif");
        File.ReadAllText(_sandbox.PathOf("a.vdif")).Should().Be("older");
    }

    private IEnumerable<int> Codes(int thread, int bits) =>
        File.ReadAllBytes(_sandbox.PathOf("a.vdif")).Chunk(FrameBytes).Where(frame => frame[14] == thread).SelectMany(frame => frame[32..])
            .SelectMany(packed => Enumerable.Range(0, 8 / bits).Select(i => packed >> i * bits & (1 << bits) - 1));
}
