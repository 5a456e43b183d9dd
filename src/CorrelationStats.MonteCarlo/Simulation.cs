using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>
/// A Monte Carlo simulation of a correlator, as in Gwinn (2004), section 4. Each realization draws N pairs of
/// correlated Gaussian samples and correlates them twice: with quantization (eq. 21) and without (eq. 9).
/// </summary>
/// <remarks>
/// <para>
/// The samples of realization k depend only on <see cref="Seed"/> and k. Results are the same, bit for bit, at any
/// thread count and vector width, and in every version. Drawing and summarizing them uses none of the theory's
/// integrals, so a simulation is an independent check of the theory. It is immutable and safe to share between threads.
/// </para>
/// <para>
/// The kernels use only exact or correctly rounded operations, in a fixed order. So the same bits are expected on Arm,
/// though the tests have been run only on x64.
/// </para>
/// <para>
/// Samples are floats, and reach 7.35σ: a level beyond that never occurs. A threshold acts to within about 10⁻⁷ of its
/// value or of σ, whichever is larger, or 10⁻⁶σ on an offset uniform curve; a narrower level is not resolved. With ρ
/// within 10⁻¹⁴ of ±1 or ±i, but not at them, floats cannot tell y from x and the quantized noise is too low.
/// </para>
/// <para>
/// Quantized sums are exact integer counts, or doubles for uneven curves and general tables. Weights are never rounded
/// to floats. Unquantized sums take 63 terms at a time in floats, and then go on in doubles; their mean is biased by
/// less than 10⁻⁷ of itself at any N.
/// </para>
/// <para>
/// Two to four symmetric levels run fastest, the reduced correlator included; then uniform curves. Other curves and
/// tables look up each product. A processor without fused multiply-add gives the same results, far more slowly.
/// </para>
/// </remarks>
public sealed class Simulation
{
    /// <summary>Describes a simulation; <see cref="Run"/> carries it out.</summary>
    /// <param name="correlator">Any correlator.</param>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <remarks>The samples are complex even though ρ is real, unless <see cref="RealSamples"/> is set.</remarks>
    public Simulation(Correlator correlator, double rho) =>
        Settings = new(Require.NotNull(correlator), Require.Correlation(rho));

    /// <summary>Describes a simulation at any phase; <see cref="Run"/> carries it out.</summary>
    /// <param name="correlator">Any correlator.</param>
    /// <param name="rho">Normalized covariance of the inputs, ⟨x y*⟩/2, of magnitude at most 1.</param>
    /// <remarks>
    /// It is y that is conjugated: exchanging the inputs changes the sign of the phase. Any such ρ can be simulated,
    /// though <see cref="SimulationResult.CompareWithTheory"/> has a limit on |ρ| with many levels.
    /// </remarks>
    public Simulation(Correlator correlator, Complex rho) => Settings = new(correlator, rho);

    /// <summary>Describes a simulation of signals with any spectra; <see cref="Run"/> carries it out.</summary>
    /// <param name="correlator">Any correlator. A product table can be simulated, though it has no theory.</param>
    /// <param name="signals">Any signals. White ones give the same bits as a simulation at their ρ.</param>
    /// <remarks>
    /// <para>
    /// Each realization is N consecutive samples, and is independent of the others. Lag 0 is exact to the rounding of
    /// floats, and so is every lag up to 128 complex or 256 real samples. Longer realizations are filtered noise, whose
    /// lags are within 0.002 of those asked for, or 0.005 if oversampled or fractionally delayed.
    /// </para>
    /// <para>
    /// A filtered realization costs at least as much as 1000 samples, 8 times the reach of the lags, or 2000 to 8000
    /// times the oversampling. The longest filters take seconds to design, and 25 MB for each thread.
    /// </para>
    /// <para>
    /// The same lags give the same bits on any processor. Lags made from spectra can differ between platforms in their
    /// last digits, and then so can the results.
    /// </para>
    /// </remarks>
    [OverloadResolutionPriority(-1)]
    public Simulation(Correlator correlator, SignalPair signals) => Settings = new(correlator, signals);

    internal Simulation(SimulationSettings settings) => Settings = settings;

    /// <summary>The correlator that gives the quantized correlation.</summary>
    public Correlator Correlator => Settings.Correlator;

    /// <summary>The signals that are drawn. They are white if only ρ was given.</summary>
    public SignalPair Signals => Settings.Signals;

    /// <summary>Normalized covariance of the inputs at lag 0, ⟨x y*⟩/2, of magnitude at most 1.</summary>
    public Complex Rho => Settings.Rho;

