using System.Numerics;
using System.Runtime.ExceptionServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>Shares a simulation among threads, so that their number leaves no trace in the result.</summary>
/// <remarks>
/// A job is a batch of short realizations or one segment of a long one, cut by N alone, and takes a millisecond or so
/// at most. Jobs run in waves, and each wave's results are folded in order, so memory is bounded by the wave.
/// </remarks>
internal sealed class SimulationRun
{
    private const int BatchProducts = 1 << 18, LargestBatch = 256, WaveJobsPerThread = 256, MostThreads = 512;

    private readonly Simulation _simulation;
    private readonly long _first, _realizations, _segments, _jobs;
    private readonly int _batch, _wave;
    private readonly Tally _quantized, _unquantized;
    private readonly Func<ProductSum>? _newQuantized;
    private readonly Func<ProductSum> _newUnquantized;
    private readonly SegmentSimulator?[] _simulators;
    private readonly ProgressMeter _meter;
    private readonly CancellationToken _cancellationToken;

    public SimulationRun(Simulation simulation, long first, long realizations, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        (_simulation, _first, _realizations, _cancellationToken) = (simulation, first, realizations, cancellationToken);
        _segments = (simulation.Products - 1) / (2 * Layout.SegmentSamples) + 1;
        _batch = (int)Math.Clamp(BatchProducts / simulation.Products, 1, LargestBatch);
        _jobs = (realizations + _batch - 1) / _batch * _segments;
        _simulators = new SegmentSimulator?[Math.Min(Math.Min(simulation.MaxDegreeOfParallelism, MostThreads), _jobs)];
        _wave = (int)Math.Min(_simulators.Length * WaveJobsPerThread, _jobs);
        _quantized = new(simulation, realizations, _wave, _segments > 1);
        _unquantized = new(simulation, realizations, _wave, _segments > 1);
        _newQuantized = simulation.Correlator.IsQuantized ? ProductSum.Factory(simulation.Correlator, simulation.Rho, simulation.VectorBits) : null;
        _newUnquantized = ProductSum.Factory(Correlator.Unquantized, simulation.Rho, simulation.VectorBits);
        _meter = new(progress, _jobs);
    }

    public (Gathered Quantized, Gathered Unquantized) Execute()
    {
        for (long first = 0; first < _jobs; first += _wave)
        {
            int count = (int)Math.Min(_wave, _jobs - first);
            RunWave(first, count);
            _cancellationToken.ThrowIfCancellationRequested();
            for (int slot = 0; slot < count; slot++)
            {
                Fold(_quantized, first + slot, slot);
                Fold(_unquantized, first + slot, slot);
            }
        }

        return (_quantized.Result, _unquantized.Result);
    }

    private void RunWave(long first, int count)
    {
        int claimed = -1;
        if (_simulators.Length == 1)
        {
            Work(0);
            return;
        }

        try
        {
            Parallel.For(0, _simulators.Length, Work);
        }
        catch (AggregateException failure)
        {
            // The progress handler's own exception, as one thread would throw it.
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }

        void Work(int thread)
        {
            for (int slot; !_cancellationToken.IsCancellationRequested && (slot = Interlocked.Increment(ref claimed)) < count;)
            {
                RunJob(_simulators[thread] ??= new(_simulation, _newQuantized?.Invoke(), _newUnquantized()), first + slot, slot);
                _meter.FinishJob();
            }
        }
    }

    private void RunJob(SegmentSimulator simulator, long job, int slot)
    {
        if (_segments > 1)
        {
            (Complex quantizedSum, Complex unquantizedSum) = simulator.Sum(_first + job / _segments, job % _segments);
            _quantized.SetSegment(slot, quantizedSum);
            _unquantized.SetSegment(slot, unquantizedSum);
            return;
        }

        long first = job * _batch;
        int count = (int)Math.Min(_batch, _realizations - first);
        Span<Complex> quantized = stackalloc Complex[count], unquantized = stackalloc Complex[count];
        for (int k = 0; k < count; k++)
        {
            (quantized[k], unquantized[k]) = simulator.Sum(_first + first + k, 0);
        }

        _quantized.SetBatch(slot, first, quantized);
        _unquantized.SetBatch(slot, first, unquantized);
    }

    private void Fold(Tally tally, long job, int slot)
    {
        if (_segments > 1)
        {
            tally.FoldSegment(slot, endsRealization: job % _segments == _segments - 1);
        }
        else
        {
            tally.FoldBatch(slot);
        }
    }
}
