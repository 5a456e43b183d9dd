namespace CorrelationStats.Cli.Tests;

public sealed class MemoryTests : IDisposable
{
    private const string Simulate = "simulate --curve two --rho 0 --samples 1 --realizations 1e5";

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("--csv all.csv", "100000 realizations takes 3 MB")]
    [InlineData("--keep --shard 0/2 --out shards", "50000 realizations takes 1 MB")]
    public void KeepingMoreThanFitsIsRefusedBeforeTheWork(string options, string cause)
    {
        _sandbox.Run($"{Simulate} {options}", host => WithOneMegabyte(host) with { Cancellation = new(canceled: true) }).ShouldBeRefused(cause);
        _sandbox.Files.Should().BeEmpty();
    }

    [Theory]
    [InlineData("--keep --shard 0/4 --out shards")]
    [InlineData("--shard 0/1 --out shards")]
    public void OnlyWhatThisProcessKeepsCounts(string options) => _sandbox.Run($"{Simulate} {options}", WithOneMegabyte).Code.Should().Be(0);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void RunningOutLaterIsOneLine(bool onWorker)
    {
        Exception failure = onWorker ? new AggregateException(new InsufficientMemoryException()) : new InsufficientMemoryException();

        _sandbox.Run("simulate --curve two --rho 0 --shard auto --out shards", host => host with { Variable = _ => throw failure }).ShouldBeRefused("out of memory");
    }

    private static Host WithOneMegabyte(Host host) => host with { MemoryBytes = 1_000_000 };
}
