using System.Text.Json.Nodes;

namespace CorrelationStats.Cli.Tests;

public sealed class SigmaTests : IDisposable
{
    private const string Simulate = "simulate --rho 0.5 --samples 100 --realizations 200";

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    // The two ρ, about 0.9 and 0.948, are from a SciPy quadrature of Price's theorem.
    [Fact]
    public void AnMwaCorrelationNeedsItsInputLevel()
    {
        Outcome given = _sandbox.Correct("r\n0.8815\n", "--curve mwa --normalized --sigma 2");
        given.ShouldHave("rho", 0.8998938458376416);
        given.Error.Should().NotContain("warning");

        Outcome assumed = _sandbox.Correct("r\n0.8815\n", "--curve mwa --normalized");
        assumed.ShouldHave("rho", 0.9483588625271976);
        assumed.Error.Should().ContainAll("warning", "one step", "--sigma");
    }

    [Theory]
    [InlineData("predict --rho 0.5 --samples 100", "mwa --sigma 2", "uniform:15,0.5")]
    [InlineData("predict --rho 0.5 --samples 100", "four:1,3 --sigma-y 2", "four:1,3 --curve-y four:0.5,3")]
    [InlineData("predict --rho 0.5 --samples 100", "three:1 --curve-y four:1,3 --sigma 2", "three:0.5 --curve-y four:0.5,3")]
    [InlineData("predict --rho 0.5 --samples 100", "reduced:1,3 --sigma 2", "reduced:0.5,3")]
    [InlineData("predict --rho 0.5 --samples 100", "volts.json --sigma 0.25", "three:0.5")]
    [InlineData("threshold --samples 20 --false-alarm 1e-3", "three:1 --sigma 2 --sigma-y 4", "three:0.5 --curve-y three:0.25")]
    [InlineData(Simulate, "chime --sigma 2 --sigma-y 4", "uniform:15,0.5 --curve-y uniform:15,0.25")]
    public void SigmaDividesTheThresholds(string command, string withSigma, string divided)
    {
        File.WriteAllText(_sandbox.PathOf("volts.json"), """{"thresholds": [-0.125, 0.125], "weights": [-1, 0, 1]}""");
        Outcome outcome = _sandbox.Run($"{command} --curve {withSigma}");
        (outcome.Code, outcome.Error).Should().Be((0, ""));
        outcome.Output.Should().Contain(" at sigma ");
        BelowHeading(outcome).Should().Be(BelowHeading(_sandbox.Run($"{command} --curve {divided}")));

        static string BelowHeading(Outcome outcome) => outcome.Output.Split('\n', 2)[1];
    }

    [Fact]
    public void ARecordingIsMadeAtTheGivenLevels()
    {
        const string Record = "simulate --rho 0.5 --samples 1";
        _sandbox.Run($"{Record} --curve mwa --sigma 2 --sigma-y 4 --vdif a.vdif").Error.Should().BeEmpty();
        _sandbox.Run($"{Record} --curve uniform:15,0.5 --curve-y uniform:15,0.25 --vdif b.vdif");
        File.ReadAllBytes(_sandbox.PathOf("a.vdif")).Should().Equal(File.ReadAllBytes(_sandbox.PathOf("b.vdif")));
    }

    [Fact]
    public void ShardsRememberTheirSigmas()
    {
        const string Shard = $"{Simulate} --curve mwa --out shards --sigma 2.5";
        _sandbox.Run($"{Shard} --sigma-y 3 --shard 0/2").Code.Should().Be(0);
        _sandbox.Run($"{Shard} --sigma-y 3 --shard 1/2").Code.Should().Be(0);
        _sandbox.Run($"{Shard} --shard 1/2").ShouldBeRefused("another run");

        JsonNode merged = _sandbox.Run("merge shards --json").Json();
        ((string?)merged["curve"], (double?)merged["sigma"], (double?)merged["sigmaY"]).Should().Be(("mwa", 2.5, 3.0));
    }

    [Theory]
    [InlineData("predict --rho 0 --samples 1 --curve MeerKAT", true)]
    [InlineData("predict --rho 0 --samples 1 --curve two --curve-y mwa", true)]
    [InlineData("predict --rho 0 --samples 1 --curve mwa --sigma-y 2", true)]
    [InlineData("threshold --samples 5 --false-alarm 0.1 --curve chime", true)]
    [InlineData($"{Simulate} --curve mwa", true)]
    [InlineData("simulate --rho 0 --samples 1 --curve mwa --vdif a.vdif", true)]
    [InlineData("predict --rho 0 --samples 1 --curve mwa --sigma 1", false)]
    [InlineData("predict --rho 0 --samples 1 --curve two --curve-y mwa --sigma-y 2", false)]
    [InlineData("predict --rho 0 --samples 1 --curve gbt9", false)]
    public void APresetInStepsWithoutSigmaGetsOneWarning(string line, bool warns) =>
        _sandbox.Run(line).Error.Should().MatchRegex(warns ? @"\Acorrstats: warning: .*--sigma.*\n\z" : @"\A\z");

    [Theory]
    [InlineData("r\n", "mwa --sigma 0", "--sigma is '0'")]
    [InlineData("r\n", "mwa --sigma inf", "--sigma is 'inf'")]
    [InlineData("r\n", "mwa --sigma-y 2,5", "--sigma-y is '2,5'")]
    [InlineData("r\n", "unquantized --sigma 2", "has none")]
    [InlineData("r\n", "reduced:1,3 --sigma-y 2 --normalized", "only at one sigma")]
    [InlineData("r,power_x,power_y\n", "mwa --sigma 2", "cannot go with --sigma")]
    public void ASigmaThatCannotHoldIsRefused(string table, string options, string cause) =>
        _sandbox.Correct(table, $"--curve {options}").ShouldBeRefused(cause);
}
