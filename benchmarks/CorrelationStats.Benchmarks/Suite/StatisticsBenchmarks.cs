using System.Numerics;
using BenchmarkDotNet.Attributes;

namespace CorrelationStats.Benchmarks;

/// <summary>The exact statistics. All but the mean start from a new correlator, so that no cache helps.</summary>
[MemoryDiagnoser]
public class StatisticsBenchmarks
{
    private const int Count = 2000;

    private readonly Correlator _fourLevels = FourLevels();
    private readonly double[] _rhos = [.. Enumerable.Range(0, Count).Select(i => -1 + 2.0 * i / (Count - 1))];

    [Benchmark(OperationsPerInvoke = Count)]
    public double FourLevelMean()
    {
        double sum = 0;
        foreach (double rho in _rhos)
        {
            sum += _fourLevels.MeanProduct(rho);
        }

        return sum;
    }

    [Benchmark]
    public CorrelationStatistics EightBits() => Uniform256().Statistics(0.9, 1);

    [Benchmark]
    public CorrelationStatistics EightBitsNearOne() => Uniform256().Statistics(0.9999, 1);

    [Benchmark]
    public CorrelationStatistics ComplexRho() => FourLevels().Statistics(new Complex(0.3, 0.4), 1);

    [Benchmark]
    public CorrelationStatistics StrongComplexRho() => FourLevels().Statistics(new Complex(0.7, -0.7), 1);

    private static Correlator FourLevels() => Correlator.Quantized(CharacteristicCurve.FourLevel(1, 3));

    private static Correlator Uniform256() => Correlator.Quantized(CharacteristicCurve.Uniform(256, 0.03076));
}
