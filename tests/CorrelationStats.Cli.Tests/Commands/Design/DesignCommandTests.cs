using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace CorrelationStats.Cli.Tests;

public sealed class DesignCommandTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("", 0.98159882)]
    [InlineData("--family uniform", 0.99569)]
    [InlineData("--weights 1,3", 0.99569)]
    [InlineData("--family reduced --weights -3,-1,1,3", 0.90637)]
    public void EachFamilyHasItsKnownThreshold(string options, double threshold) =>
        ((double)_sandbox.Run($"design --levels 4 --json {options}").Json()["curve"]!["thresholds"]![2]!).Should().BeApproximately(threshold, 5e-6);

    [Theory]
    [InlineData("--levels 5 --aim phase", "phaseSnrRatio")]
    [InlineData("--levels 6 --weights 1,3,20", "snrRatio")]
    public void ASavedCurveGivesTheSameFigureInPredict(string options, string figure)
    {
        JsonNode design = _sandbox.Run($"design {options} --rho -0.9 --out best.json --json").Json();
        JsonNode predicted = _sandbox.Run("predict --curve best.json --rho -0.9 --samples 1 --json").Json();

        ((double)predicted[figure]!).Should().Be((double)design["merit"]!);
        _sandbox.Files.Should().Equal("best.json");
    }

    [Fact]
    public void ADegenerateOptimumIsSaidToBe() =>
        _sandbox.Run("design --levels 6 --weights 1,3,20 --rho 0.9").Output.Should().Contain("into one of 4 levels").And.Contain("no finite optimum");

    [Theory]
    [InlineData("--levels 2", "0 to inf")]
    [InlineData("--levels 4 --efficiency 0.9", "none")]
    [InlineData("--levels 3 --efficiency 0.5", "to inf")]
    public void OpenAndEmptyRangesArePrintedAndDrawn(string options, string range)
    {
        _sandbox.Run($"design {options} --plot range.svg").Output.Should().Contain(range);

        XElement.Load(_sandbox.PathOf("range.svg")).Value.Should().Contain("Input level").And.NotContain("NaN");
    }

    [Theory]
    [InlineData("--levels 257", "[2, 256]")]
    [InlineData("--levels 17 --rho 0.5", "[2, 16]")]
    [InlineData("--levels 4 --rho 1", "rho is 1")]
    [InlineData("--levels 4 --aim speed", "snr, phase, error")]
    [InlineData("--levels 4 --family fixed", "needs --weights")]
    [InlineData("--levels 4 --family uniform --weights 1,3", "does not take --weights")]
    [InlineData("--levels 4 --weights 1,2,3", "has 3 values")]
    [InlineData("--levels 4 --weights 3,1", "never descend")]
    [InlineData("--levels 3 --family reduced --weights 1", "--levels 4")]
    [InlineData("--levels 4 --family reduced --weights 1,3 --out a.json", "reduced:V0,N")]
    [InlineData("--levels 4 --efficiency 88 --out a.json", "efficiency is 88")]
    [InlineData("--levels 4 --out a --plot ./a", "same file")]
    [InlineData("--levels 4 --out missing/a.json", "cannot write")]
    public void BadInputIsRefusedAndLeavesNoFile(string options, string cause)
    {
        _sandbox.Run($"design {options}").ShouldBeRefused(cause);

        _sandbox.Files.Should().BeEmpty();
    }
}
