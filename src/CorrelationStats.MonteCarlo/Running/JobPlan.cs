namespace CorrelationStats.MonteCarlo;

/// <summary>How a run's realizations are cut into jobs, each of which one thread does at a stretch.</summary>
/// <remarks>
/// Short realizations are grouped, and a job is a batch of them. A long realization is split, and a job is one segment
/// of its random stream. Either takes a millisecond or so at most. The cuts never depend on the number of threads, and
/// so neither does the rounding. Jobs and realizations are numbered from the first of the run.
/// </remarks>
internal sealed class JobPlan
{
    // A batch must be long enough to outweigh the merging of its moments, and short enough to share out evenly.
    // These two numbers fix the order of the sums, so changing either changes the last bits of a seed's moments.
    private const int ProductsPerBatch = 1 << 18;
    private const int MostRealizationsPerBatch = 256;

    private readonly long _realizations;

    // At least one of these two is 1, since a batch is shorter than a segment.
    private readonly long _segmentsPerRealization;
    private readonly int _realizationsPerBatch;

    /// <param name="settings">The simulation.</param>
    /// <param name="realizations">How many this run draws: all of the simulation's, or one shard's.</param>
    public JobPlan(SimulationSettings settings, long realizations)
    {
        _realizations = realizations;
        _segmentsPerRealization = DivideRoundingUp(settings.Products, SegmentSimulator.SegmentProducts);
        _realizationsPerBatch = (int)Math.Clamp(ProductsPerBatch / settings.Products, 1, MostRealizationsPerBatch);
        Jobs = DivideRoundingUp(realizations, _realizationsPerBatch) * _segmentsPerRealization;
    }

    /// <summary>The number of jobs in the whole run.</summary>
    public long Jobs { get; }

    /// <summary>Whether each job is a segment of one realization. Otherwise it is a batch of whole ones.</summary>
    public bool JobsAreSegments => _segmentsPerRealization > 1;

    /// <summary>The realizations of a job that is a batch. The last batch may be short.</summary>
    public (long First, int Count) BatchOf(long job)
    {
        long first = job * _realizationsPerBatch;
        return (first, (int)Math.Min(_realizationsPerBatch, _realizations - first));
    }

    /// <summary>For a job that is a segment: which realization it belongs to, and which segment it is.</summary>
    public (long Realization, long Segment) SegmentOf(long job) => Math.DivRem(job, _segmentsPerRealization);

    /// <summary>Whether a job that is a segment is the last of its realization.</summary>
    public bool EndsRealization(long job) => SegmentOf(job).Segment == _segmentsPerRealization - 1;

    private static long DivideRoundingUp(long total, int groupSize) => (total + groupSize - 1) / groupSize;
}
