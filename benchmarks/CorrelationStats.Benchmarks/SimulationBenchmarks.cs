using BenchmarkDotNet.Attributes;
using CorrelationStats.MonteCarlo;

namespace CorrelationStats.Benchmarks;

/// <summary>The work of peers/simulate.c: time for one complex sample pair, correlated with and without quantization.</summary>
[MemoryDiagnoser]
public class SimulationBenchmarks
{
    private const int Samples = 100_000, Realizations = 100, Pairs = Samples * Realizations;

    private static readonly Correlator s_fourLevels = Correlator.Quantized(CharacteristicCurve.FourLevel(1, 3));
    private static readonly Correlator s_uniform15 = Correlator.Quantized(CharacteristicCurve.Uniform(15, 0.35341));
    private static readonly Correlator s_uniform256 = Correlator.Quantized(CharacteristicCurve.Uniform(256, 0.03076));
    private static readonly Correlator s_uneven = Correlator.Quantized(new CharacteristicCurve([-0.9, 0.05, 1.1], [-3.3359, -1, 1, 3.3359]));

    [Benchmark(OperationsPerInvoke = Pairs, Baseline = true)]
    public SimulationResult FourLevels() => Run(s_fourLevels);

    [Benchmark(OperationsPerInvoke = Pairs)]
    public SimulationResult FourLevelsAt256Bits() => Run(s_fourLevels, vectorBits: 256);

    [Benchmark(OperationsPerInvoke = Pairs)]
    public SimulationResult FourLevelsAt128Bits() => Run(s_fourLevels, vectorBits: 128);

    [Benchmark(OperationsPerInvoke = Pairs)]
    public SimulationResult FourLevelsOnTwoThreads() => Run(s_fourLevels, threads: 2);

    [Benchmark(OperationsPerInvoke = Pairs)]
    public SimulationResult FourLevelsOf100Samples() => Run(s_fourLevels, samples: 100);

    [Benchmark(OperationsPerInvoke = Pairs)]
    public SimulationResult Uniform15Levels() => Run(s_uniform15);

    [Benchmark(OperationsPerInvoke = Pairs)]
    public SimulationResult Uniform256Levels() => Run(s_uniform256);

    [Benchmark(OperationsPerInvoke = Pairs)]
    public SimulationResult UnevenFourLevels() => Run(s_uneven);

    private static SimulationResult Run(Correlator correlator, int vectorBits = 512, int threads = 1, int samples = Samples) =>
        new Simulation(correlator, rho: 0.5)
        {
            Samples = samples,
            Realizations = Pairs / samples,
            MaxDegreeOfParallelism = threads,
            VectorBits = Math.Min(vectorBits, VectorWidth.Best),
        }.Run();
}
