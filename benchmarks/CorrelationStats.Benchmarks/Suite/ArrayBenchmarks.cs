using System.Numerics;
using BenchmarkDotNet.Attributes;
using CorrelationStats.MonteCarlo;

namespace CorrelationStats.Benchmarks;

/// <summary>Inputs of 15 levels with σ from 1 to 3, and every baseline with two values: the time for one value, preparation included, or for the preparation alone.</summary>
[MemoryDiagnoser]
public class ArrayBenchmarks
{
    private const int Small = 256, SmallValues = Small * (Small - 1), Large = 2560, LargeValues = Large * (Large - 1);

    private readonly Lazy<Snapshot> _small = new(() => new(Small, 0)), _large = new(() => new(Large, 0)), _strong = new(() => new(Small, 0.7));

    [Benchmark(OperationsPerInvoke = SmallValues, Baseline = true)]
    public CorrectionSummary Inputs256() => _small.Value.Correct();

    [Benchmark(OperationsPerInvoke = LargeValues)]
    public CorrectionSummary Inputs2560() => _large.Value.Correct();

    [Benchmark(OperationsPerInvoke = SmallValues)]
    public CorrectionSummary Inputs256AroundRho07() => _strong.Value.Correct();

    [Benchmark(OperationsPerInvoke = SmallValues)]
    public void Inputs256WithErrors() => _small.Value.CorrectWithErrors();

    [Benchmark]
    public ArrayCorrection Prepare256() => _small.Value.Prepare();

    [Benchmark]
    public ArrayCorrection Prepare2560() => _large.Value.Prepare();

    private static CharacteristicCurve Curve() => CharacteristicCurve.Uniform(15, 1);

    private sealed class Snapshot
    {
        private readonly double[] _powers;
        private readonly int[] _first, _second;
        private readonly Complex[] _means, _results;

        // The weak-signal gain sets the means, which scatters each part of ρ by 0.05 about a real centre.
        public Snapshot(int inputs, double centre)
        {
            var random = new Random(1);
            CurveMoments[] moments = [.. Enumerable.Range(0, inputs).Select(_ => Curve().ForInput(1 + 2 * random.NextDouble()).Moments)];
            _powers = Array.ConvertAll(moments, input => input.A);
            _first = [.. Enumerable.Range(0, inputs).SelectMany(i => Enumerable.Repeat(i, inputs - 1 - i))];
            _second = [.. Enumerable.Range(0, inputs).SelectMany(i => Enumerable.Range(i + 1, inputs - 1 - i))];
            var scatter = new double[2 * _first.Length];
            new GaussianGenerator(seed: 1, stream: 0).Fill(scatter);
            _means = [.. _first.Select((i, k) => moments[i].B * moments[_second[k]].B * new Complex(centre + 0.05 * scatter[2 * k], 0.05 * scatter[2 * k + 1]))];
            _results = new Complex[_means.Length];
        }

        // A curve keeps what it has worked out, so each preparation gets a new one.
        public ArrayCorrection Prepare() => new(Curve(), _powers);

        public CorrectionSummary Correct() => Prepare().Correct(_first, _second, _means, _results);

        public void CorrectWithErrors()
        {
            ArrayCorrection array = Prepare();
            array.Correct(_first, _second, _means, _results);
            array.Errors(_first, _second, _results, samples: 100_000, _results);
        }
    }
}