    /// <summary>N, the samples in one realization, from 1 to 10¹⁸. The default is the paper's 100,000.</summary>
    /// <remarks>
    /// N counts complex samples, each of two real numbers, unless <see cref="RealSamples"/> is set. So Re r from
    /// N complex samples has the noise of 2N real samples.
    /// </remarks>
    public long Samples
    {
        get => Settings.Samples;
        init => Settings = Settings with { Samples = value };
    }

    /// <summary>R, how many independent correlations to draw, from 1 to 10¹⁸ / N.</summary>
    /// <remarks>The default is the paper's 4096.</remarks>
    public long Realizations
    {
        get => Settings.Realizations;
        init => Settings = Settings with { Realizations = value };
    }

    /// <summary>Selects the random samples. Any value; the default is 1.</summary>
    /// <remarks>
    /// Simulations with one seed share their random numbers, so their errors are correlated. For independent errors,
    /// give each point of a sweep its own seed.
    /// </remarks>
    public long Seed
    {
        get => Settings.Seed;
        init => Settings = Settings with { Seed = value };
    }

    /// <summary>Whether samples are real, with r = (1/N) Σ x y, which needs a real ρ and real lags.</summary>
    /// <remarks>By default they are complex, with r = (1/2N) Σ x y*, whether or not ρ is real.</remarks>
    public bool RealSamples
    {
        get => Settings.RealSamples;
        init => Settings = Settings with { RealSamples = value };
    }

    /// <summary>Whether the result holds every realization, at 32 bytes each.</summary>
    /// <remarks>
    /// At most <see cref="Array.MaxLength"/> can be kept. If none are, memory grows with neither N nor R.
    /// </remarks>
    public bool KeepRealizations
    {
        get => Settings.KeepRealizations;
        init => Settings = Settings with { KeepRealizations = value };
    }

    /// <summary>The most threads to use, at least 1. The default, which −1 also selects, is one a core.</summary>
    /// <remarks>The threads share even a single long realization.</remarks>
    public int MaxDegreeOfParallelism
    {
        get => Settings.MaxDegreeOfParallelism;
        init => Settings = Settings with { MaxDegreeOfParallelism = value };
    }

    internal int VectorBits
    {
        get => Settings.VectorBits;
        init => Settings = Settings with { VectorBits = value };
    }

    internal SimulationSettings Settings { get; private init; }

    /// <summary>Draws every realization and summarizes them.</summary>
    /// <param name="progress">Told the fraction done, rising to 1, from the working threads, one at a time.</param>
    /// <param name="cancellationToken">Stops the run within milliseconds, in the middle of a realization too.</param>
    /// <remarks>
    /// It takes over a second from a few times 10⁸ samples for each thread, counted over all realizations.
    /// </remarks>
    /// <exception cref="ArgumentOutOfRangeException">
    /// <see cref="Realizations"/> is too large for N, or too large to keep.
    /// </exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public SimulationResult Run(IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        Settings.CheckSize(Realizations);
        var run = new SimulationRun(Settings, firstRealization: 0, Realizations, progress, cancellationToken);
        (RealizationSet quantized, RealizationSet unquantized) = run.Execute();
        return new(this, quantized, unquantized);
    }

    /// <summary>Draws one share of the realizations, for <see cref="SimulationShard.Merge"/> to join.</summary>
    /// <param name="index">I, which share, from 0 to K − 1. It starts at realization ⌊I·R/K⌋ of the R in all.</param>
    /// <param name="count">K, the number of shares, at least 1. If it exceeds R, some are empty.</param>
    /// <param name="progress">Told the fraction of this share that is done, as in <see cref="Run"/>.</param>
    /// <param name="cancellationToken">Stops the run within milliseconds, in the middle of a realization too.</param>
    /// <remarks>
    /// The index comes first, and starts at 0: the last of four shards is <c>RunShard(3, 4)</c>. A shard takes over a
    /// second from a few times 10⁸ samples for each thread, counted over its realizations.
    /// </remarks>
    /// <exception cref="ArgumentOutOfRangeException">
    /// I or K is out of range, <see cref="Realizations"/> is too large for N, or the share is too large to keep.
    /// </exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public SimulationShard RunShard(
        int index, int count, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        Require.AtLeast(count, 1);
        Require.InRange(index, 0, count - 1);
        (long first, long length) = Settings.ShardRange(index, count);
        Settings.CheckSize(length);
        cancellationToken.ThrowIfCancellationRequested();

        var run = new SimulationRun(Settings, first, length, progress, cancellationToken);
        (RealizationSet quantized, RealizationSet unquantized) = run.Execute();
        if (length == 0)
        {
            // An empty shard has no job that would report its end.
            progress?.Report(1);
        }

        return new(this, new ShardContents(Settings, index, count, quantized, unquantized));
    }
}
