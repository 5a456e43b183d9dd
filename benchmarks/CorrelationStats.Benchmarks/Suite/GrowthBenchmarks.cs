using BenchmarkDotNet.Attributes;
using CorrelationStats.MonteCarlo;

namespace CorrelationStats.Benchmarks;

/// <summary>Whole calls at sizes ten times apart. The uniform curves are new each time, and span ±4σ.</summary>
[MemoryDiagnoser]
public class GrowthBenchmarks
{
    [Benchmark]
    public SimulationResult SimulateMillionSamples() => SimulationBenchmarks.Run(SimulationBenchmarks.Paper, samples: 1_000_000);

    [Benchmark]
    public SimulationResult Simulate1000Realizations() => SimulationBenchmarks.Run(SimulationBenchmarks.Paper, realizations: 1000);

    [Benchmark]
    public SimulationResult Simulate25Levels() => SimulationBenchmarks.Run(Uniform(25));

    [Benchmark]
    public SimulationResult Simulate250Levels() => SimulationBenchmarks.Run(Uniform(250));

    [Benchmark]
    public CorrelationStatistics Statistics25Levels() => Uniform(25).Statistics(0.9, 1);

    [Benchmark]
    public CorrelationStatistics Statistics250Levels() => Uniform(250).Statistics(0.9, 1);

    [Benchmark]
    public CorrelationStatistics Statistics25LevelsNearOne() => Uniform(25).Statistics(0.9999, 1);

    [Benchmark]
    public CorrelationStatistics Statistics250LevelsNearOne() => Uniform(250).Statistics(0.9999, 1);

    [Benchmark]
    public VanVleckCorrection Prepare25Levels() => new(Uniform(25));

    [Benchmark]
    public VanVleckCorrection Prepare250Levels() => new(Uniform(250));

    private static Correlator Uniform(int levels) => Correlator.Quantized(CharacteristicCurve.Uniform(levels, 8.0 / levels));
}
