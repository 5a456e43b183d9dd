using System.Globalization;

namespace CorrelationStats.Cli.Tests;

public sealed class ToolTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public static TheoryData<string> CommandNames() => [.. Tool.Commands().Select(command => command.Name)];

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [MemberData(nameof(CommandNames))]
    public void HelpShowsAnExampleOfEveryCommand(string name)
    {
        foreach (Outcome help in new[] { _sandbox.Run("--help"), _sandbox.Run($"{name} --help") })
        {
            help.Code.Should().Be(0);
            help.Output.Should().MatchRegex($@"Examples:\n(  .*\n)*  corrstats {name}\b");
        }
    }

    [Theory]
    [MemberData(nameof(CommandNames))]
    public void TheExamplesInHelpParse(string name)
    {
        ToolCommand command = Tool.Commands().Single(command => command.Name == name);
        command.Examples.Should().NotBeEmpty().And.AllSatisfy(example => command.Parse(example.Split(' ')[2..]).Errors.Should().BeEmpty());
    }

    [Fact]
    public void TheVersionIsPrinted() => _sandbox.Run("--version").Output.Should().MatchRegex(@"^\d+\.\d+\.\d+");

    [Theory]
    [InlineData("", "no command was given")]
    [InlineData("perdict", "'perdict' is not a command")]
    [InlineData("predict --curve two --rho 0.5", "--samples")]
    [InlineData("predict --curve two --roh 0.5 --samples 1", "does not take '--roh'")]
    [InlineData("predict --curve two --samples 1 --rho", "--rho")]
    [InlineData("predict --curve two --samples 1 --rho 0.1 --rho 0.2", "--rho")]
    [InlineData("predict --curve two --samples 1 --rho 0,5", "--rho is '0,5'")]
    [InlineData("predict --curve two --samples 1 --rho NaN", "--rho is 'NaN'")]
    [InlineData("predict --curve two --samples 1 --rho 1.01", "from -1 to 1")]
    [InlineData("predict --curve two --samples -3 --rho 0", "--samples is '-3'")]
    [InlineData("predict --curve a\nb --samples 1 --rho 0", "'a b'")]
    public void BadUsageIsToldInOneLine(string line, string cause) => _sandbox.Run(line).ShouldBeRefused(cause);

    [Theory]
    [InlineData("predict --curve four:0.602,3 --rho -0.25 --samples 1.5e3")]
    [InlineData("predict --curve two --rho -1 --samples 1 --json")]
    [InlineData("simulate --curve three:0.612 --rho -0.25 --samples 100 --realizations 100")]
    [InlineData("paper --samples 100 --realizations 100")]
    public void OutputAndFilesAreTheSameInEveryLocale(string line)
    {
        var foreign = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        foreign.NumberFormat = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "−", PositiveInfinitySymbol = "∞" };

        RunIn(foreign).Should().Equal(RunIn(CultureInfo.InvariantCulture));

        string[] RunIn(CultureInfo culture)
        {
            (CultureInfo usual, CultureInfo.CurrentCulture) = (CultureInfo.CurrentCulture, culture);
            try
            {
                string printed = _sandbox.Run(line).Output;
                printed.Should().NotBeEmpty();
                return [printed, .. _sandbox.Files.Order().Select(file => File.ReadAllText(_sandbox.PathOf(file)))];
            }
            finally
            {
                CultureInfo.CurrentCulture = usual;
            }
        }
    }

    [Theory]
    [InlineData("paper")]
    [InlineData("simulate --curve two --rho 0")]
    public void AnInterruptedCommandLeavesNothing(string line)
    {
        _sandbox.Run(line, host => host with { Cancellation = new CancellationToken(canceled: true) })
            .Should().Be(new Outcome(130, "", "corrstats: interrupted\n"));
        _sandbox.Files.Should().BeEmpty();
    }

    [Theory]
    [InlineData(32, 141, "")]
    [InlineData(28, 2, "corrstats: refused\n")]
    public void AClosedPipeIsSilentButAFullDiskIsNot(int errno, int code, string error)
    {
        using var output = new FailingWriter(errno);
        _sandbox.Run("predict --curve two --rho 0 --samples 1", host => host with { Output = output }).Should().Be(new Outcome(code, "", error));
    }

    private sealed class FailingWriter(int errno) : StringWriter
    {
        public override void Flush() => throw new IOException("refused", errno);
    }
}
