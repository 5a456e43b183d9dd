using System.Numerics;

namespace CorrelationStats.MonteCarlo.Tests;

public sealed class ColouredSimulationTests
{
    // Chance passes this once in 150,000 rows.
    private const double LargestZ = 4.5;

    private static readonly Correlator s_paper = Correlators.Named("paper");

    [Theory]
    [MemberData(nameof(Signals.Names), MemberType = typeof(Signals))]
    public void TheSimulationAgreesWithTheTheory(string name)
    {
        SignalPair signals = Signals.Named(name);
        bool isSlow = name is "line" or "nulls" or "16 times";
        Correlator correlator = isSlow || name == "opposite" ? Correlators.Named("two") : s_paper;
        (int Samples, int Realizations)[] sizes = LongStudy.IsOn
            ? [(7, 1_000_000), (301, 10_000), (100_000, 2000)]
            : [(7, 2000), (301, isSlow ? 100 : 300)];
        foreach ((int samples, int realizations) in sizes)
        {
            bool[] kinds = signals.IsReal && (LongStudy.IsOn || !isSlow) ? [true, false] : [signals.IsReal];
            foreach (bool real in kinds)
            {
                TheoryComparison comparison = new Simulation(correlator, signals)
                {
                    Samples = samples,
                    Realizations = realizations,
                    RealSamples = real,
                }.Run().CompareWithTheory();
                comparison.LargestZ.Should().BeLessThan(LargestZ, $"N = {samples}, real {real}: {comparison}");
            }
        }
    }

    [Fact]
    public void TheSimulationRejectsTreatingQuantizedSignalsAsGaussian()
    {
        const int Samples = 2000;
        SignalPair signals = Signals.Named("smooth");
        Simulation simulation = new(s_paper, signals) { Samples = Samples, Realizations = 2000, RealSamples = true };
        SimulatedStatistics found = simulation.Run().Quantized;

        // Isserlis's theorem would give each other lag the term ⟨x̂x̂⟩⟨ŷŷ⟩ + ⟨x̂ŷ⟩⟨ŷx̂⟩.
        double otherLags = Enumerable.Range(1, 100).Sum(lag => 2 * (1 - (double)lag / Samples)
            * (Math.Pow(s_paper.MeanProduct(signals.AutoX(lag).Real), 2)
                + Math.Pow(s_paper.MeanProduct(signals.Cross(lag).Real), 2)));
        double gaussian = s_paper.RealSampleStatistics(0.9, Samples).Variance + otherLags / Samples;
        RealStatistics exact = s_paper.RealSampleStatistics(signals, Samples);

        (gaussian * Samples).Should().BeApproximately(58.77, 0.1);
        found.CompareWith(exact).LargestZ.Should().BeLessThan(LargestZ);
        found.CompareWith(new Prediction(exact.Mean, gaussian)).LargestZ.Should().BeGreaterThan(10);
    }

    [Theory]
    [InlineData("16 times", 8)]
    [InlineData("half delay", 6)]
    public void ZScoresHaveUnitVarianceThoughFewSamplesAreIndependent(string name, int samples)
    {
        const int Runs = 200;
        int realizations = LongStudy.IsOn ? 10_000 : 300;
        SignalPair signals = Signals.Named(name);
        ComparisonRow[][] runs = [.. Enumerable.Range(0, Runs).Select(seed => new Simulation(s_paper, signals)
        {
            Samples = samples, Realizations = realizations, RealSamples = true, Seed = seed,
            MaxDegreeOfParallelism = 1,
        }.Run().Unquantized.CompareWithTheory().Rows.ToArray())];

        // The mean of z² has the standard error √(2/200) = 0.1.
        runs.Average(rows => rows[0].Z * rows[0].Z).Should().BeInRange(0.6, 1.4);
        runs.Average(rows => rows[1].Z * rows[1].Z).Should().BeInRange(0.6, 1.4);
    }

    [Theory]
    [InlineData("turned", false, 50, 300)]
    [InlineData("turned", false, 5000, 3)]
    [InlineData("smooth", true, 5001, 3)]
    public void WidthAndThreadsLeaveNoTrace(string name, bool real, int samples, int realizations)
    {
        Complex[] expected = Run(128, 1);

        Run(256, 2).Should().Equal(expected);
        Run(512, 3).Should().Equal(expected);

        Complex[] Run(int bits, int threads) => [.. new Simulation(s_paper, Signals.Named(name))
        {
            Samples = samples, Realizations = realizations, RealSamples = real, KeepRealizations = true,
            VectorBits = bits, MaxDegreeOfParallelism = threads,
        }.Run().Unquantized.Realizations];
    }

