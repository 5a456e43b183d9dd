using System.Globalization;

namespace CorrelationStats.Cli.Tests;

public sealed class PowerColumnsTests : IDisposable
{
    // Three levels: the power is the chance of passing the threshold, so 2Φ(−1) and 2Φ(−½) mean σ = 1 and 2 for a threshold of 1.
    private const double PowerX = 0.31731050786291415, PowerY = 0.6170750774519738;

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void EachRowHasItsOwnTwoSigmas()
    {
        double mean = Mean(1, 0.5, rho: 0.9);
        Correct($"r,Power X,POWER_Y\n{mean},{PowerX},{PowerY}\n{Mean(0.5, 0.5, rho: -0.3)},{PowerY},{PowerY}\n").ShouldHave("rho", 0.9, -0.3);
        Correct($"r,power_x,power_y\n{mean / Math.Sqrt(PowerX * PowerY)},{PowerX},{PowerY}\n", "--normalized").ShouldHave("rho", 0.9);
        Correct($"re,im,power_x,power_y\n{mean},{Mean(1, 0.5, rho: -0.3)},{PowerX},{PowerY}\n").ShouldHave("rho_im", -0.3);
    }

    [Fact]
    public void WithoutSignalTheErrorIsTheNoiseOverTheSlope()
    {
        double slope = 2 / Math.PI * Math.Exp(-(1 + 0.25) / 2), error = Math.Sqrt(PowerX * PowerY / 100) / slope;
        Correct($"r,power_x,power_y\n0,{PowerX},{PowerY}\n", "--samples 100").ShouldHave("rho_error", error);
        Correct($"re,im,power_x,power_y\n0,0,{PowerX},{PowerY}\n", "--samples 50").ShouldHave("rho_im_error", error);
    }

    [Fact]
    public void FlaggedPowersSpoilOnlyTheirRowsAndAreToldOnce()
    {
        string flagged = string.Concat(Enumerable.Repeat("0.1,0,0.5\n0.1,0.5,NaN\n0.1,0.5,2\n0.1,,0.5\n", 500));
        Outcome outcome = Correct($"r,power_x,power_y\n{flagged}0,0.5,0.5\n0.7,0.5,0.5\n");
        outcome.ShouldHave("rho", [.. Enumerable.Repeat(double.NaN, 2000), 0, 1]);
        outcome.Error.Should().Be("corrstats: 2002 rows: 1 ok, 1 saturated, 2000 invalid. First invalid row, line 2: power_x does not give one sigma with this curve.\n");
    }

    [Theory]
    [InlineData("reduced:1,3", "need a curve for each input")]
    [InlineData("three:inf", "three:inf cannot be corrected for")]
    public void ACurveThatCannotUsePowersIsRefused(string curve, string cause) => _sandbox.Correct("r,power_x,power_y\n", $"--curve {curve}").ShouldBeRefused(cause);

    private static double Mean(double x, double y, double rho) =>
        Correlator.Quantized(CharacteristicCurve.ThreeLevel(x), CharacteristicCurve.ThreeLevel(y)).MeanProduct(rho);

    private Outcome Correct(FormattableString table, string options = "") =>
        _sandbox.Correct(table.ToString(CultureInfo.InvariantCulture), $"--curve three:1 {options}");
}
