using System.Text.Json.Nodes;

namespace CorrelationStats.Cli.Tests;

public sealed class ColouredPredictionTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    // The sum over the lags of arcsin² gives this efficiency for two levels, twice oversampled.
    [Theory]
    [InlineData("--rho 0 --real")]
    [InlineData("--rho 0.5 --real")]
    [InlineData("--rho 0.3 --phase 30 --delay 0.5")]
    public void TheEfficiencyIsThatOfAWeakSignalInTheSameBand(string options) =>
        ((double)Predict($"--curve two --oversample 2 --samples 1e12 {options}")["efficiency"]!)
            .Should().BeApproximately(0.744223, 1e-6);

    [Fact]
    public void OversamplingWithNoQuantizerAddsNoInformation()
    {
        JsonNode json = Predict("--curve unquantized --rho 0.5 --oversample 4 --samples 4e9 --real");

        ((double)json["effectiveSamples"]!).Should().BeApproximately(1e9, 1e3);
        ((double)json["signals"]!["oversample"]!).Should().Be(4);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(-0.5)]
    public void HalfASampleOfDelayLeavesTwoOverPiOfRho(double delay)
    {
        JsonNode json = Predict(
            FormattableString.Invariant($"--curve two --rho 0.8 --delay {delay} --samples 100 --real"));

        ((double)json["rho"]!).Should().BeApproximately(1.6 / Math.PI, 1e-14);
        ((double)json["mean"]!).Should().BeApproximately(2 / Math.PI * Math.Asin(1.6 / Math.PI), 1e-13);
        ((double)json["signals"]!["coherence"]!).Should().Be(0.8);
        ((double)json["signals"]!["delay"]!).Should().Be(delay);
    }

    [Theory]
    [InlineData("vlba")]
    [InlineData("reduced:1,3")]
    public void NoOversamplingAndNoDelayGiveTheWhiteResults(string curve)
    {
        JsonObject json = Predict($"--curve {curve} --rho 0.5 --samples 100 --oversample 1 --delay 0").AsObject();

        ((double)json["effectiveSamples"]!).Should().Be(100);
        json.Remove("effectiveSamples");
        json.Remove("signals");
        json.ToJsonString().Should().Be(Predict($"--curve {curve} --rho 0.5 --samples 100").ToJsonString());
    }

    [Fact]
    public void TheTableNamesTheSignalsAndLeavesOutTheShapeOfIndependentSamples() =>
        _sandbox.Run("predict --curve two --rho 0.5 --oversample 2 --delay 1 --samples 100").Output.Should()
            .StartWith("Curve two, rho = 0.3183098862 (oversampled 2 times, coherence 0.5, x delayed by 1)")
            .And.Contain("Effective samples").And.NotContain("Skewness");

    [Fact]
    public void ThePlotShowsEachCurveOnce()
    {
        Predict("--curve two --rho 0.5 --oversample 2 --samples 20 --real --plot out.svg");

        string svg = File.ReadAllText(_sandbox.PathOf("out.svg"));
        svg.Should().Contain("against oversampling").And.Contain("3 levels").And.Contain("4 levels");
        svg.Should().Contain("2 levels", Exactly.Once());
    }

    [Theory]
    [InlineData("--curve two --rho 0.5 --oversample 0.5", "--oversample is '0.5', but must be a number from 1 to 1024")]
    [InlineData("--curve two --rho 0.5 --oversample twice", "--oversample is 'twice'")]
    [InlineData("--curve two --rho 0.5 --delay inf", "--delay is 'inf'")]
    [InlineData("--curve two --oversample 2", "'--rho' is required")]
    [InlineData("--curve two --rho 0.5 --oversample 2 --order 3", "--order cannot go with --oversample")]
    [InlineData("--curve two --rho 0.5 --delay 1 --plot out.svg", "--delay cannot go with --plot")]
    [InlineData("--curve two --rho 0.5 --oversample 2 --spectra a.csv", "--spectra cannot go with --oversample")]
    [InlineData("--curve two --rho 0.5 --decimal comma", "needs --spectra")]
    [InlineData("--curve two --rho 0.5i --oversample 2 --real", "--real cannot go with")]
    [InlineData("--curve reduced:1,3 --rho 0.5 --delay 1", "--delay cannot go with 'reduced:1,3'")]
    [InlineData("--curve reduced:1,3 --rho 0.5 --oversample 1 --plot out.svg", "needs two curves")]
    public void WhatCannotGoWithColouredSignalsIsRefusedByName(string options, string cause)
    {
        _sandbox.Run($"predict --samples 100 {options}").ShouldBeRefused(cause);
        _sandbox.Files.Should().BeEmpty();
    }

    private JsonNode Predict(string options) => _sandbox.Run($"predict {options} --json").Json();
}
