using static CorrelationStats.Benchmarks.Target;

namespace CorrelationStats.Benchmarks;

/// <summary>Every speed target, with our time beside the peer's.</summary>
internal static class TargetTable
{
    public static Table Create(Suite suite, Peers peers, ToolRuns tool)
    {
        Lazy<Measurement> fourLevels = suite.Of<SimulationBenchmarks>(b => b.FourLevels());
        Lazy<Measurement> twoCores = new(() => Environment.ProcessorCount >= 2
            ? suite.Of<SimulationBenchmarks>(b => b.FourLevelsOnTwoThreads()).Value
            : throw new SkippedException("this machine has one core"));
        Lazy<Measurement> mathNet = suite.Of<GaussianBenchmarks>(b => b.MathNetDoubles());
        Lazy<Measurement> weakRow = tool.Correct.Row(0.05, 20_000);
        Lazy<Measurement> mwaSlice = suite.Of<VisibilityBenchmarks>(b => b.Mwa());
        Lazy<Measurement> twoMeans = new(() => new(2 * peers.MeanSciPy.Value.Nanoseconds));
        Lazy<Measurement> tenMeans = new(() => new(10 * peers.MeanSciPy.Value.Nanoseconds));
        Lazy<Measurement> lags = suite.Of<SpectrumBenchmarks>(b => b.Lags());
        Lazy<Measurement> lagsOf1e8Pairs = new(() => new(1e8 * peers.SpectrumLags.Value.Nanoseconds));

        return new("Targets", ["Work", "Ours", "Peer", "Peer's time", "Ratio", "Target", "Met"],
        [
            Row("simulation", "Simulation, a pair", fourLevels, "`simulate.c`", peers.SimulateC, Faster(3)),
            Row("simulation", "Simulation, a pair", fourLevels, "NumPy", peers.SimulateNumPy, Faster(60)),
            Row("simulation", "Simulation, a pair", fourLevels, "NumPy, reusing memory", peers.SimulateNumPyReusingMemory, None),
            Row("simulation", "Simulation at 256 bits", suite.Of<SimulationBenchmarks>(b => b.FourLevels(), 256), "`simulate.c` for AVX2", peers.SimulateCForAvx2, Faster(1)),
            Row("simulation", "Simulation on two cores", twoCores, "ours on one", fourLevels, Faster(1.8)),
            Row("simulation", "Simulation, 15 levels", suite.Of<SimulationBenchmarks>(b => b.Uniform15Levels()), "our four levels", fourLevels, CostsAtMost(1.5)),
            Row("simulation", "Simulation, 256 levels", suite.Of<SimulationBenchmarks>(b => b.Uniform256Levels()), "our four levels", fourLevels, CostsAtMost(1.5)),
            Row("simulation", "Simulation, lags to 256", suite.Of<ColouredBenchmarks>(b => b.SimulateLagsTo256()),
                "our white pair", fourLevels, CostsAtMost(4)),
            Row("simulation", "The same, with nulls in the spectrum", suite.Of<ColouredBenchmarks>(b => b.SimulateNulls()),
                "our white pair", fourLevels, CostsAtMost(4)),
            Row("normals", "A normal double", suite.Of<GaussianBenchmarks>(b => b.Doubles()), "Math.NET", mathNet, None),
            Row("normals", "A normal float", suite.Of<GaussianBenchmarks>(b => b.Floats()), "Math.NET, a double", mathNet, None),
            Row("statistics", "Υ_XY, four levels", suite.Of<StatisticsBenchmarks>(b => b.FourLevelMean()), "`pbivnorm`", peers.Pbivnorm, Faster(20).WithoutAllocation()),
            Row("statistics", "Statistics, 256 levels, ρ = 0.9", suite.Of<StatisticsBenchmarks>(b => b.EightBits()), "ten SciPy means", tenMeans, Faster(1)),
            Row("statistics", "Statistics, 256 levels, ρ = 0.9999", suite.Of<StatisticsBenchmarks>(b => b.EightBitsNearOne()), "ten SciPy means", tenMeans, Faster(1)),
            Row("statistics", "Statistics, four levels, complex ρ", suite.Of<StatisticsBenchmarks>(b => b.ComplexRho()), "the oracle", peers.Oracle, Faster(20)),
            Row("statistics", "Statistics, four levels, smooth spectrum", suite.Of<ColouredBenchmarks>(b => b.SmoothStatistics()),
                "the oracle", peers.ColouredOracle, Faster(20)),
            Row("statistics", "Statistics, twice oversampled, N = 10¹²", suite.Of<ColouredBenchmarks>(b => b.OversampledStatistics()),
                "the oracle, smooth spectrum", peers.ColouredOracle, Faster(1)),
            Row("correction", "Correction, a value", suite.Of<CorrectionBenchmarks>(b => b.Doubles()), "casacore", peers.CasacoreLookUp, Faster(40).WithoutAllocation()),
            Row("correction", "Preparing a correction", suite.Of<CorrectionBenchmarks>(b => b.Prepare()), "casacore", peers.CasacorePrepare, Faster(1)),
            Row("correction", "Preparing a correction, 250 levels", suite.Of<GrowthBenchmarks>(b => b.Prepare250Levels()),
                "our 25 levels", suite.Of<GrowthBenchmarks>(b => b.Prepare25Levels()), CostsAtMost(20)),
            Row("correction", "Array of 256 inputs, a value", suite.Of<ArrayBenchmarks>(b => b.Inputs256()), "casacore's look-up", peers.CasacoreLookUp, Faster(10)),
            Row("correction", "`correct`, a row of 255 levels at ρ = 0.999", tool.Correct.Row(0.999, 1000), "a weak row", weakRow, CostsAtMost(10)),
            Row("correction", "`correct`, a row of 255 levels at ρ = 1", tool.Correct.Row(1, 1000), "a weak row", weakRow, CostsAtMost(10)),
            Row("correction", "MWA slice, a value", mwaSlice, "casacore's look-up", peers.CasacoreLookUp, Faster(25).WithoutAllocation()),
            Row("correction", "Slice at 255 levels, a value", suite.Of<VisibilityBenchmarks>(b => b.Levels255()), "our MWA slice", mwaSlice, CostsAtMost(2)),
            Row("correction", "The same with 2048 inputs", suite.Of<VisibilityBenchmarks>(b => b.Levels255Inputs2048()), "our MWA slice", mwaSlice, CostsAtMost(2)),
            Row("correction", "Errors of a baseline, 255 levels, ρ = 0.999", suite.Of<StrongErrorBenchmarks>(b => b.Baseline()), "two SciPy means", twoMeans, Faster(1)),
            Row("correction", "The same for one estimate", suite.Of<StrongErrorBenchmarks>(b => b.Estimate()), "two SciPy means", twoMeans, Faster(1)),
            Row("likelihood", "Likelihood estimate, 4 × 4", suite.Of<LikelihoodBenchmarks>(b => b.FourLevels()), "`polychor`", peers.Polychor, Faster(300)),
            Row("packed", "Two-bit product, in cache", suite.Of<PackedBenchmarks>(b => b.SumInCache()), "NumPy", peers.TwoBitNumPy, Faster(100)),
            Row("packed", "Two-bit joint count", suite.Of<PackedBenchmarks>(b => b.JointCountsInCache()), "NumPy's product", peers.TwoBitNumPy, Faster(25)),
            Row("packed", "Two-bit product, from memory", suite.Of<MemoryBenchmarks>(b => b.Sum()), "just reading", suite.Of<MemoryBenchmarks>(b => b.Read()), Faster(0.8)),
            Row("analyze", "`analyze`, 1 GB", tool.Analyze(1), "`cat`", tool.Cat(1), None.Under(200)),
            Row("analyze", "`analyze`, 10 GB", tool.Analyze(10), "`cat`", tool.Cat(10), CostsAtMost(3.5).Under(200)),
            Row("spectrum", "Packed bytes to lags, a pair", lags, "`spectrum.c`", peers.SpectrumLags, Faster(2)),
            Row("spectrum", "Packed bytes to lags, a pair", lags, "`spectrum.c`, unpadded", peers.SpectrumUnpadded, None),
            Row("spectrum", "Lags at 256 bits", suite.Of<SpectrumBenchmarks>(b => b.Lags(), 256), "`spectrum.c`", peers.SpectrumLags, Faster(1)),
            Row("spectrum", "`spectrum`, 2 GB, a pair", tool.Spectrum(2), "`spectrum.c`", peers.SpectrumLags, Faster(1.5).Under(200)),
            Row("spectrum", "Correcting 65,536 channels", suite.Of<SpectrumCorrectionBenchmarks>(b => b.Channels65536()),
                "`spectrum.c`, 10⁸ pairs", lagsOf1e8Pairs, Faster(1)),
        ]);
    }

    private static Row Row(string topic, string work, Lazy<Measurement> ours, string peerName, Lazy<Measurement> peer, Target target) => new(topic, work, gaps =>
    {
        Measurement? our = gaps.Try(ours), their = gaps.Try(peer);
        double? ratio = their?.Nanoseconds / our?.Nanoseconds;
        string memory = target.MostBytes is null || our is null ? "" : $", {Figures.Memory(our.Bytes)}";
        return [Figures.Time(our?.Nanoseconds) + memory, peerName, Figures.Time(their?.Nanoseconds), Figures.Ratio(ratio), target.Text, target.Verdict(ratio, our?.Bytes)];
    });
}
