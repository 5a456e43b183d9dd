namespace CorrelationStats.MonteCarlo;

/// <summary>Counts finished jobs from any thread, and reports rising fractions one at a time, about a thousand at most.</summary>
internal sealed class ProgressMeter(IProgress<double>? progress, long jobs)
{
    private readonly Lock _gate = new();
    private readonly long _interval = jobs / 1000 + 1;
    private long _finished, _reported;

    public void FinishJob()
    {
        if (progress is null)
        {
            return;
        }

        long finished = Interlocked.Increment(ref _finished);
        if (finished % _interval == 0 || finished == jobs)
        {
            lock (_gate)
            {
                if (finished > _reported)
                {
                    _reported = finished;
                    progress.Report((double)finished / jobs);
                }
            }
        }
    }
}
