namespace CorrelationStats.Cli;

/// <summary>
/// Shows the fraction done on standard error: a bar on a terminal, erased at the end, and a line now and then in a log.
/// Quick work shows nothing. Any thread may report.
/// </summary>
internal sealed class ProgressBar(Host host, string label, TimeProvider clock) : IProgress<double>, IDisposable
{
    private const int Cells = 30;

    private readonly Lock _gate = new();
    private readonly TimeSpan _interval = TimeSpan.FromSeconds(host.ErrorIsTerminal ? 0.2 : 10);
    private readonly long _start = clock.GetTimestamp();
    private TimeSpan _shownAt;
    private double _done;
    private int _drawnWidth;

    public ProgressBar(Host host, string label)
        : this(host, label, TimeProvider.System)
    {
    }

    /// <summary>The progress of one of <paramref name="count"/> equal parts of the work.</summary>
    public IProgress<double> Part(int index, int count) => new Share(this, index, count);

    public void Report(double value)
    {
        lock (_gate)
        {
            TimeSpan now = clock.GetElapsedTime(_start);
            _done = Math.Clamp(value, _done, 1);
            if (_done > 0 && now - _shownAt >= _interval)
            {
                _shownAt = now;
                Show(Invariant($"{(int)(100 * _done)}%, {Duration(now.TotalSeconds * (1 - _done) / _done)} left"));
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

        string line = (_done > 0 ? $"{label} [{new string('#', (int)(Cells * _done)),-Cells}] {state}" : $"{label} {state}").PadRight(_drawnWidth);
        _drawnWidth = line.Length;
        host.Error.Write($"\r{line}");
    }

    private static string Duration(double seconds) => seconds switch
    {
        < 120 => Invariant($"{seconds:f0} s"),
        < 7200 => Invariant($"{seconds / 60:f0} min"),
        _ => Invariant($"{seconds / 3600:f0} h"),
    };

    private sealed class Share(ProgressBar whole, int index, int count) : IProgress<double>
    {
        public void Report(double value) => whole.Report((index + value) / count);
    }
}
