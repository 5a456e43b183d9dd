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
    private readonly RealizationMoments[] _batchMoments = new RealizationMoments[jobsAreSegments ? 0 : slots];
    private readonly Complex[] _segmentSums = new Complex[jobsAreSegments ? slots : 0];
    private readonly Complex[] _values = new Complex[settings.KeepRealizations ? realizations : 0];
    private ComplexSum _unfinishedRealization;
    private RealizationMoments _moments;

    public RealizationSet Result => new(_moments, _values);

    /// <summary>Stores Σ x y* of consecutive whole realizations. It overwrites <paramref name="sums"/>.</summary>
    public void StoreBatch(int slot, long firstRealization, Span<Complex> sums) =>
        _batchMoments[slot] = RecordRealizations(firstRealization, sums);

    /// <summary>Stores Σ x y* of one segment of a realization.</summary>
    public void StoreSegment(int slot, Complex sum) => _segmentSums[slot] = sum;

    /// <summary>Adds a stored batch to the result. Call it in the order of the jobs.</summary>
    public void MergeBatch(int slot) => _moments.Merge(_batchMoments[slot]);

    /// <summary>Adds a stored segment to its realization, and a finished realization to the result.</summary>
    public void MergeSegment(int slot, bool endsRealization)
    {
        _unfinishedRealization.Add(_segmentSums[slot]);
        if (endsRealization)
        {
            Complex sum = _unfinishedRealization.Take();
            _moments.Merge(RecordRealizations(firstRealization: _moments.Count, [sum]));
        }
    }

    /// <summary>Turns sums into correlations in place, keeps them if asked to, and returns their moments.</summary>
    /// <remarks>r = (1/2N) Σ x y*: Gwinn (2004), eqs. 9 and 21. For real samples, r = (1/N) Σ x y.</remarks>
    private RealizationMoments RecordRealizations(long firstRealization, Span<Complex> sums)
    {
        double products = settings.Products;
        foreach (ref Complex sum in sums)
        {
            // Real samples are drawn in pairs as complex ones, whose imaginary sum is then of no use.
            double imaginary = settings.RealSamples ? 0 : sum.Imaginary / products;
            sum = new(sum.Real / products, imaginary);
        }

        if (settings.KeepRealizations)
        {
            sums.CopyTo(_values.AsSpan((int)firstRealization));
        }

        return RealizationMoments.Of(sums);
    }
}
