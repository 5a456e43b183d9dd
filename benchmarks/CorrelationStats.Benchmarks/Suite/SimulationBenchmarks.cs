using BenchmarkDotNet.Attributes;
using CorrelationStats.MonteCarlo;

namespace CorrelationStats.Benchmarks;

/// <summary>The work of peers/simulate.c: time for one complex sample pair, correlated with and without quantization.</summary>
[MemoryDiagnoser]
public class SimulationBenchmarks
{
    private const int Samples = 100_000, Realizations = 100, Pairs = Samples * Realizations;

    private static readonly Correlator s_uniform15 = Correlator.Quantized(CharacteristicCurve.Uniform(15, 0.35341));
    private static readonly Correlator s_uniform256 = Correlator.Quantized(CharacteristicCurve.Uniform(256, 0.03076));
    private static readonly Correlator s_uneven = Correlator.Quantized(new CharacteristicCurve([-0.9, 0.05, 1.1], [-3.3359, -1, 1, 3.3359]));

    internal static Correlator Paper { get; } = Correlator.Quantized(CharacteristicCurve.FourLevel(1, 3));

    [Benchmark(OperationsPerInvoke = Pairs, Baseline = true)]
    public SimulationResult FourLevels() => Run(Paper);

    // Nearer the paper's 4096 realizations: a hundred are over in 6 ms, of which waking the second thread is a visible part.
    [Benchmark(OperationsPerInvoke = 10 * Pairs)]
    public SimulationResult FourLevelsOnTwoThreads() => Run(Paper, threads: 2, realizations: 10 * Realizations);

    [Benchmark(OperationsPerInvoke = Pairs)]
    public SimulationResult FourLevelsOf100Samples() => Run(Paper, samples: 100, realizations: Pairs / 100);

    [Benchmark(OperationsPerInvoke = Pairs)]
    public SimulationResult Uniform15Levels() => Run(s_uniform15);

    [Benchmark(OperationsPerInvoke = Pairs)]
    public SimulationResult Uniform256Levels() => Run(s_uniform256);

    [Benchmark(OperationsPerInvoke = Pairs)]
    public SimulationResult UnevenFourLevels() => Run(s_uneven);

    internal static SimulationResult Run(Correlator correlator, int threads = 1, int samples = Samples, int realizations = Realizations) =>
        new Simulation(correlator, rho: 0.5) { Samples = samples, Realizations = realizations, MaxDegreeOfParallelism = threads }.Run();
}
