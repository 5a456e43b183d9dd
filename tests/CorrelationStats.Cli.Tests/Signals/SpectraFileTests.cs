using System.Text.Json.Nodes;

namespace CorrelationStats.Cli.Tests;

public sealed class SpectraFileTests : IDisposable
{
    private const string Measured = "frequency,x,y,re,im,x_error,y_error,re_error,im_error\n";

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    // Each file holds 1 + cos(2πf) in some unit, whose only lag is ½ at ±1. So N·Var grows by 2·(1 − 1/N)·¼.
    [Theory]
    [InlineData("x\n2\n1\n0\n", "--real --rho 0.5")]
    [InlineData("x\n0\n1\n2\n1\n", "--rho 0.5")]
    [InlineData("x\r\n0,5\r\n0,25\r\n0\r\n", "--real --rho 0.5")]
    [InlineData("x\n2,000\n1,000\n0\n", "--real --rho 0.5 --decimal comma")]
    [InlineData("Bandpass\n\nNote;X;Y\na;0,5;8\n;;\n# half way\nb;0,25;4\nc;0;0\n", "--real --rho 0.5")]
    [InlineData("frequency,x,y,re,im\n0,2,8,2,0\n0.25,1,4,1,0\n0.5,0,0,0,0\n", "--real")]
    [InlineData("frequency,x,re,im\n-0.5,0,0,0\n-0.25,1,0.5,0\n0,2,1,0\n0.25,1,0.5,0\n", "")]
    [InlineData(
        "stream_x,frequency,mhz,x,x_error,x_raw\n2:0,0,0,2,,9\n2:0,0.25,8,1,0.1,9\n2:0,0.5,16,0,0.1,9",
        "--real --rho 0.5")]
    public void EachFormGivesTheNoiseOfItsLags(string file, string options)
    {
        Outcome outcome = Predict(file, options);

        JsonNode json = outcome.Json();
        ((double)json["rho"]!).Should().BeApproximately(0.5, 1e-14);
        ((double)json["effectiveSamples"]!).Should().BeApproximately(100 / 1.495, 1e-10);
        ((string)json["signals"]!["spectra"]!).Should().Be("s.csv");
        outcome.Error.Should().BeEmpty();
    }

    [Fact]
    public void ADelayUndoesTheSlopeOfPhaseThatTheFileHas()
    {
        // The cross-spectrum is ½·exp(−2πif): x arrives one sample late.
        const string File = "x,re,im\n1,-0.5,0\n1,0,0.5\n1,0.5,0\n1,0,-0.5\n";

        ((double)Predict(File, "").Json()["rho"]!).Should().BeApproximately(0, 1e-14);
        ((double)Predict(File, "--delay -1").Json()["rho"]!).Should().BeApproximately(0.5, 1e-14);
    }

    [Theory]
    [InlineData("0,2,2,1,0,0,0,0,0\n0.25,1,1,0.5,0,0,0,0,0\n0.5,-0.3,0,0.1,0,0.1,0.1,0.1,0.1", 0.5, "line 4")]
    [InlineData("0,2,2,1,0,0,0,0,0\n0.25,1,1,0.5,0,0,0,0,0\n0.5,-0.05,-0.05,0,0,0,0,0,0", 0.5, "line 4")]
    [InlineData("0,1,1,1.2,0,0,0,0.1,0\n0.25,1,1,0.5,0,0,0,0,0\n0.5,1,1,1.1,0,0.1,0,0,0", 0.75, "line 2")]
    public void NoiseAndRingingAreClippedWithOneWarning(string rows, double rho, string place)
    {
        Outcome outcome = Predict(Measured + rows, "--real");

        ((double)outcome.Json()["rho"]!).Should().BeApproximately(rho, 1e-14);
        outcome.Error.Should().MatchRegex(@"\Acorrstats: warning: s.csv: clipped [^\n]+\n\z").And.Contain(place);
    }

    [Fact]
    public void FullCoherenceThatWasRoundedPassesSilently()
    {
        Outcome outcome = Predict("x,re,im\n1,0.70711,0.70711\n", "");

        ((double)outcome.Json()["rho"]!["re"]!).Should().BeApproximately(Math.Sqrt(0.5), 1e-14);
        outcome.Error.Should().BeEmpty();
    }

    [Fact]
    public void FrequenciesInAnotherUnitAreTakenForTheWholeBand()
    {
        Outcome outcome = Predict("frequency,x\n1400,2\n1408,1\n1416,0\n", "--real --rho 0.5");

        ((double)outcome.Json()["effectiveSamples"]!).Should().BeApproximately(100 / 1.495, 1e-10);
        outcome.Error.Should().Contain("not in cycles a sample");
    }

    [Theory]
    [InlineData("", "--rho 0", "s.csv: the file is empty")]
    [InlineData("1\n2\n", "--rho 0", "names a column x")]
    [InlineData("x\n", "--rho 0", "has no rows")]
    [InlineData("x\n1\n", "--rho 0 --real", "2 to 65537 rows")]
    [InlineData("x\n1\n", "", "give the correlation with --rho")]
    [InlineData("x,re,im\n1,0,0\n", "--rho 0", "cannot go with --rho")]
    [InlineData("x,re,im\n1,0,0\n", "--phase 9", "cannot go with --phase")]
    [InlineData("x,re\n1,0\n", "", "has no column im")]
    [InlineData("x,X\n1,0\n", "--rho 0", "more than once")]
    [InlineData("x,y\n1,1\n1\n", "--rho 0", "line 3: y is missing")]
    [InlineData("x\n1\n#N/A\n", "--rho 0", "line 3: x is not a number: '#N/A'")]
    [InlineData("x;y\n1,234;1\n", "--rho 0", "--decimal")]
    [InlineData("x,y\n1,5,1,5\n", "--rho 0", "line 2 has 4 fields")]
    [InlineData("x,y\n1,0\n", "--rho 0", "y has no power")]
    [InlineData("x\n1\n-0.01\n1\n", "--rho 0 --real", "on line 3, at the frequency 0.25, x is -0.01")]
    [InlineData("x,re,im\n1,0.8,0.8\n1,0,0\n", "", "on line 2, at the frequency -0.5, the cross-spectrum")]
    [InlineData("x,x_error\n1,0.01\n-0.2,0.01\n", "--rho 0", "more than its errors")]
    [InlineData("x,re,im,re_error\n1,1.02,0,0.001\n1,1.02,0,0.001\n", "", "more than its errors")]
    [InlineData("frequency,x\n0,1\n0.25,1\n0.5,1\n", "--rho 0", "Give --real")]
    [InlineData("frequency,x\n-0.5,1\n0,1\n", "--rho 0 --real", "Leave out --real")]
    [InlineData("frequency,x\n0,1\n0.125,1\n0.375,1\n0.5,1\n", "--rho 0 --real", "even steps")]
    [InlineData("frequency,x\n0.5,1\n0.25,1\n0,1\n", "--rho 0 --real", "must rise")]
    [InlineData("frequency,x\n0,1\n0.1,1\n0.2,1\n", "--rho 0 --real", "must run from 0 to 0.5")]
    [InlineData("frequency,x\n0,1\n0.5,1\n0,1\n0.5,1\n", "--rho 0 --real", "several pairs")]
    public void AFaultIsRefusedWithItsPlace(string file, string options, string cause) =>
        Predict(file, options).ShouldBeRefused(cause);

    private Outcome Predict(string file, string options)
    {
        File.WriteAllText(_sandbox.PathOf("s.csv"), file);
        return _sandbox.Run($"predict --curve unquantized --spectra s.csv --samples 100 --json {options}");
    }
}
