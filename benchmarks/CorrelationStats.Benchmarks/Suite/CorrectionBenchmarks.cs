using System.Numerics;
using BenchmarkDotNet.Attributes;

namespace CorrelationStats.Benchmarks;

/// <summary>The work of peers/casacore_vanvleck.cc: prepare four levels from nothing, then correct values over the whole range.</summary>
[MemoryDiagnoser]
public class CorrectionBenchmarks
{
    private const int Count = 1 << 16;

    private readonly VanVleckCorrection _correction = new(Correlator.Quantized(CharacteristicCurve.FourLevel(1, 3)));
    private readonly double[] _doubles, _doubleRhos = new double[Count];
    private readonly float[] _floats, _floatRhos = new float[Count];
    private readonly Complex[] _complex, _complexRhos = new Complex[Count];

    public CorrectionBenchmarks()
    {
        var random = new Random(1);
        _doubles = [.. Enumerable.Range(0, Count).Select(_ => 7 * random.NextDouble() - 3.5)];
        _floats = Array.ConvertAll(_doubles, value => (float)value);
        _complex = Array.ConvertAll(_doubles, value => Complex.FromPolarCoordinates(0.85 * value, Math.Tau * random.NextDouble()));
    }

    [Benchmark]
    public VanVleckCorrection Prepare() => new(Correlator.Quantized(CharacteristicCurve.FourLevel(1, 3)));

    [Benchmark(OperationsPerInvoke = Count)]
    public CorrectionSummary Doubles() => _correction.Correct(_doubles, _doubleRhos);

    [Benchmark(OperationsPerInvoke = Count)]
    public CorrectionSummary Floats() => _correction.Correct(_floats, _floatRhos);

    [Benchmark(OperationsPerInvoke = Count)]
    public CorrectionSummary ComplexValues() => _correction.Correct(_complex, _complexRhos);
}
