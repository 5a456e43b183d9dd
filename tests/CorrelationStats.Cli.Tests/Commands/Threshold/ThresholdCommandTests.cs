using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace CorrelationStats.Cli.Tests;

public sealed class ThresholdCommandTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("--samples 5")]
    [InlineData("--samples 10 --real")]
    public void TenSignsAgreeNineTimesOrMoreElevenTimesIn1024(string samples)
    {
        JsonNode json = _sandbox.Run($"threshold --curve two {samples} --false-alarm 0.025 --json").Json();

        ((double)json["threshold"]!).Should().Be(0.6);
        ((double)json["tail"]!).Should().BeApproximately(11.0 / 1024, 1e-15);
        ((double)json["gaussianThreshold"]!).Should().BeApproximately(1.959964 / Math.Sqrt(10), 1e-6);
    }

    [Theory]
    [InlineData("four:1,3 --rho 0.5")]
    [InlineData("unquantized")]
    [InlineData("two --rho 1")]
    public void ThePlotShowsBothTails(string curve)
    {
        Outcome outcome = _sandbox.Run($"threshold --curve {curve} --samples 100 --false-alarm 1e-9 --plot tail.svg");

        outcome.Code.Should().Be(0, outcome.Error);
        outcome.Output.Should().Contain("Exact").And.Contain("Gaussian");
        XElement.Load(_sandbox.PathOf("tail.svg")).Value.Should().Contain("Exact").And.Contain("Gaussian");
    }

    [Theory]
    [InlineData("0")]
    [InlineData("1")]
    [InlineData("often")]
    public void ARateThatIsNoProbabilityIsRefused(string rate) =>
        _sandbox.Run($"threshold --curve two --samples 5 --false-alarm {rate}").ShouldBeRefused("--false-alarm");
}
