using BenchmarkDotNet.Attributes;
using CorrelationStats.MonteCarlo;

namespace CorrelationStats.Benchmarks;

/// <summary>Time for one standard normal, beside Math.NET's scalar sampler.</summary>
[MemoryDiagnoser]
public class GaussianBenchmarks
{
    private const int Count = 4096;

    private readonly GaussianGenerator _generator = new(seed: 1);
    private readonly Random _random = new(1);
    private readonly float[] _floats = new float[Count];
    private readonly double[] _doubles = new double[Count];

    [Benchmark(OperationsPerInvoke = Count)]
    public void Floats() => _generator.Fill(_floats);

    [Benchmark(OperationsPerInvoke = Count)]
    public void Doubles() => _generator.Fill(_doubles);

    [Benchmark(OperationsPerInvoke = Count, Baseline = true)]
    public void MathNetDoubles() => MathNet.Numerics.Distributions.Normal.Samples(_random, _doubles, 0, 1);
}
