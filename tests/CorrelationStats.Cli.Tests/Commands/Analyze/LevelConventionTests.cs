using System.Text.Json.Nodes;
using CorrelationStats.Recordings.Tests;

namespace CorrelationStats.Cli.Tests;

public sealed class LevelConventionTests : IDisposable
{
    private const int Samples = 40_960;

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData(4, 7.5, "", "half-integers")]
    [InlineData(8, 128, "", "integers")]
    [InlineData(4, 8, "--weights half-integers", "integers")]
    [InlineData(8, 127.5, "--weights integers", "half-integers")]
    public void TheOtherConventionIsNamedAndRemovesTheOffset(int bits, double zero, string options, string remedy)
    {
        byte[] recording = Recording(bits, zero);

        _sandbox.Analyze(recording, options).Error.Should().Contain($"Try --weights {remedy}.").And.NotContain("DC offset");
        Outcome mended = _sandbox.Analyze(recording, $"--weights {remedy} --json");

        // The mean of N samples has an error of σ/√N, a little more once quantized.
        JsonNode stream = mended.Json().Stream("0:0");
        ((double)stream["offsetOverSigma"]!).Should().BeApproximately(0, 5 / Math.Sqrt(Samples));
        mended.Error.Should().NotContain("convention").And.NotContain("DC offset");
    }

    [Theory]
    [InlineData(4, 8.5)]
    [InlineData(4, 7)]
    [InlineData(8, 127)]
    [InlineData(8, 129)]
    public void AnOffsetOfAnotherSignOrSizeIsStillDc(int bits, double zero) =>
        _sandbox.Analyze(Recording(bits, zero)).Error.Should().Contain("DC offset").And.NotContain("convention");

    private static byte[] Recording(int bits, double zero)
    {
        int[] codes = [.. Analyzing.Noise(Samples, seed: 1).Select(v => (int)Math.Clamp(Math.Round(2.95 * v + zero), 0, (1 << bits) - 1))];
        return VdifBuilder.Join(new VdifBuilder { BitsPerSample = bits }.Frames(codes, 4096));
    }
}
