using System.Linq.Expressions;

namespace CorrelationStats.Benchmarks;

/// <summary>Our times at each vector width.</summary>
internal static class WidthTable
{
    private static readonly int[] s_widths = [512, 256, 128];

    public static Table Create(Suite suite)
    {
        return new("Vector widths", ["Work", .. s_widths.Select(bits => $"{bits} bits")],
        [
            Row<SimulationBenchmarks>("simulation", "Simulation, a pair", b => b.FourLevels()),
            Row<SimulationBenchmarks>("simulation", "Simulation, 256 levels", b => b.Uniform256Levels()),
            Row<ColouredBenchmarks>("simulation", "Simulation, lags to 256", b => b.SimulateLagsTo256()),
            Row<GaussianBenchmarks>("normals", "A normal double", b => b.Doubles()),
            Row<GaussianBenchmarks>("normals", "A normal float", b => b.Floats()),
            Row<StatisticsBenchmarks>("statistics", "Υ_XY, four levels", b => b.FourLevelMean()),
            Row<StatisticsBenchmarks>("statistics", "Statistics, 256 levels, ρ = 0.9999", b => b.EightBitsNearOne()),
            Row<CorrectionBenchmarks>("correction", "Correction, a value", b => b.Doubles()),
            Row<ArrayBenchmarks>("correction", "Array of 256 inputs, a value", b => b.Inputs256()),
            Row<PackedBenchmarks>("packed", "Two-bit product, in cache", b => b.SumInCache()),
            Row<PackedBenchmarks>("packed", "Two-bit joint count", b => b.JointCountsInCache()),
            Row<SpectrumBenchmarks>("spectrum", "Lags, 16 channels", b => b.LagsOf16Channels()),
            Row<SpectrumBenchmarks>("spectrum", "Lags, 1024 channels", b => b.Lags()),
            Row<SpectrumBenchmarks>("spectrum", "Lags, 65,536 channels", b => b.LagsOf65536Channels()),
        ]);

        Row Row<T>(string topic, string work, Expression<Action<T>> call) =>
            new(topic, work, gaps => [.. s_widths.Select(bits => Figures.Time(gaps.Try(suite.Of(call, bits))?.Nanoseconds))]);
    }
}
