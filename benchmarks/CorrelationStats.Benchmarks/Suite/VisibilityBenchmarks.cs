using BenchmarkDotNet.Attributes;
using CorrelationStats.MonteCarlo;
using MathNet.Numerics;

namespace CorrelationStats.Benchmarks;

/// <summary>One slice of dual-polarization antennas in the MWA's order: the time for one real value.</summary>
/// <remarks>The time includes finding each σ, and copying the raw values back before each call.</remarks>
[MemoryDiagnoser]
public class VisibilityBenchmarks
{
    private const int Small = 128, SmallValues = 4 * Small * (Small + 1);
    private const int Large = 1024, LargeValues = 4 * Large * (Large + 1);

    private readonly Lazy<Slice> _mwa = new(() => new("mwa", Small, leastSigma: 2));
    private readonly Lazy<Slice> _fine = new(() => new("meerkat", Small, leastSigma: 16));
    private readonly Lazy<Slice> _fineAndLarge = new(() => new("meerkat", Large, leastSigma: 16));

    [Benchmark(OperationsPerInvoke = SmallValues, Baseline = true)]
    public VisibilitySummary Mwa() => _mwa.Value.Correct();

    [Benchmark(OperationsPerInvoke = SmallValues)]
    public VisibilitySummary Levels255() => _fine.Value.Correct();

    [Benchmark(OperationsPerInvoke = LargeValues)]
    public VisibilitySummary Levels255Inputs2048() => _fineAndLarge.Value.Correct();

    private sealed class Slice
    {
        private readonly VisibilityCorrection _correction;
        private readonly Complex32[] _raw, _values;

        // σ runs over a factor of two. The weak-signal gain sets the means, which scatters each part of ρ by 0.05.
        public Slice(string preset, int antennas, double leastSigma)
        {
            var random = new Random(1);
            var curve = CharacteristicCurve.Preset(preset);
            CurveMoments[] moments =
                [.. Enumerable.Range(0, 2 * antennas).Select(_ => curve.ForInput(leastSigma * (1 + random.NextDouble())).Moments)];
            (int X, int Y)[] pairs =
            [
                .. from a in Enumerable.Range(0, antennas)
                   from b in Enumerable.Range(a, antennas - a)
                   from product in Enumerable.Range(0, 4)
                   select (2 * a + product / 2, 2 * b + product % 2),
            ];
            var scatter = new double[2 * pairs.Length];
            new GaussianGenerator(seed: 1, stream: 0).Fill(scatter);
            _raw = [.. pairs.Select((pair, k) => pair.X == pair.Y
                ? new Complex32((float)moments[pair.X].A, 0)
                : (float)(0.05 * moments[pair.X].B * moments[pair.Y].B) * new Complex32((float)scatter[2 * k], (float)scatter[2 * k + 1]))];
            _values = new Complex32[_raw.Length];
            _correction = new(curve, [.. pairs.Select(pair => pair.X)], [.. pairs.Select(pair => pair.Y)]);
        }

        public VisibilitySummary Correct()
        {
            _raw.CopyTo(_values, 0);
            return _correction.Correct(_values, scale: 1);
        }
    }
}
