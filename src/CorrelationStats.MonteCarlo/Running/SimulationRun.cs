using System.Numerics;
using System.Runtime.ExceptionServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>Shares consecutive realizations among threads, with the same result for any number of threads.</summary>
/// <remarks>
/// The work is cut into jobs by N alone. A job is a batch of short realizations or one segment of a long one, and takes
/// a millisecond or so at most. Jobs run in rounds, and after each round their results are merged in order. So the
/// rounding does not depend on which thread ran which job, and memory is needed for only one round.
/// </remarks>
internal sealed class SimulationRun
{
    // A batch must be long enough to outweigh the merging of its moments, and short enough to share out evenly.
    // These two numbers fix the order of the sums, so changing either changes the last bits of a seed's moments.
    private const int ProductsPerBatch = 1 << 18;
    private const int MostRealizationsPerBatch = 256;

    // Threads wait for each other at the end of a round. Longer rounds wait less often and need more memory.
    private const int JobsPerThreadPerRound = 256;

    // Bounds the memory of a round, however many threads are asked for.
    private const int MostThreads = 512;

    private readonly SimulationSettings _settings;
    private readonly long _firstRealization;
    private readonly long _realizations;
    private readonly long _segmentsPerRealization;
    private readonly int _realizationsPerBatch;
    private readonly long _jobs;
    private readonly int _jobsPerRound;
    private readonly RealizationCollector _quantized;
    private readonly RealizationCollector _unquantized;
    private readonly Func<ProductSum>? _createQuantizedSum;
    private readonly Func<ProductSum> _createUnquantizedSum;
    private readonly SegmentSimulator?[] _simulatorOfThread;
    private readonly ProgressMeter _progress;
    private readonly CancellationToken _cancellationToken;

    public SimulationRun(
        SimulationSettings settings,
        long firstRealization,
        long realizations,
        IProgress<double>? progress,
        CancellationToken cancellationToken)
    {
        _settings = settings;
        _firstRealization = firstRealization;
        _realizations = realizations;
        _cancellationToken = cancellationToken;

        // At least one of these two is 1, since a batch is shorter than a segment.
        _segmentsPerRealization = (settings.Products - 1) / SegmentSimulator.SegmentProducts + 1;
        _realizationsPerBatch = (int)Math.Clamp(ProductsPerBatch / settings.Products, 1, MostRealizationsPerBatch);
        long batches = (realizations + _realizationsPerBatch - 1) / _realizationsPerBatch;
        _jobs = batches * _segmentsPerRealization;
        _progress = new(progress, _jobs);

        long threads = Math.Min(Math.Min(settings.MaxDegreeOfParallelism, MostThreads), _jobs);
        _simulatorOfThread = new SegmentSimulator?[threads];
        _jobsPerRound = (int)Math.Min(threads * JobsPerThreadPerRound, _jobs);
        _quantized = new(settings, realizations, _jobsPerRound, JobsAreSegments);
        _unquantized = new(settings, realizations, _jobsPerRound, JobsAreSegments);

        _createUnquantizedSum = ProductSum.Factory(Correlator.Unquantized, settings.Rho, settings.VectorBits);
        if (settings.Correlator.IsQuantized)
        {
            _createQuantizedSum = ProductSum.Factory(settings.Correlator, settings.Rho, settings.VectorBits);
        }
    }

    private bool JobsAreSegments => _segmentsPerRealization > 1;

    public (RealizationSet Quantized, RealizationSet Unquantized) Execute()
    {
        for (long firstJob = 0; firstJob < _jobs; firstJob += _jobsPerRound)
        {
            int jobs = (int)Math.Min(_jobsPerRound, _jobs - firstJob);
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

                if (JobsAreSegments)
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

    private SegmentSimulator SimulatorOf(int thread) =>
        _simulatorOfThread[thread] ??= new(_settings, _createQuantizedSum?.Invoke(), _createUnquantizedSum());

    private void RunSegment(SegmentSimulator simulator, long job, int slot)
    {
        long realization = _firstRealization + job / _segmentsPerRealization;
        long segment = job % _segmentsPerRealization;
        (Complex quantized, Complex unquantized) = simulator.Sum(realization, segment);
        _quantized.StoreSegment(slot, quantized);
        _unquantized.StoreSegment(slot, unquantized);
    }

    private void RunBatch(SegmentSimulator simulator, long job, int slot)
    {
        long start = job * _realizationsPerBatch;
        int count = (int)Math.Min(_realizationsPerBatch, _realizations - start);
        Span<Complex> quantized = stackalloc Complex[count];
        Span<Complex> unquantized = stackalloc Complex[count];
        for (int k = 0; k < count; k++)
        {
            (quantized[k], unquantized[k]) = simulator.Sum(_firstRealization + start + k, segment: 0);
        }

        _quantized.StoreBatch(slot, start, quantized);
        _unquantized.StoreBatch(slot, start, unquantized);
    }

    private void MergeJob(RealizationCollector collector, long job, int slot)
    {
        if (JobsAreSegments)
        {
            long segment = job % _segmentsPerRealization;
            collector.MergeSegment(slot, endsRealization: segment == _segmentsPerRealization - 1);
        }
        else
        {
            collector.MergeBatch(slot);
        }
    }
}
