namespace CorrelationStats.Cli;

/// <summary>
/// Shows the fraction done on standard error: a bar on a terminal, erased at the end, and an occasional line in a
/// log. Quick work shows nothing. Any thread may report.
/// </summary>
internal sealed class ProgressBar(Host host, string label, TimeProvider clock) : IProgress<double>, IDisposable
{
    private const int Cells = 30;

    // A bar is redrawn often enough to look alive. A log keeps every line, so it gets few.
    private static readonly TimeSpan TerminalInterval = TimeSpan.FromSeconds(0.2);
    private static readonly TimeSpan LogInterval = TimeSpan.FromSeconds(10);

    private readonly Lock _gate = new();
    private readonly TimeSpan _interval = host.ErrorIsTerminal ? TerminalInterval : LogInterval;
    private readonly long _start = clock.GetTimestamp();
    private TimeSpan _shownAt;
    private double _done;
    private int _drawnWidth;

    public ProgressBar(Host host, string label)
        : this(host, label, TimeProvider.System)
    {
    }

    /// <summary>The progress of one of <paramref name="count"/> equal parts of the work.</summary>
    public IProgress<double> Part(int index, int count) => new PartProgress(this, index, count);

    public void Report(double value)
    {
        lock (_gate)
        {
            TimeSpan now = clock.GetElapsedTime(_start);

            // Threads may report out of order, and the bar must not go back.
            _done = Math.Clamp(value, _done, 1);
            if (_done > 0 && now - _shownAt >= _interval)
            {
                _shownAt = now;
                double secondsLeft = now.TotalSeconds * (1 - _done) / _done;
                Show(Invariant($"{(int)(100 * _done)}%, {Duration(secondsLeft)} left"));
            }
        }
    }

    /// <summary>Shows the bytes read of an input whose length is not known, such as a pipe.</summary>
    public void ReportBytes(long bytes)
    {
        lock (_gate)
        {
            TimeSpan now = clock.GetElapsedTime(_start);
            if (now - _shownAt >= _interval)
            {
                _shownAt = now;
                Show(Invariant($"{bytes / 1_000_000} MB"));
            }
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            if (_drawnWidth > 0)
            {
                host.Error.Write($"\r{new string(' ', _drawnWidth)}\r");
            }
        }
    }

    private void Show(string state)
    {
        if (!host.ErrorIsTerminal)
        {
            host.Tell($"{label} {state}");
            return;
        }

        string filled = new('#', (int)(Cells * _done));
        string bar = _done > 0 ? $"[{filled,-Cells}] " : "";

        // The padding covers what is left of a longer line.
        string line = $"{label} {bar}{state}".PadRight(_drawnWidth);
        _drawnWidth = line.Length;
        host.Error.Write($"\r{line}");
    }

    private static string Duration(double seconds) => seconds switch
    {
        < 120 => Invariant($"{seconds:f0} s"),
        < 7200 => Invariant($"{seconds / 60:f0} min"),
        _ => Invariant($"{seconds / 3600:f0} h"),
    };

    private sealed class PartProgress(ProgressBar whole, int index, int count) : IProgress<double>
    {
        public void Report(double value) => whole.Report((index + value) / count);
    }
}
