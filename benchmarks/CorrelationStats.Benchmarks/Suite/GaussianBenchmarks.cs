using BenchmarkDotNet.Attributes;
using CorrelationStats.MonteCarlo;

namespace CorrelationStats.Benchmarks;

/// <summary>Time for one standard normal, beside Math.NET's scalar sampler.</summary>
[MemoryDiagnoser]
public class GaussianBenchmarks
{
    private const int Count = 4096;

    private readonly GaussianGenerator _generator = new(seed: 1);

    // A seed would select the old and slower generator of System.Random.
    private readonly Random _random = new();
    private readonly float[] _floats = new float[Count];
    private readonly double[] _doubles = new double[Count];

    [Benchmark(OperationsPerInvoke = Count)]
    public void Floats() => _generator.Fill(_floats);

    [Benchmark(OperationsPerInvoke = Count)]
    public void Doubles() => _generator.Fill(_doubles);

    [Benchmark(OperationsPerInvoke = Count, Baseline = true)]
    public void MathNetDoubles()
    {
        for (int i = 0; i < _doubles.Length; i++)
        {
            _doubles[i] = MathNet.Numerics.Distributions.Normal.Sample(_random, 0, 1);
        }
    }
}
