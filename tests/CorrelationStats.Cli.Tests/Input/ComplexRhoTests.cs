using System.Numerics;
using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace CorrelationStats.Cli.Tests;

public sealed class ComplexRhoTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("0.3+0.4i", 0.3, 0.4)]
    [InlineData("-0.3-0.4i", -0.3, -0.4)]
    [InlineData("0.4i", 0, 0.4)]
    [InlineData("-4e-1j", 0, -0.4)]
    [InlineData("3E-1+.04e+1J", 0.3, 0.4)]
    [InlineData("(0.6−0.8j)", 0.6, -0.8)]
    [InlineData("j", 0, 1)]
    [InlineData("-i", 0, -1)]
    [InlineData("0.5 --phase 90", 0, 0.5)]
    [InlineData("0.5 --phase -90", 0, -0.5)]
    [InlineData("-1 --phase 36000000270", 0, 1)]
    public void EachFormOfRhoIsReadExactly(string rho, double real, double imaginary) =>
        Parts(Predict($"--curve two --rho {rho}")["rho"]!).Should().Be(new Complex(real, imaginary));

    [Fact]
    public void SpacesMayFlankTheSign() =>
        Parts(_sandbox.Run(["predict", "--curve", "two", "--samples", "1", "--json", "--rho", "0.3 - 0.4i"]).Json()["rho"]!).Should().Be(new Complex(0.3, -0.4));

    [Fact]
    public void AHalfTurnLeavesRhoReal() => ((double)Predict("--curve two --rho 0.5 --phase 180 --real")["rho"]!).Should().Be(-0.5);

    [Fact]
    public void TwoLevelsOnTheUnitCircleFollowTheTriangleLaw()
    {
        // Half of x·y* is i with chance 1/3, and otherwise 1.
        JsonNode json = Predict("--curve two --rho 1 --phase 30");
        double Value(string key) => (double)json[key]!;

        (Parts(json["mean"]!) - new Complex(2, 1) / 3).Magnitude.Should().BeLessThan(1e-13);
        Value("amplitudeBias").Should().BeApproximately(Math.Sqrt(5) / 3 - 1, 1e-13);
        Value("phaseBias").Should().BeApproximately(Math.Atan(0.5) - Math.PI / 6, 1e-13);
        Value("realImaginaryCovariance").Should().BeApproximately(-2.0 / 9, 1e-10);
        Value("varianceAlong").Should().BeApproximately(2.0 / 45, 1e-10);
        Value("varianceAcross").Should().BeApproximately(18.0 / 45, 1e-10);
        Value("realSkewness").Should().BeApproximately(-Math.Sqrt(0.5), 1e-9);
        Value("imaginarySkewness").Should().BeApproximately(Math.Sqrt(0.5), 1e-9);
        Value("realExcessKurtosis").Should().BeApproximately(-1.5, 1e-9);
        Value("imaginaryExcessKurtosis").Should().BeApproximately(-1.5, 1e-9);
    }

    [Fact]
    public void ARealRhoBeyondTheLimitLosesOnlyTheShape()
    {
        Outcome outcome = _sandbox.Run("predict --curve uniform:32,0.2 --rho 1 --samples 1");

        outcome.Code.Should().Be(0);
        outcome.Output.Should().Contain("Variance along").And.NotContain("Skewness");
        outcome.Error.Should().Contain("no skewness").And.Contain("0.99999");
    }

    [Fact]
    public void TheSimulationTestsTheWholeEllipse()
    {
        JsonNode json = _sandbox.Run("simulate --curve vlba --rho -0.3+0.4i --samples 500 --realizations 400 --json").Json();

        ((double)json["unquantized"]!["imaginaryMean"]!["simulated"]!).Should().BeApproximately(0.4, 4.5 * Math.Sqrt(1.07 / 1000 / 400));
        ((double)json["unquantized"]!["varianceAcross"]!["theory"]!).Should().BeApproximately(0.75 / 1000, 1e-18);
        json["quantized"]!.AsObject().Should().ContainKeys("realImaginaryCovariance", "varianceAlong", "varianceAcross", "amplitudeBias", "phaseBias");
    }

    [Theory]
    [InlineData("vlba", "75")]
    [InlineData("unquantized", "75")]
    [InlineData("step.json", "−180")]
    public void ThePlotCoversOnePeriod(string curve, string tick)
    {
        File.WriteAllText(_sandbox.PathOf("step.json"), """{"thresholds": [0.2], "weights": [-1, 1]}""");
        Predict($"--curve {curve} --rho 0.3i --plot phase.svg");

        XElement.Load(_sandbox.PathOf("phase.svg")).Descendants().Select(element => element.Value).Should().Contain([tick, "Phase of ρ (degrees), at |ρ| = 0.3", "Noise across"]);
    }

    [Theory]
    [InlineData("0.8+0.8i", "magnitude at most 1")]
    [InlineData("0.4i+0.3", "'0.4i+0.3'")]
    [InlineData("0.3+0.4", "'0.3+0.4'")]
    [InlineData("0.3+-0.4i", "'0.3+-0.4i'")]
    [InlineData("0.3+NaNi", "'0.3+NaNi'")]
    [InlineData("0.3+0.4i --real", "--real cannot go")]
    [InlineData("0.5 --phase 45 --real", "--real cannot go")]
    [InlineData("0.3+0.4i --phase 0", "has a phase already")]
    [InlineData("0.5 --phase inf", "--phase is 'inf'")]
    [InlineData("1 --phase 45", "0.99999")]
    public void ABadRhoIsRefusedBeforeAnyRun(string rho, string cause)
    {
        _sandbox.Run($"predict --curve uniform:32,0.2 --samples 1 --rho {rho}").ShouldBeRefused(cause);
        _sandbox.Run($"simulate --curve uniform:32,0.2 --samples 1e14 --rho {rho}").ShouldBeRefused(cause);
    }

    [Theory]
    [InlineData("--rho 0.4i --order 4", "only at a real rho")]
    [InlineData("--rho 0.4 --order 4 --plot a.svg", "cannot go with --plot")]
    [InlineData("--rho 0.4 --real --plot a.svg", "cannot go with --plot")]
    [InlineData("--rho 0.4 --plot missing/a.svg", "cannot write")]
    public void APlotOrSeriesThatCannotBeMadeIsRefused(string options, string cause)
    {
        _sandbox.Run($"predict --curve two --samples 1 {options}").ShouldBeRefused(cause);
        _sandbox.Files.Should().BeEmpty();
    }

    private static Complex Parts(JsonNode json) => new((double)json["re"]!, (double)json["im"]!);

    private JsonNode Predict(string options) => _sandbox.Run($"predict {options} --samples 1 --json").Json();
}
