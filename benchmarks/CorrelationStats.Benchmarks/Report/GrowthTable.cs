namespace CorrelationStats.Benchmarks;

/// <summary>The time and memory of a whole call, at one size and at ten times that size.</summary>
internal static class GrowthTable
{
    public static Table Create(Suite suite, ToolRuns tool) => new("Growth", ["Work", "Time", "At ten times", "Factor", "Memory", "At ten times", "Factor"],
    [
        Row("simulation", "Simulation, 10⁵ → 10⁶ samples", suite.Of<SimulationBenchmarks>(b => b.FourLevels()), suite.Of<GrowthBenchmarks>(b => b.SimulateMillionSamples())),
        Row("simulation", "Simulation, 100 → 1000 realizations", suite.Of<SimulationBenchmarks>(b => b.FourLevels()), suite.Of<GrowthBenchmarks>(b => b.Simulate1000Realizations())),
        Row("simulation", "Simulation, 25 → 250 levels", suite.Of<GrowthBenchmarks>(b => b.Simulate25Levels()), suite.Of<GrowthBenchmarks>(b => b.Simulate250Levels())),
        Row("simulation", "Simulation with lags to 256, 10⁵ → 10⁶ samples",
            suite.Of<ColouredBenchmarks>(b => b.SimulateLagsTo256()), suite.Of<ColouredBenchmarks>(b => b.SimulateMillionSamples())),
        Row("simulation", "Simulation, lags to 256 → 2560",
            suite.Of<ColouredBenchmarks>(b => b.SimulateLagsTo256()), suite.Of<ColouredBenchmarks>(b => b.SimulateLagsTo2560())),
        Row("statistics", "Statistics, ρ = 0.9, 25 → 250 levels", suite.Of<GrowthBenchmarks>(b => b.Statistics25Levels()), suite.Of<GrowthBenchmarks>(b => b.Statistics250Levels())),
        Row("statistics", "Statistics, ρ = 0.9999, 25 → 250 levels", suite.Of<GrowthBenchmarks>(b => b.Statistics25LevelsNearOne()), suite.Of<GrowthBenchmarks>(b => b.Statistics250LevelsNearOne())),
        Row("correction", "Preparing a correction, 25 → 250 levels", suite.Of<GrowthBenchmarks>(b => b.Prepare25Levels()), suite.Of<GrowthBenchmarks>(b => b.Prepare250Levels())),
        Row("correction", "Preparing an array, 256 → 2560 inputs", suite.Of<ArrayBenchmarks>(b => b.Prepare256()), suite.Of<ArrayBenchmarks>(b => b.Prepare2560())),
        Row("correction", "Array with all baselines, 256 → 2560 inputs", suite.Of<ArrayBenchmarks>(b => b.Inputs256()), suite.Of<ArrayBenchmarks>(b => b.Inputs2560())),
        Row("analyze", "`analyze`, 0.1 → 1 GB", tool.Analyze(0.1), tool.Analyze(1)),
        Row("spectrum", "`spectrum`, 0.05 → 0.5 GB", tool.Spectrum(0.05), tool.Spectrum(0.5)),
        Row("spectrum", "Correcting spectra, 8192 → 65,536 channels (eight times)",
            suite.Of<SpectrumCorrectionBenchmarks>(b => b.Channels8192()), suite.Of<SpectrumCorrectionBenchmarks>(b => b.Channels65536())),
    ]);

    private static Row Row(string topic, string work, Lazy<Measurement> small, Lazy<Measurement> large) => new(topic, work, gaps =>
    {
        Measurement? one = gaps.Try(small), ten = gaps.Try(large);
        double? before = one?.Nanoseconds * one?.Items, after = ten?.Nanoseconds * ten?.Items;
        return
        [
            Figures.Time(before), Figures.Time(after), Figures.Ratio(after / before),
            Figures.Memory(one?.Bytes), Figures.Memory(ten?.Bytes), Figures.Ratio((double?)ten?.Bytes / one?.Bytes),
        ];
    });
}
