using System.Numerics;

namespace CorrelationStats.MonteCarlo;

/// <summary>Collects the realizations of one correlation, quantized or not, from the jobs of a run.</summary>
/// <remarks>
/// Each job of a round stores its result in its own slot, from any thread and in any order. One thread then merges the
/// slots in order, so the rounding is always the same. Realizations are numbered from the first of the run, which in a
/// shard is not the first of the simulation.
/// </remarks>
/// <param name="settings">The simulation.</param>
/// <param name="realizations">How many this run draws.</param>
/// <param name="slots">The most jobs in a round.</param>
/// <param name="jobsAreSegments">Whether a job is a segment of one realization, or a batch of whole ones.</param>
internal sealed class RealizationCollector(
    SimulationSettings settings, long realizations, int slots, bool jobsAreSegments)
{
    private readonly SampleMoments[] _batchMoments = new SampleMoments[jobsAreSegments ? 0 : slots];
    private readonly Complex[] _segmentSums = new Complex[jobsAreSegments ? slots : 0];
    private readonly Complex[] _values = new Complex[settings.KeepRealizations ? realizations : 0];
    private ComplexSum _unfinishedRealization;
    private SampleMoments _moments;

    public RealizationSet Result => new(_moments, _values);

    /// <summary>Stores Σ x y* of consecutive whole realizations. It overwrites <paramref name="sums"/>.</summary>
    public void StoreBatch(int slot, long firstRealization, Span<Complex> sums) =>
        _batchMoments[slot] = RecordRealizations(firstRealization, sums);

    public void StoreSegment(int slot, Complex sum) => _segmentSums[slot] = sum;

    public void MergeBatch(int slot) => _moments.Merge(_batchMoments[slot]);

    public void MergeSegment(int slot, bool endsRealization)
    {
        _unfinishedRealization.Add(_segmentSums[slot]);
        if (endsRealization)
        {
            Complex sum = _unfinishedRealization.Take();
            _moments.Merge(RecordRealizations(_moments.Count, [sum]));
        }
    }

    /// <summary>Turns sums into correlations in place, keeps them if asked to, and returns their moments.</summary>
    /// <remarks>r = (1/2N) Σ x y*: Gwinn (2004), eqs. 9 and 21. For real samples, r = (1/N) Σ x y.</remarks>
    private SampleMoments RecordRealizations(long firstRealization, Span<Complex> sums)
    {
        double products = settings.Products;
        foreach (ref Complex sum in sums)
        {
            sum = new(sum.Real / products, settings.RealSamples ? 0 : sum.Imaginary / products);
        }

        if (settings.KeepRealizations)
        {
            sums.CopyTo(_values.AsSpan((int)firstRealization));
        }

        return SampleMoments.Of(sums);
    }
}
