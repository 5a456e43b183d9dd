using System.Numerics;
using BenchmarkDotNet.Attributes;

namespace CorrelationStats.Benchmarks;

/// <summary>Complex errors where they are slow: 255 levels at σ = 20 steps, |ρ| = 0.999 at 0.6 rad, and N = 1000.</summary>
[MemoryDiagnoser]
public class StrongErrorBenchmarks
{
    private const int Samples = 1000;
    private const double Sigma = 20;

    private readonly Complex[] _rhos = [Complex.FromPolarCoordinates(0.999, 0.6)], _errors = new Complex[1];
    private readonly ArrayCorrection _array;
    private readonly VanVleckCorrection _correction;
    private readonly Complex _mean;

    public StrongErrorBenchmarks()
    {
        var curve = CharacteristicCurve.Preset("meerkat");
        var correlator = Correlator.Quantized(curve.ForInput(Sigma));
        _array = ArrayCorrection.FromSigmas(curve, [Sigma, Sigma]);
        _correction = new(correlator);
        _mean = new(correlator.MeanProduct(_rhos[0].Real), correlator.MeanProduct(_rhos[0].Imaginary));
    }

    [Benchmark]
    public void Baseline() => _array.Errors([0], [1], _rhos, Samples, _errors, PowerSource.SameSamples);

    [Benchmark]
    public ComplexEstimate Estimate() => _correction.EstimateComplex(_mean, Samples);
}
