using System.Numerics;

namespace CorrelationStats.MonteCarlo;

/// <summary>One correlation, quantized or not, gathered over a run. Workers fill slots in any order; they are folded in one.</summary>
/// <remarks>Realizations are numbered from the first of the run, which in a shard is not the first of the simulation.</remarks>
internal sealed class Tally(Simulation simulation, long realizations, int slots, bool segmented)
{
    private readonly SampleMoments[] _batches = new SampleMoments[segmented ? 0 : slots];
    private readonly Complex[] _segments = new Complex[segmented ? slots : 0];
    private readonly Complex[] _kept = new Complex[simulation.KeepRealizations ? realizations : 0];
    private ComplexSum _realization;
    private SampleMoments _total;

    /// <summary>Records the sums of consecutive whole realizations, and overwrites them.</summary>
    public void SetBatch(int slot, long firstRealization, Span<Complex> sums) => _batches[slot] = Finish(firstRealization, sums);

    public void SetSegment(int slot, Complex sum) => _segments[slot] = sum;

    public void FoldBatch(int slot) => _total.Merge(_batches[slot]);

    public void FoldSegment(int slot, bool endsRealization)
    {
        _realization.Add(_segments[slot]);
        if (endsRealization)
        {
            _total.Merge(Finish(_total.Count, [_realization.Take()]));
        }
    }

    public Gathered Result => new(_total, _kept);

    private SampleMoments Finish(long firstRealization, Span<Complex> sums)
    {
        double products = simulation.Products;
        foreach (ref Complex sum in sums)
        {
            sum = new(sum.Real / products, simulation.RealSamples ? 0 : sum.Imaginary / products);
        }

        if (simulation.KeepRealizations)
        {
            sums.CopyTo(_kept.AsSpan((int)firstRealization));
        }

        return SampleMoments.Of(sums);
    }
}
