using System.Text.Json.Nodes;

namespace CorrelationStats.Cli.Tests;

public sealed class CorrectCommandTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void OneBitFollowsTheArcsineLaw()
    {
        Outcome outcome = _sandbox.Correct("name,r\na,0.5\nb,-0.1\nc,1.2\n");
        outcome.Output.Should().StartWith("name,r,rho,status\na,0.5,");
        outcome.ShouldHave("rho", Rho(0.5), Rho(-0.1), 1);
        outcome.Column("status").Should().Equal("ok", "ok", "saturated");
        outcome.Error.Should().Be("corrstats: 3 rows: 2 ok, 1 saturated.\n");
    }

    [Fact]
    public void ARowsOwnSamplesComeBeforeTheOption()
    {
        const string Table = "r,samples\n0.5,1e4\n0.5,\n";
        _sandbox.Correct(Table, "--curve two --samples 2500").ShouldHave("rho_error", Error(1e4), Error(2500));
        _sandbox.Correct(Table).ShouldHave("rho_error", Error(1e4), double.NaN);

        static double Error(double samples) => Math.PI / 2 * Math.Cos(Math.PI / 4) * Math.Sqrt(0.75 / samples);
    }

    [Theory]
    [InlineData("")]
    [InlineData("--samples 50")]
    public void ComplexRowsStayInTheUnitDisc(string option)
    {
        Outcome outcome = _sandbox.Correct("im,re\n-0.2,0.3\n0.8,0.8\n", $"--curve two {option}");
        outcome.ShouldHave("rho_re", Rho(0.3), Math.Sqrt(0.5));
        outcome.ShouldHave("rho_im", Rho(-0.2), Math.Sqrt(0.5));
        outcome.Column("status").Should().Equal("ok", "saturated");
    }

    [Fact]
    public void EachPartHasItsOwnError()
    {
        Outcome outcome = _sandbox.Correct("re,im\n0.6,0\n", "--curve unquantized --samples 5000");
        outcome.ShouldHave("rho_re_error", Math.Sqrt(1.36 / 1e4));
        outcome.ShouldHave("rho_im_error", Math.Sqrt(0.64 / 1e4));
    }

    [Fact]
    public void UnequalCurvesAndNormalizedCorrelationsAreUnderstood()
    {
        File.WriteAllText(_sandbox.PathOf("five.json"), """{"thresholds": [0], "weights": [-5, 5]}""");
        _sandbox.Correct("r\n2\n", "--curve two --curve-y five.json").ShouldHave("rho", Rho(0.4));
        _sandbox.Correct("r\n0.4\n", "--curve two --curve-y five.json --normalized").ShouldHave("rho", Rho(0.4));
    }

    [Theory]
    [InlineData("b,,9", "r is missing")]
    [InlineData("b,NaN,9", "r is not a number")]
    [InlineData("b,#DIV/0!,9", "r is not a number")]
    [InlineData("b,1e999,9", "r is infinite")]
    [InlineData("b,0.5,0", "samples is not a whole number")]
    [InlineData("b,0.5,2.5", "samples is not a whole number")]
    [InlineData("b,0.5,1e30", "samples is not a whole number")]
    [InlineData("b,0,5,9", "too many fields: 9")]
    [InlineData("b", "r is missing")]
    public void ABadRowGetsAStatusAndTheRestGoOn(string row, string cause)
    {
        Outcome outcome = _sandbox.Correct($"name,r,samples\na,0.1,9\n\n{row}\nc,0.2,9\n");
        outcome.ShouldHave("rho", Rho(0.1), double.NaN, Rho(0.2));
        outcome.Column("status")[1].Should().StartWith($"invalid: {cause}");
        outcome.Error.Should().Contain($"line 4: {cause}");
    }

    [Fact]
    public void AShortRowIsCorrectedButMarked() => _sandbox.Correct("r,note\n0\n0,\n").Output.Should().Be("r,note,rho,status\n0,,0,short row\n0,,0,ok\n");

    [Fact]
    public void ItsOwnOutputLosesNothing()
    {
        string once = _sandbox.Correct("r,x,x\n0,=1,b\n").Output;
        Outcome thrice = _sandbox.Correct(_sandbox.Correct(once).Output);
        thrice.Output.Should().Be("r,x,x,rho_input,status_input,rho_input2,status_input2,rho,status\n0,'=1,b,0,ok,0,ok,0,ok\n");
        thrice.Error.Should().Contain("'rho' is kept as 'rho_input2'");
    }

    [Fact]
    public void JsonHasEveryColumnAndNullForWhatIsUnknown()
    {
        JsonNode rows = _sandbox.Correct("re,im,x,x\n0.5,0,\"=\"\"é\n\",b\n?,0,,\n", "--curve two --json").Json()["rows"]!;
        rows[0]!["rho"]!["re"]!.GetValue<double>().Should().BeApproximately(Rho(0.5), 1e-12);
        rows[0]!["columns"]!.AsObject().Select(column => (string?)column.Value).Should().Equal("0.5", "0", "=\"é\n", "b");
        rows[0]!["error"].Should().BeNull();
        rows[1]!["rho"].Should().BeNull();
        rows[1]!["line"]!.GetValue<int>().Should().Be(4);
    }

    [Fact]
    public void AFileAppearsWholeOrNotAtAll()
    {
        _sandbox.Correct("r\n0\n", "--curve two --out a.csv").Output.Should().BeEmpty();
        _sandbox.Correct("r\n0.5\n\"0.5\n", "--curve two --out a.csv").ShouldBeRefused("line 3, field 1: a quote is not closed");
        _sandbox.Run("correct a.csv --curve two --out a.csv", host => host with { Cancellation = new(canceled: true) }).Code.Should().Be(130);
        _sandbox.Files.Should().Equal("a.csv");
        File.ReadAllText(_sandbox.PathOf("a.csv")).Should().Be("r,rho,status\n0,0,ok\n");
    }

    [Theory]
    [InlineData("", "--curve two", "empty")]
    [InlineData("PK\u0003\u0004", "--curve two", "workbook")]
    [InlineData("pol,corr\nR,0.5\n", "--curve two", "begins 'pol,corr'")]
    [InlineData("ab\u0001\u0002,r\n", "--curve two", "begins 'ab??,r'")]
    [InlineData("re,imag\n", "--curve two", "no column im")]
    [InlineData("r,R\n", "--curve two", "columns 1 and 2")]
    [InlineData("r,re,im\n", "--curve two", "--real")]
    [InlineData("re,im\n", "--curve two --real", "no column r")]
    [InlineData("r,power_x\n", "--curve mwa", "no column power_y")]
    [InlineData("r\n", "--curve -", "cannot hold both")]
    [InlineData("r\n", "--curve three:inf", "rho")]
    [InlineData("r\n", "--curve two --decimal dot", "point or comma")]
    [InlineData("r\n", "--curve two --encoding ansi", "must name an encoding")]
    [InlineData("r\n", "--curve two --out .", "not a folder")]
    public void WhatCannotBeReadIsRefusedWithItsCause(string table, string options, string cause) => _sandbox.Correct(table, options).ShouldBeRefused(cause);

    private static double Rho(double r) => Math.Sin(Math.PI / 2 * r);
}
