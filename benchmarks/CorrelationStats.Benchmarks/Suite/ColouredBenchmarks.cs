using System.Text.Json;
using BenchmarkDotNet.Attributes;
using CorrelationStats.MonteCarlo;

namespace CorrelationStats.Benchmarks;

/// <summary>Signals with a spectrum. Each call starts from a new correlator, or designs its filter anew.</summary>
[MemoryDiagnoser]
public class ColouredBenchmarks
{
    private const int Samples = 100_000, Realizations = 100, Pairs = Samples * Realizations;

    private readonly SignalPair _twice = SignalPair.Oversampled(factor: 2, rho: 0.9);
    private readonly SignalPair _lagsTo256 = Decaying(256);
    private readonly SignalPair _lagsTo2560 = Decaying(2560);
    private readonly SignalPair _nulls = WithLags(256, lag => 1 - lag / 257.0);
    private readonly (SignalPair Signals, long Samples) _smooth = ReferenceCase("four levels, smooth, rho 0.9");

    [Benchmark]
    public RealStatistics SmoothStatistics() => FourLevels().RealSampleStatistics(_smooth.Signals, _smooth.Samples);

    [Benchmark]
    public RealStatistics OversampledStatistics() => FourLevels().RealSampleStatistics(_twice, 1_000_000_000_000);

    [Benchmark(OperationsPerInvoke = Pairs)]
    public SimulationResult SimulateLagsTo256() => Simulate(_lagsTo256, Samples);

    /// <summary>The hardest lags of that reach: their spectrum has 256 nulls, which need a long filter.</summary>
    [Benchmark(OperationsPerInvoke = Pairs)]
    public SimulationResult SimulateNulls() => Simulate(_nulls, Samples);

    [Benchmark(OperationsPerInvoke = Pairs)]
    public SimulationResult SimulateLagsTo2560() => Simulate(_lagsTo2560, Samples);

    [Benchmark(OperationsPerInvoke = 10 * Pairs)]
    public SimulationResult SimulateMillionSamples() => Simulate(_lagsTo256, 10 * Samples);

    private static Correlator FourLevels() => Correlator.Quantized(CharacteristicCurve.FourLevel(1, 3));

    private static SimulationResult Simulate(SignalPair signals, int samples) =>
        new Simulation(SimulationBenchmarks.Paper, signals)
        {
            Samples = samples,
            Realizations = Realizations,
            MaxDegreeOfParallelism = 1,
        }.Run();

    /// <summary>An exponential decay, tapered to end at the reach.</summary>
    private static SignalPair Decaying(int reach) =>
        WithLags(reach, lag => Math.Exp(-4.0 * lag / reach) * (1 - lag / (reach + 1.0)));

    private static SignalPair WithLags(int reach, Func<int, double> lagAt)
    {
        double[] auto = [.. Enumerable.Range(0, reach + 1).Select(lagAt)];
        double[] cross = [.. Enumerable.Range(-reach, 2 * reach + 1).Select(lag => 0.5 * auto[Math.Abs(lag)])];
        return SignalPair.FromLags(auto, auto, cross);
    }

    private static (SignalPair Signals, long Samples) ReferenceCase(string name)
    {
        string path = Workspace.Source("tests/reference/coloured.json");
        using JsonDocument cases = JsonDocument.Parse(File.ReadAllText(path));
        JsonElement found = cases.RootElement.EnumerateArray().Single(one => one.GetProperty("name").ValueEquals(name));
        SignalPair signals = SignalPair.FromLags(RealParts("autoX"), RealParts("autoY"), RealParts("cross"));
        return (signals, found.GetProperty("samples").GetInt64());

        double[] RealParts(string key) =>
            [.. found.GetProperty(key).EnumerateArray().Select(lag => lag[0].GetDouble())];
    }
}
