using System.Numerics;

namespace CorrelationStats.MonteCarlo;

/// <summary>The checked settings of a simulation. The public type that wraps them documents each one.</summary>
/// <remarks>A setting that changes the results must also be stored with a shard, and compared before merging.</remarks>
internal sealed record SimulationSettings
{
    // The limit on N × R. A complex sample makes two real products, and twice this number still fits a long.
    private const long MostSamples = 1_000_000_000_000_000_000;

    // N and R of the simulations in Gwinn (2004), section 4.
    private const long DefaultSamples = 100_000;
    private const long DefaultRealizations = 4096;

    // The number of threads that means one for each core, as in ParallelOptions.
    private const int AllCores = -1;

    public SimulationSettings(Correlator correlator, Complex rho)
    {
        Correlator = Require.NotNull(correlator);
        Rho = Require.Correlation(rho);
        Signals = SignalPair.White(rho);
    }

    public SimulationSettings(Correlator correlator, SignalPair signals)
    {
        Correlator = Require.NotNull(correlator);
        Signals = Require.NotNull(signals);
        Rho = RhoOf(signals);
    }

    public Correlator Correlator { get; }

    public SignalPair Signals { get; }

    public Complex Rho { get; }

    /// <summary>Whether Im ρ is 0. The samples may still be complex: see <see cref="RealSamples"/>.</summary>
    public bool RhoIsReal => Rho.Imaginary == 0;

    /// <summary>N. It counts complex samples, unless <see cref="RealSamples"/> is set.</summary>
    public long Samples
    {
        get;
        init => field = Require.InRange(value, 1, MostSamples, nameof(Samples));
    } = DefaultSamples;

    /// <summary>R, of the whole simulation even when only one shard is run.</summary>
    public long Realizations
    {
        get;
        init => field = Require.InRange(value, 1, MostSamples, nameof(Realizations));
    } = DefaultRealizations;

    public long Seed { get; init; } = 1;

    public bool RealSamples
    {
        get;
        init
        {
            if (value && !RhoIsReal)
            {
                throw Require.Invalid(
                    nameof(RealSamples),
                    $"RealSamples needs a real rho, but its imaginary part is {Rho.Imaginary}.");
            }

            if (value && !Signals.IsReal)
            {
                throw Require.Invalid(nameof(RealSamples), $"RealSamples needs real lags, but some are complex.");
            }

            field = value;
        }
    }

    public bool KeepRealizations { get; init; }

    public int MaxDegreeOfParallelism
    {
        get;
        init => field = value == AllCores
            ? Environment.ProcessorCount
            : Require.AtLeast(value, 1, nameof(MaxDegreeOfParallelism));
    } = Environment.ProcessorCount;

    /// <summary>The width of the kernels' vectors. It changes the speed and never the results.</summary>
    public int VectorBits { get; init; } = VectorWidth.Best;

    /// <summary>How many real products make up the real part of one correlation: N, or 2N if complex.</summary>
    public long Products => RealSamples ? Samples : 2 * Samples;

    /// <summary>"real" or "complex", for messages.</summary>
    public string SampleKind => RealSamples ? "real" : "complex";

    /// <summary>ρ at lag 0. White signals keep the very bits that they were given, as a run at that ρ does.</summary>
    public static Complex RhoOf(SignalPair signals) => signals.IsWhite ? signals.Given.Cross[0] : signals.Rho;

    /// <summary>The realizations of shard I of K: from ⌊I·R/K⌋ up to the next shard's first.</summary>
    /// <remarks>Stored shards rely on this rule.</remarks>
    public (long First, long Length) ShardRange(int index, int count)
    {
        long first = (long)((Int128)Realizations * index / count);
        long end = (long)((Int128)Realizations * (index + 1) / count);
        return (first, end - first);
    }

    /// <summary>Refuses a simulation that is too large, or that would keep more than an array holds.</summary>
    /// <param name="realizationsAtOnce">The realizations of the whole run, or of the one shard in hand.</param>
    public void CheckSize(long realizationsAtOnce)
    {
        long mostRealizations = MostSamples / Samples;
        if (Realizations > mostRealizations)
        {
            string range = $"at most {mostRealizations}, since a run draws at most 1e18 samples";
            throw Require.OutOfRange(nameof(Realizations), Realizations, range);
        }

        if (KeepRealizations && realizationsAtOnce > Array.MaxLength)
        {
            string scope = realizationsAtOnce == Realizations ? "" : " a shard";
            string range = $"at most {Array.MaxLength}{scope} when they are kept";
            throw Require.OutOfRange(nameof(Realizations), Realizations, range);
        }
    }
}
