using System.Text.Json.Nodes;

namespace CorrelationStats.Cli.Tests;

public sealed class SimulateCommandTests : IDisposable
{
    private const string Small = "simulate --curve two --rho -0.5 --samples 1e3 --realizations 400";

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("", "realMean", "realVariance", 2000)]
    [InlineData("--real", "mean", "variance", 1000)]
    public void TwoLevelsScatterAboutTheArcsineLaw(string kind, string mean, string variance, int products)
    {
        JsonNode json = _sandbox.Run($"{Small} {kind} --json").Json();
        double expected = 8.0 / 9 / products;

        ((double)json["quantized"]![mean]!["theory"]!).Should().BeApproximately(-1.0 / 3, 1e-14);
        ((double)json["quantized"]![mean]!["simulated"]!).Should().BeApproximately(-1.0 / 3, 4.5 * Math.Sqrt(expected / 400));
        ((double)json["quantized"]![variance]!["simulated"]!).Should().BeApproximately(expected, 4.5 * expected * Math.Sqrt(2.0 / 399));
        ((double)json["unquantized"]![mean]!["simulated"]!).Should().BeApproximately(-0.5, 4.5 * Math.Sqrt(1.25 / products / 400));
        ((bool)json["agrees"]!).Should().BeTrue();
    }

    [Fact]
    public void TheSeedChangesTheResultAndTheThreadsDoNot()
    {
        string Result(string options) => _sandbox.Run($"{Small} {options} --json").Json()["quantized"]!.ToJsonString();

        Result("--seed 5 --threads 1").Should().Be(Result("--seed 5 --threads 3")).And.NotBe(Result("--seed 6"));
    }

    [Theory]
    [InlineData("--curve reduced:1,3 --rho 0.9")]
    [InlineData("--curve unquantized --rho 1")]
    [InlineData("--curve mwa --sigma 2 --curve-y two --rho -1")]
    public void EveryKindOfCorrelatorAgreesWithTheory(string options)
    {
        Outcome outcome = _sandbox.Run($"simulate {options} --samples 500 --realizations 200");

        (outcome.Code, outcome.Error).Should().Be((0, ""));
        outcome.Output.Should().Contain("theory agree").And.NotContain("NaN");
    }

    [Fact]
    public void OneRealizationReportsOnlyMeans() =>
        _sandbox.Run("simulate --curve two --rho 0 --samples 10 --realizations 1 --json").Json()["quantized"]!.AsObject()
            .Select(member => member.Key).Should().Equal("realMean", "imaginaryMean");

    [Fact]
    public void ARunPastTheLimitIsRefusedAtOnce() => _sandbox.Run("simulate --curve two --rho 0 --samples 1e15 --realizations 1e15").ShouldBeRefused("at most");

    [Theory]
    [InlineData(4.5, 0)]
    [InlineData(4.51, 1)]
    [InlineData(double.NaN, 1)]
    public void AZScorePastTheLimitFailsTheValidation(double z, int code)
    {
        using var error = new StringWriter();

        new Verdict(z).Conclude(new Host(Stream.Null, TextWriter.Null, error, "")).Should().Be(code);
        error.ToString().Contains("disagree", StringComparison.Ordinal).Should().Be(code == 1);
    }
}