    [Theory]
    [InlineData("turned", false)]
    [InlineData("twice", true)]
    public void QuantizedNoiseIsRealizationZeroAcrossSegments(string name, bool real)
    {
        const int Parts = 2_100_002;
        Correlator table = Correlators.Named("table");
        byte[] x = new byte[Parts], y = new byte[Parts];
        new QuantizedNoise(table.X!, table.Y!, Signals.Named(name), real, seed: 3).Fill(x, y);
        SimulationResult result = new Simulation(table, Signals.Named(name))
        {
            Samples = real ? Parts : Parts / 2,
            Realizations = 1,
            RealSamples = real,
            Seed = 3,
        }.Run();

        result.Quantized.Mean.Real.Should().BeApproximately(x.Zip(y, (i, j) => table.Product(i, j)).Average(), 1e-9);
        Assert.Throws<InvalidOperationException>(result.CompareWithTheory).Message.Should().Contain("table");
    }

    [Fact]
    public void WhiteSignalsGiveTheShardOfTheirRho()
    {
        var rho = new Complex(0.6, -0.8);
        var white = new Simulation(s_paper, SignalPair.White(rho)) { Samples = 50, Realizations = 9 };
        var plain = new Simulation(s_paper, rho) { Samples = 50, Realizations = 9 };

        white.RunShard(0, 1).Stored().Should().Equal(plain.RunShard(0, 1).Stored());
        white.RunShard(0, 1).Stored()[8].Should().Be(1, "white runs keep version 1");
        plain.Signals.Should().Be(white.Signals);
        new Simulation(s_paper, default).Rho.Should().Be(Complex.Zero);
    }

    [Fact]
    public void RealSamplesOfComplexLagsAreRefused()
    {
        SignalPair signals = Signals.Named("unequal");

        Assert.Throws<ArgumentException>(() => new Simulation(s_paper, signals) { RealSamples = true });
        Assert.Throws<ArgumentException>(() => new QuantizedNoise(s_paper.X!, s_paper.Y!, signals, realSamples: true));
    }

    // A failure here means that stored shards no longer open, or that seeds have changed. Mend the code.
    [Theory]
    [InlineData("turned", false, 3000)]
    [InlineData("twice", true, 3001)]
    [InlineData("unequal", false, 20)]
    public void StoredShardsOfVersionTwoMergeWithNewOnes(string name, bool real, int samples)
    {
        var simulation = new Simulation(s_paper, Signals.Named(name))
        {
            Samples = samples,
            Realizations = 6,
            RealSamples = real,
            KeepRealizations = true,
        };
        string folder = Path.Combine(AppContext.BaseDirectory, "reference", "shards-v2");
        byte[] bytes = File.ReadAllBytes(Path.Combine(folder, $"{name}.shard"));
        SimulationShard stored = Sharding.Read(bytes);

        stored.Simulation.Signals.Should().Be(simulation.Signals);
        simulation.RunShard(0, 2).Stored().Should().Equal(bytes);
        SimulationShard.Merge([stored, simulation.RunShard(1, 2)]).Unquantized.Realizations
            .Should().Equal(simulation.Run().Unquantized.Realizations);
    }

    [Fact]
    public void AShardOfOtherSignalsSaysHowTheyDiffer()
    {
        SignalPair twice = Signals.Named("twice");
        SimulationShard shard = Sharding.Read(Of(twice).RunShard(0, 1).Stored());

        shard.DifferenceFrom(Of(twice), 1).Should().BeNull();
        shard.DifferenceFrom(Of(SignalPair.White(0.9)), 1).Should().Be("its oversampling is 2, not 1");
        shard.DifferenceFrom(Of(twice.Delayed(0.5)), 1).Should().Be("its delay is 0, not 0.5");
        shard.DifferenceFrom(Of(SignalPair.Oversampled(2, 0.5)), 1)
            .Should().Be("its cross-correlation at lag 0 is 0.9, not 0.5");

        static Simulation Of(SignalPair signals) => new(s_paper, signals) { Samples = 4, Realizations = 2 };
    }
}
