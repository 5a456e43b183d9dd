using System.CommandLine;
using System.Numerics;
using CorrelationStats.MonteCarlo;

namespace CorrelationStats.Cli;

/// <summary>How much to simulate. The defaults are the library's, which are the paper's.</summary>
internal sealed class SimulationOptions(long leastRealizations = 1)
{
    private static readonly Simulation Defaults = new(Correlator.Unquantized, rho: 0);

    private readonly CountOption<long> _samples = CommonOptions.Samples(Defaults.Samples);

    private readonly CountOption<long> _realizations = new(
        "--realizations", "R", "Independent correlations to draw.", leastRealizations, Defaults.Realizations);

    private readonly CountOption<long> _seed = new(
        "--seed", "S", "Selects the random samples.", least: long.MinValue, Defaults.Seed);

    private readonly CountOption<int> _threads = new(
        "--threads", "T", "The most threads to use; one a core if left out. Results do not depend on it.", least: 1);

    public Option[] All => [_samples, _realizations, _seed, _threads];

    public SimulationSize Read(ParseResult arguments, int? defaultThreads = null) => new(
        _samples.Read(arguments),
        _realizations.Read(arguments),
        _seed.Read(arguments),
        _threads.ReadIfGiven(arguments) ?? defaultThreads ?? Defaults.MaxDegreeOfParallelism);
}

/// <summary>The values of <see cref="SimulationOptions"/>.</summary>
internal sealed record SimulationSize(long Samples, long Realizations, long Seed, int Threads)
{
    public Simulation Of(Correlator correlator, Complex rho) =>
        Of(correlator, SignalPair.White(rho), realSamples: false, keep: false);

    public Simulation Of(Correlator correlator, SignalPair signals, bool realSamples, bool keep) =>
        new(correlator, signals)
        {
            Samples = Samples,
            Realizations = Realizations,
            Seed = Seed,
            RealSamples = realSamples,
            KeepRealizations = keep,
            MaxDegreeOfParallelism = Threads,
        };
}
