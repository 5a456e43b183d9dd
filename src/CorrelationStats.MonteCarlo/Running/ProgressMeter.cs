namespace CorrelationStats.MonteCarlo;

/// <summary>Counts finished jobs from any thread, and reports rising fractions, one call at a time.</summary>
internal sealed class ProgressMeter(IProgress<double>? progress, long jobs)
{
    // Enough for a display in tenths of a percent. More would only keep the threads waiting for the lock.
    private const int MostReports = 1000;

    private readonly Lock _gate = new();
    private readonly long _jobsPerReport = jobs / MostReports + 1;
    private long _finished;
    private long _reported;

    public void FinishJob()
    {
        if (progress is null)
        {
            return;
        }

        long finished = Interlocked.Increment(ref _finished);
        if (finished % _jobsPerReport == 0 || finished == jobs)
        {
            lock (_gate)
            {
                // A thread that finished later may have taken the lock first.
                if (finished > _reported)
                {
                    _reported = finished;
                    progress.Report((double)finished / jobs);
                }
            }
        }
    }
}
