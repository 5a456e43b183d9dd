namespace CorrelationStats.Cli.Tests;

public sealed class ForgottenValueTests : IDisposable
{
    private const string Simulate = "simulate --curve two --rho -0.5 --samples 100 --realizations 100";

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void NoOptionOfAnyCommandTakesAnotherForItsValue()
    {
        foreach (ToolCommand command in Tool.Commands())
        {
            foreach (string name in command.Options.Where(option => option.ValueType != typeof(bool)).Select(option => option.Name))
            {
                _sandbox.Run($"{command.Name} {name} --json").ShouldBeRefused($"{name} needs a value, but is followed by the option '--json'");
            }
        }
    }

    [Theory]
    [InlineData("--json")]
    [InlineData("--jsno")]
    [InlineData("--seed 3")]
    [InlineData("--seed=3")]
    public void AForgottenFileNameWritesNothing(string rest)
    {
        _sandbox.Run($"{Simulate} --csv {rest}").ShouldBeRefused("--csv needs a value");
        _sandbox.Files.Should().BeEmpty();
    }

    [Theory]
    [InlineData("--csv ./--name")]
    [InlineData("--csv=--name")]
    public void SuchANameCanStillBeMeant(string option)
    {
        _sandbox.Run($"{Simulate} {option}").Code.Should().Be(0);
        _sandbox.Files.Should().Equal("--name");
    }
}
