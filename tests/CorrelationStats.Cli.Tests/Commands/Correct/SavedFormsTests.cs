using System.Text;

namespace CorrelationStats.Cli.Tests;

/// <summary>One table, in the forms in which people and spreadsheets save it.</summary>
public sealed class SavedFormsTests : IDisposable
{
    private const string Clean = "name,r,samples\nMünchen €,1.234,2500\nb,-0.5,1234567\n";
    private const string Options = "--curve paper";

    private readonly Sandbox _sandbox = new();

    private string Expected => _sandbox.Correct(Clean, Options).Output.Should().MatchRegex(@"\nMünchen €,1.234,2500,0\.3.*,ok\n.*,ok\n$").And.Subject;

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("name;r;samples\r\nMünchen €;1,234;2500\r\nb;-0,5;1.234.567\r\n;;\r\n")]
    [InlineData("name;r;samples\rMünchen €;1.234;2\u00A0500\rb;\u22120.5;1234567")]
    [InlineData("name\tr\tsamples\nMünchen €\t1,234\t2500\nb\t-0,5\t1234567\n")]
    [InlineData("sep=:\nname:r:samples\nMünchen €:1.234:2500\nb:-0.5:1234567\n")]
    [InlineData("\"Run 7; 12 dish\nR,0.5\n# r, as measured\n,,\nname,r,samples\n\nMünchen €,1.234,2500\n  \nb,-0.5,\"1,234,567\"\n\n")]
    [InlineData(" name , \"r\" , samples,\n\"München €\", \"1.234\", 2500,\n b ,-0.5 ,1234567,,\n")]
    [InlineData("name,r,samples\nMünchen €,\"1,234\",2500\nb,\"-0,5\",1234567\n")]
    [InlineData("name,r,samples\nMünchen €,1.234,2500\n\uFEFFName,R,Samples\nb,-0.5,1234567\n")]
    public void EveryLayoutGivesTheSameOutput(string table) => _sandbox.Correct(table, Options).Output.Should().Be(Expected);

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16LE")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32LE")]
    [InlineData("windows-1252")]
    public void EveryEncodingGivesTheSameOutput(string name)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        _sandbox.Correct(encoding.GetBytes(Clean), Options).Output.Should().Be(Expected);
        Outcome marked = _sandbox.Correct([.. encoding.Preamble, .. encoding.GetBytes(Clean)], Options);
        marked.Output.Should().Be(Expected);
        marked.Error.Contains("Windows-1252", StringComparison.Ordinal).Should().Be(name == "windows-1252");
    }

    [Fact]
    public void AnotherCodePageCanBeNamed() =>
        _sandbox.Correct([.. "r,site\n0,"u8, 0xCF, 0xF3], "--curve two --encoding windows-1251").Column("site").Should().Equal("Пу");

    [Theory]
    [InlineData("R,SAMPLES\n0.25,9\n")]
    [InlineData("# r,samples\n0.25,9\n")]
    [InlineData("r\n0,25\n")]
    [InlineData("```csv\nr\n0.25\n```\n")]
    [InlineData("r,2024,x\n0.25,1,2\n")]
    public void AHeaderMayBeWrittenLoosely(string table) => _sandbox.Correct(table, "--curve unquantized").ShouldHave("rho", 0.25);

    [Theory]
    [InlineData("r;x\n1.234;a\n", "point", "r", "1.234")]
    [InlineData("r;x\n1.234;a\n", "comma", "r", "1234")]
    [InlineData("r\tx\n1,234\ta\n", "comma", "r", "1.234")]
    [InlineData("r,samples\n0.5,\"100,000\"\n", "point", "samples", "100000")]
    [InlineData("r;samples\n0,5;100.000\n", "comma", "samples", "100000")]
    [InlineData("r\tsamples\n1\t100.000\n", "comma", "samples", "100000")]
    public void AMarkWithTwoReadingsIsNamedAndAnOptionSettlesIt(string table, string mark, string column, string value)
    {
        Outcome unsettled = _sandbox.Correct(table);
        unsettled.ShouldHave("rho", double.NaN);
        unsettled.Error.Should().Contain($"line 2: {column} has a mark").And.Contain("--decimal");
        _sandbox.Correct(table, $"--curve two --decimal {mark}").Column(column).Should().Equal(value);
    }

    [Fact]
    public void ALastRowOfTotalsIsPointedOut() => _sandbox.Correct("name,r\na,0.1\nTotal,0.1\n").Error.Should().Contain("Line 3 looks like a row of totals");

    [Fact]
    public void AHeaderRepeatedInAnotherOrderStopsTheReading()
    {
        Outcome outcome = _sandbox.Correct("re,im\n0,0\nim,re\n0.1,0.2\n");
        outcome.Should().BeEquivalentTo(new { Code = 2, Output = "re,im,rho_re,rho_im,status\n0,0,0,0,ok\n" });
        outcome.Error.Should().Contain("line 3 repeats the header");
    }
}
