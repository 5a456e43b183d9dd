using System.Numerics;
using System.Runtime.ExceptionServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>Shares consecutive realizations among threads, with the same result for any number of threads.</summary>
/// <remarks>
/// The jobs of a <see cref="JobPlan"/> run in rounds. Each job leaves its result in a slot, which is its place in the
/// round, and after the round the slots are merged in order. So the rounding does not depend on which thread ran which
/// job, and memory is needed for only one round.
/// </remarks>
internal sealed class SimulationRun
{
    // Threads wait for each other at the end of a round. Longer rounds wait less often and need more memory.
    private const int JobsPerThreadPerRound = 256;

    // Bounds the memory of a round, however many threads are asked for.
    private const int MostThreads = 512;

    private readonly SimulationSettings _settings;
    private readonly long _firstRealization;
    private readonly JobPlan _plan;
    private readonly int _jobsPerRound;
    private readonly RealizationCollector _quantized;
    private readonly RealizationCollector _unquantized;
    private readonly Func<NormalSource> _createSource;
    private readonly Func<ProductSum>? _createQuantizedSum;
    private readonly Func<ProductSum> _createUnquantizedSum;
    private readonly SegmentSimulator?[] _simulatorOfThread;
    private readonly ProgressMeter _progress;
    private readonly CancellationToken _cancellationToken;

    /// <param name="settings">The simulation.</param>
    /// <param name="firstRealization">The number of the run's first realization in the whole simulation.</param>
    /// <param name="realizations">How many this run draws.</param>
    /// <param name="progress">Told the fraction of this run that is done.</param>
    /// <param name="cancellationToken">Checked before each job.</param>
    public SimulationRun(
        SimulationSettings settings,
        long firstRealization,
        long realizations,
        IProgress<double>? progress,
        CancellationToken cancellationToken)
    {
        _settings = settings;
        _firstRealization = firstRealization;
        _cancellationToken = cancellationToken;
        _plan = new(settings, realizations);
        _progress = new(progress, _plan.Jobs);

        long threads = Math.Min(Math.Min(settings.MaxDegreeOfParallelism, MostThreads), _plan.Jobs);
        _simulatorOfThread = new SegmentSimulator?[threads];
        _jobsPerRound = (int)Math.Min(threads * JobsPerThreadPerRound, _plan.Jobs);
        _quantized = new(settings, realizations, _jobsPerRound, _plan.JobsAreSegments);
        _unquantized = new(settings, realizations, _jobsPerRound, _plan.JobsAreSegments);

        _createSource = NormalSource.Factory(
            settings.Signals, settings.RealSamples, settings.Products, settings.VectorBits, cancellationToken);
        _createUnquantizedSum = ProductSum.Factory(Correlator.Unquantized, settings.Rho, settings.VectorBits);
        if (settings.Correlator.IsQuantized)
        {
            _createQuantizedSum = ProductSum.Factory(settings.Correlator, settings.Rho, settings.VectorBits);
        }
    }

    /// <summary>Runs every job. Call it once.</summary>
    public (RealizationSet Quantized, RealizationSet Unquantized) Execute()
    {
        for (long firstJob = 0; firstJob < _plan.Jobs; firstJob += _jobsPerRound)
        {
            int jobs = (int)Math.Min(_jobsPerRound, _plan.Jobs - firstJob);
            RunRound(firstJob, jobs);
            _cancellationToken.ThrowIfCancellationRequested();
            for (int slot = 0; slot < jobs; slot++)
            {
                MergeJob(_quantized, firstJob + slot, slot);
                MergeJob(_unquantized, firstJob + slot, slot);
            }
        }

        return (_quantized.Result, _unquantized.Result);
    }

    /// <summary>Each thread claims the next job of the round when it is free, until none is left.</summary>
    private void RunRound(long firstJob, int jobs)
    {
        int lastClaimedSlot = -1;
        if (_simulatorOfThread.Length == 1)
        {
            RunUnclaimedJobs(thread: 0);
            return;
        }

        try
        {
            Parallel.For(0, _simulatorOfThread.Length, RunUnclaimedJobs);
        }
        catch (AggregateException failure)
        {
            // The caller gets the progress handler's own exception, as it does with one thread.
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }

        void RunUnclaimedJobs(int thread)
        {
            while (!_cancellationToken.IsCancellationRequested)
            {
                int slot = Interlocked.Increment(ref lastClaimedSlot);
                if (slot >= jobs)
                {
                    return;
                }

                if (_plan.JobsAreSegments)
                {
                    RunSegment(SimulatorOf(thread), firstJob + slot, slot);
                }
                else
                {
                    RunBatch(SimulatorOf(thread), firstJob + slot, slot);
                }

                _progress.FinishJob();
            }
        }
    }

    /// <summary>A thread's own simulator, made when the thread first needs it.</summary>
    private SegmentSimulator SimulatorOf(int thread) => _simulatorOfThread[thread] ??=
        new(_settings, _createSource(), _createQuantizedSum?.Invoke(), _createUnquantizedSum());

    private void RunSegment(SegmentSimulator simulator, long job, int slot)
    {
        (long realization, long segment) = _plan.SegmentOf(job);
        (Complex quantized, Complex unquantized) = simulator.Sum(_firstRealization + realization, segment);
        _quantized.StoreSegment(slot, quantized);
        _unquantized.StoreSegment(slot, unquantized);
    }

    private void RunBatch(SegmentSimulator simulator, long job, int slot)
    {
        (long start, int count) = _plan.BatchOf(job);
        Span<Complex> quantized = stackalloc Complex[count];
        Span<Complex> unquantized = stackalloc Complex[count];
        for (int k = 0; k < count; k++)
        {
            // With a long filter, even a batch of short realizations takes a while.
            if (_cancellationToken.IsCancellationRequested)
            {
                return;
            }

            (quantized[k], unquantized[k]) = simulator.Sum(_firstRealization + start + k, segment: 0);
        }

        _quantized.StoreBatch(slot, start, quantized);
        _unquantized.StoreBatch(slot, start, unquantized);
    }

    private void MergeJob(RealizationCollector collector, long job, int slot)
    {
        if (_plan.JobsAreSegments)
        {
            collector.MergeSegment(slot, _plan.EndsRealization(job));
        }
        else
        {
            collector.MergeBatch(slot);
        }
    }
}
