namespace CorrelationStats.Cli.Tests;

public sealed class AtomicFileTests : IDisposable
{
    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public void AnInterruptedWriteKeepsTheOldFileAndLeavesNoOther()
    {
        string path = _sandbox.PathOf("result.csv");
        AtomicFile.Write(path, "old");

        Action write = () => AtomicFile.Write(path, stream =>
        {
            stream.Write("half"u8);
            stream.Flush();
            throw new OperationCanceledException();
        });

        write.Should().Throw<OperationCanceledException>();
        File.ReadAllText(path).Should().Be("old");
        _sandbox.Files.Should().Equal("result.csv");
    }

    [Fact]
    public void AFinishedWriteReplacesTheFileWithPlainUtf8()
    {
        string path = _sandbox.PathOf("result.csv");
        AtomicFile.Write(path, "old and longer");
        AtomicFile.Write(path, "ρ");

        File.ReadAllBytes(path).Should().Equal(0xCF, 0x81);
    }

    [Fact]
    public void AFailureNamesTheFileAndNotItsDraft() =>
        FluentActions.Invoking(() => AtomicFile.Write(_sandbox.PathOf("missing/result.csv"), "text"))
            .Should().Throw<InputException>().Which.Message.Should().Contain("result.csv").And.NotContain(".tmp");
}
