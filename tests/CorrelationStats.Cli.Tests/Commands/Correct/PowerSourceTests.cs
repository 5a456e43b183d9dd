using System.Globalization;

namespace CorrelationStats.Cli.Tests;

public sealed class PowerSourceTests : IDisposable
{
    private const string Normalized = "--curve unquantized --normalized --samples 1e6";

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void ANormalizedCorrelationHasPearsonsError()
    {
        _sandbox.Correct("r\n0.9\n", $"{Normalized} --same-samples").ShouldHave("rho_error", 0.19e-3);
        _sandbox.Correct("r\n0.9\n", $"{Normalized} --known-powers").ShouldHave("rho_error", Math.Sqrt(1.81e-6));
        _sandbox.Correct("r\n0.9\n", Normalized).ShouldHave("rho_error", Math.Sqrt(1.81e-6));

        Outcome complex = _sandbox.Correct("re,im\n0.9,0\n", $"{Normalized} --same-samples");
        complex.ShouldHave("rho_re_error", 0.19 / Math.Sqrt(2e6));
        complex.ShouldHave("rho_im_error", Math.Sqrt(0.19 / 2e6));
    }

    // The errors are those of same-samples.json for vlba at ρ = 0.9, over √N.
    [Fact]
    public void TwoBitErrorsMatchTheReference()
    {
        var correlator = Correlator.Quantized(CharacteristicCurve.Preset("vlba"));
        double mean = correlator.MeanProduct(0.9), power = correlator.MeanProduct(1);
        Correct($"r,power_x,power_y\n{mean},{power},{power}\n", "").ShouldHave("rho_error", 0.3022576954322798e-3);
        Correct($"r,power_x,power_y\n{mean / power},{power},{power}\n", "--normalized")
            .ShouldHave("rho_error", 0.3022576954322798e-3);
        Correct($"r\n{mean / power}\n", "--normalized").ShouldHave("rho_error", 0.33156577421236316e-3);

        Outcome Correct(FormattableString table, string option) => _sandbox.Correct(
            table.ToString(CultureInfo.InvariantCulture), $"--curve vlba --samples 1e6 --same-samples {option}");
    }

    // Unquantized, the error changes by (1 − ρ²)/√(1 + ρ²), which passes 0.9 at ρ = 0.2634.
    [Theory]
    [InlineData("r\n0.01\n0.262\n", Normalized, 0)]
    [InlineData("r\n0.01\n0.262\n0.264\n0.9\n0.99\n", Normalized, 4)]
    [InlineData("re,im\n0,0.01\nx,0\n0,-0.9\n", Normalized, 4)]
    [InlineData("r\n0.9\n", $"{Normalized} --known-powers", 0)]
    [InlineData("r\n0.9\n", $"{Normalized} --same-samples", 0)]
    [InlineData("r\n0.9\n", "--curve unquantized --normalized", 0)]
    [InlineData("r\n0.9\n", "--curve unquantized --samples 1e6", 0)]
    [InlineData("r\n0.9\n", "--curve two --normalized --samples 1e6", 0)]
    [InlineData("re,im\n0.9,0\n", "--curve reduced:1,3 --normalized --samples 1e6", 0)]
    [InlineData("r,power_x,power_y\n0.1,4,4\n3.6,0,4\n3.6,4,4\n3.7,4,4\n", "--curve mwa --samples 1e6", 4)]
    public void OneWarningNamesTheFirstLineOnWhichTheChoiceMatters(string table, string options, int line)
    {
        Outcome outcome = _sandbox.Correct(table, options);
        outcome.Code.Should().Be(0, outcome.Error);
        string[] warnings = [.. outcome.Error.Split('\n').Where(text => text.Contains("warning", StringComparison.Ordinal))];
        warnings.Should().HaveCount(line == 0 ? 0 : 1);
        foreach (string warning in warnings)
        {
            warning.Should().ContainAll("--same-samples", "--known-powers", $"line {line} ");
        }
    }

    [Theory]
    [InlineData("r\n", "--curve vlba --normalized --same-samples --known-powers", "cannot go with")]
    [InlineData("r\n", "--curve vlba --same-samples", "use no powers")]
    [InlineData("re,im\n", "--curve reduced:1,3 --normalized --same-samples", "a curve for each input")]
    public void AChoiceThatCannotHoldIsRefused(string table, string options, string cause) =>
        _sandbox.Correct(table, options).ShouldBeRefused(cause);
}
