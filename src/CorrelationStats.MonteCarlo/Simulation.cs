using System.Numerics;

namespace CorrelationStats.MonteCarlo;

/// <summary>The paper's experiment: draw correlated Gaussian samples, and correlate them with and without quantization, many times over.</summary>
/// <remarks>
/// The samples of realization k depend only on <see cref="Seed"/> and k. Results are the same, bit for bit, at any thread
/// count and vector width. A simulation is immutable and safe to share between threads.
/// </remarks>
public sealed class Simulation
{
    private const long MostSamples = 1_000_000_000_000_000_000;

    /// <summary>Describes a simulation; <see cref="Run"/> carries it out.</summary>
    /// <param name="correlator">Any correlator.</param>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    public Simulation(Correlator correlator, double rho) => (Correlator, Rho) = (Require.NotNull(correlator), Require.Correlation(rho));

    /// <summary>Describes a simulation at any phase; <see cref="Run"/> carries it out.</summary>
    /// <param name="correlator">Any correlator.</param>
    /// <param name="rho">Normalized covariance of the inputs, ⟨x y*⟩/2, of magnitude at most 1.</param>
    public Simulation(Correlator correlator, Complex rho) => (Correlator, Rho) = (Require.NotNull(correlator), Require.Correlation(rho));

    /// <summary>The correlator that gives the quantized correlation.</summary>
    public Correlator Correlator { get; }

    /// <summary>Normalized covariance of the inputs, ⟨x y*⟩/2, of magnitude at most 1.</summary>
    public Complex Rho { get; }

    /// <summary>N, the samples in one realization, from 1 to 10¹⁸. The default is the paper's 100,000.</summary>
    public long Samples { get; init => field = Require.InRange(value, 1, MostSamples, nameof(Samples)); } = 100_000;

    /// <summary>How many independent correlations to draw: at least 1, and at most 10¹⁸ / N. The default is the paper's 4096.</summary>
    public long Realizations { get; init => field = Require.InRange(value, 1, MostSamples, nameof(Realizations)); } = 4096;

    /// <summary>Selects the random samples. Any value; the default is 1.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Whether samples are real, with r = (1/N) Σ x y, which needs a real ρ. By default they are complex, with r = (1/2N) Σ x y*.</summary>
    public bool RealSamples
    {
        get;
        init => field = !value || Rho.Imaginary == 0
            ? value
            : throw Require.Invalid(nameof(RealSamples), $"RealSamples needs a real rho, but its imaginary part is {Rho.Imaginary}.");
    }

    /// <summary>Whether the result holds every realization, at 32 bytes each. At most <see cref="Array.MaxLength"/> can be kept.</summary>
    public bool KeepRealizations { get; init; }

    /// <summary>The most threads to use, at least 1. The default, which −1 also selects, is one for each core.</summary>
    public int MaxDegreeOfParallelism
    {
        get;
        init => field = value == -1 ? Environment.ProcessorCount : Require.AtLeast(value, 1, nameof(MaxDegreeOfParallelism));
    } = Environment.ProcessorCount;

    internal int VectorBits { get; init; } = VectorWidth.Best;

    /// <summary>The real products in the real part of one correlation. Two real samples are drawn as one complex sample.</summary>
    internal long Products => RealSamples ? Samples : 2 * Samples;

    /// <summary>Draws every realization and summarizes them.</summary>
    /// <param name="progress">Told the fraction done, rising to 1, from the working threads but one call at a time.</param>
    /// <param name="cancellationToken">Stops the run within milliseconds, in the middle of a realization too.</param>
    /// <exception cref="ArgumentOutOfRangeException"><see cref="Realizations"/> is too large for N, or too large to keep.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public SimulationResult Run(IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        CheckSize(Realizations);
        (Gathered quantized, Gathered unquantized) = new SimulationRun(this, 0, Realizations, progress, cancellationToken).Execute();
        return new(this, quantized, unquantized);
    }

    /// <summary>Draws one share of the realizations, for <see cref="SimulationShard.Merge"/> to join with the others.</summary>
    /// <param name="index">I, which share, from 0 to K − 1. It starts at realization ⌊I·R/K⌋ of the R in all.</param>
    /// <param name="count">K, the number of shares, at least 1. If it exceeds R, some are empty.</param>
    /// <param name="progress">Told the fraction of this share that is done, as in <see cref="Run"/>.</param>
    /// <param name="cancellationToken">Stops the run within milliseconds, in the middle of a realization too.</param>
    /// <exception cref="ArgumentOutOfRangeException">I or K is out of range, <see cref="Realizations"/> is too large for N, or the share is too large to keep.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public SimulationShard RunShard(int index, int count, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        Require.AtLeast(count, 1);
        Require.InRange(index, 0, count - 1);
        (long first, long length) = Share(index, count);
        CheckSize(length);
        cancellationToken.ThrowIfCancellationRequested();
        (Gathered quantized, Gathered unquantized) = new SimulationRun(this, first, length, progress, cancellationToken).Execute();
        if (length == 0)
        {
            progress?.Report(1);
        }

        return new(this, index, count, quantized, unquantized);
    }

    /// <summary>The realizations of one shard. Stored shards rely on this rule.</summary>
    internal (long First, long Length) Share(int index, int count)
    {
        long first = (long)((Int128)Realizations * index / count);
        return (first, (long)((Int128)Realizations * (index + 1) / count) - first);
    }

    /// <summary>Refuses a simulation that is too large, or of which too many realizations would be held at once.</summary>
    internal void CheckSize(long held)
    {
        if (Realizations > MostSamples / Samples)
        {
            throw Require.OutOfRange(nameof(Realizations), Realizations, $"at most {MostSamples / Samples}, since a run draws at most 1e18 samples");
        }

        if (KeepRealizations && held > Array.MaxLength)
        {
            throw Require.OutOfRange(nameof(Realizations), Realizations, $"at most {Array.MaxLength}{(held == Realizations ? "" : " a shard")} when they are kept");
        }
    }

    internal Simulation WithoutKeeping() => new(Correlator, Rho)
    {
        Samples = Samples,
        Realizations = Realizations,
        Seed = Seed,
        RealSamples = RealSamples,
        MaxDegreeOfParallelism = MaxDegreeOfParallelism,
        VectorBits = VectorBits,
    };
}
