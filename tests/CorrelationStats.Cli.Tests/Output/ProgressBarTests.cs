namespace CorrelationStats.Cli.Tests;

public sealed class ProgressBarTests
{
    [Fact]
    public void ATerminalGetsABarThatIsErasedAtTheEnd()
    {
        string bar = "work [###############               ] 50%, 1 s left";
        Show(terminal: true, (1, 0.5)).Should().Be($"\r{bar}\r{new string(' ', bar.Length)}\r");
    }

    [Fact]
    public void ALogGetsALineEveryTenSeconds() =>
        Show(terminal: false, (1, 0.1), (10, 0.25), (12, 0.3), (20, 0.5))
            .Should().Be("corrstats: work 25%, 30 s left\ncorrstats: work 50%, 20 s left\n");

    [Fact]
    public void QuickWorkShowsNothing() => Show(terminal: true, (0.1, 1)).Should().BeEmpty();

    private static string Show(bool terminal, params (double Seconds, double Done)[] reports)
    {
        using var error = new StringWriter { NewLine = "\n" };
        var clock = new Clock();
        using (var bar = new ProgressBar(new Host(Stream.Null, TextWriter.Null, error, "") { ErrorIsTerminal = terminal }, "work", clock))
        {
            foreach ((double seconds, double done) in reports)
            {
                clock.Seconds = seconds;
                bar.Report(done);
            }
        }

        return error.ToString();
    }

    private sealed class Clock : TimeProvider
    {
        public double Seconds { get; set; }

        public override long TimestampFrequency => 1000;

        public override long GetTimestamp() => (long)(1000 * Seconds);
    }
}
