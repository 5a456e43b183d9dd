using BenchmarkDotNet.Attributes;

namespace CorrelationStats.Benchmarks;

/// <summary>Time for one likelihood estimate with its error. The four-level table is that of <c>peers/r_baselines.R</c>.</summary>
[MemoryDiagnoser]
public class LikelihoodBenchmarks
{
    private readonly long[,] _fourLevels = { { 625, 648, 296, 38 }, { 625, 1423, 1065, 280 }, { 280, 1065, 1423, 625 }, { 38, 296, 648, 625 } };
    private readonly long[,] _fourBits = Counts(CharacteristicCurve.Uniform(16, 0.3352));
    private readonly long[,] _eightBits = Counts(CharacteristicCurve.Uniform(256, 0.03076));
    private readonly Correlator _paper = Correlator.Quantized(CharacteristicCurve.FourLevel(1, 3));

    [Benchmark]
    public RealEstimate FourLevels() => MaximumLikelihood.Estimate(_fourLevels);

    [Benchmark]
    public RealEstimate FourLevelsKnown() => MaximumLikelihood.Estimate(_fourLevels, _paper);

    [Benchmark]
    public Interval FourLevelsWithInterval() => MaximumLikelihood.Estimate(_fourLevels).ConfidenceInterval(0.95);

    [Benchmark]
    public RealEstimate FourBits() => MaximumLikelihood.Estimate(_fourBits);

    [Benchmark]
    public RealEstimate EightBits() => MaximumLikelihood.Estimate(_eightBits);

    [Benchmark]
    public double FisherInformation() => _paper.FisherInformation(0.9);

    // A million pairs at ρ = 0.6.
    private static long[,] Counts(CharacteristicCurve curve)
    {
        var normal = new MathNet.Numerics.Distributions.Normal(new Random(1));
        var counts = new long[curve.Levels, curve.Levels];
        for (int n = 0; n < 1_000_000; n++)
        {
            double x = normal.Sample();
            counts[curve.Level(x), curve.Level(0.6 * x + 0.8 * normal.Sample())]++;
        }

        return counts;
    }
}
