using System.Text.Json.Nodes;

namespace CorrelationStats.Cli.Tests;

public sealed class PredictCommandTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void TwoLevelsFollowTheArcsineLaw()
    {
        JsonNode json = Predict("--curve two --rho -0.5 --samples 1e5");

        ((double)json["mean"]!["re"]!).Should().BeApproximately(-1.0 / 3, 1e-14);
        ((double)json["realVariance"]!).Should().BeApproximately(8.0 / 9 / 2e5, 1e-18);
        ((double)json["snr"]!).Should().BeApproximately(Math.Sqrt(2e5 / 8), 1e-10);
    }

    [Fact]
    public void UnquantizedNoiseGrowsAlongTheSignalAndShrinksAcrossIt()
    {
        JsonNode json = Predict("--curve unquantized --rho 0.5 --samples 2");

        ((double)json["realVariance"]!).Should().BeApproximately(1.25 / 4, 1e-15);
        ((double)json["imaginaryVariance"]!).Should().BeApproximately(0.75 / 4, 1e-15);
    }

    [Fact]
    public void RealSamplesCountOnce() =>
        ((double)Predict("--curve two --rho 0.5 --samples 100 --real")["variance"]!).Should().BeApproximately(8.0 / 9 / 100, 1e-15);

    [Theory]
    [InlineData("--curve vlba --rho 0.5")]
    [InlineData("--curve mwa --sigma 2 --curve-y gbt3 --rho 0.9 --phase 180")]
    public void TheImaginaryPartHasNoSkewAtARealRho(string options) =>
        ((double)_sandbox.Run($"predict {options} --samples 100 --json").Json()["imaginarySkewness"]!).Should().Be(0);

    [Fact]
    public void NorHasTheRealPartAtAnImaginaryRho() =>
        ((double)_sandbox.Run("predict --curve vlba --rho 0.5i --samples 100 --json").Json()["realSkewness"]!).Should().Be(0);

    [Theory]
    [InlineData("two", 2 / Math.PI)]
    [InlineData("three:0.612", 0.809826)]
    [InlineData("four:1,3", 0.881150)]
    [InlineData("FOUR:0.602,3", 0.843051)]
    [InlineData("uniform:16,0.3352", 0.988457)]
    [InlineData("reduced:1,3", 0.869635)]
    [InlineData("vlba", 0.882518)]
    [InlineData("unquantized", 1)]
    public void EachFormOfCurveHasItsKnownEfficiency(string curve, double efficiency) =>
        ((double)Predict($"--curve {curve} --rho 0 --samples 1")["efficiency"]!).Should().BeApproximately(efficiency, 1e-6);

    [Fact]
    public void TwoCurvesHaveTheGeometricMeanOfTheirEfficiencies() =>
        ((double)Predict("--curve two --curve-y paper --rho 0 --samples 1")["efficiency"]!)
            .Should().BeApproximately(Math.Sqrt(2 / Math.PI * 0.881149855), 1e-9);

    [Theory]
    [InlineData("")]
    [InlineData("--real")]
    public void TheSeriesIsCutAtItsOrder(string kind)
    {
        JsonNode mean = Predict($"--curve two --rho 0.6 --samples 1 --order 3 {kind}")["mean"]!;

        ((double)(mean is JsonObject ? mean["re"]! : mean)).Should().BeApproximately(2 / Math.PI * (0.6 + (0.216 / 6)), 1e-14);
    }

    [Fact]
    public void AnInfiniteSnrIsNullInJsonAndSpeltOutInTheTable()
    {
        Predict("--curve two --rho 1 --samples 1").AsObject().Should().Contain("snr", null);
        _sandbox.Run("predict --curve two --rho 1 --samples 1").Output.Should().MatchRegex(@"\nSNR +Infinity\n");
    }

    [Fact]
    public void ASeriesWithANegativeVarianceWarns()
    {
        // An offset adds a linear term to the variance, which overshoots.
        File.WriteAllText(_sandbox.PathOf("step.json"), """{"thresholds": [1], "weights": [0, 1]}""");
        Outcome outcome = _sandbox.Run("predict --curve step.json --rho -1 --samples 1 --order 1");

        outcome.Code.Should().Be(0);
        outcome.Error.Should().Contain("negative variance");
    }

    [Theory]
    [InlineData("--curve five", "neither a curve nor an existing file")]
    [InlineData("--curve four", "four:1,3")]
    [InlineData("--curve three:0,612", "three:0.612")]
    [InlineData("--curve four:one,3", "'one'")]
    [InlineData("--curve uniform:2.5,1", "whole number")]
    [InlineData("--curve uniform:5000,1", "4096")]
    [InlineData("--curve .", "it is a folder")]
    [InlineData("--curve two --curve-y unquantized", "describes both inputs")]
    [InlineData("--curve reduced:1,3 --curve-y two", "describes both inputs")]
    [InlineData("--curve two --order 10001", "10000")]
    public void ABadCurveOrOrderIsRefused(string options, string cause) => _sandbox.Run($"predict --rho 0.5 --samples 1 {options}").ShouldBeRefused(cause);

    private JsonNode Predict(string options) => _sandbox.Run($"predict {options} --json").Json();
}
