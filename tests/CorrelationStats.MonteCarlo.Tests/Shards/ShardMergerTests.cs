using System.Numerics;
using System.Reflection;
using System.Runtime.InteropServices;

namespace CorrelationStats.MonteCarlo.Tests;

public sealed class ShardMergerTests
{
    private static readonly Correlator s_paper = Correlators.Named("paper");

    public static TheoryData<string> Names => Correlators.Names;

    [Theory]
    [MemberData(nameof(Names))]
    public void ShardsOfAnyCorrelatorMergeIntoTheSingleRun(string name)
    {
        ShouldMerge(new(Correlators.Named(name), new Complex(0.3, -0.6)) { Samples = 20, Realizations = 700, KeepRealizations = true }, 3);
        ShouldMerge(new(Correlators.Named(name), -0.9) { Samples = 21, Realizations = 300, RealSamples = true }, 2);
    }

    [Fact]
    public void AnyNumberOfShardsMergesIntoTheSingleRun()
    {
        var random = new System.Random(6);
        for (int trial = 0; trial < 30; trial++)
        {
            ShouldMerge(new(s_paper, 2 * random.NextDouble() - 1) { Samples = 40, Realizations = random.Next(1, 600), Seed = random.NextInt64(), KeepRealizations = true }, random.Next(1, 12));
        }
    }

    [Theory]
    [InlineData(1, 4)]
    [InlineData(5, 12)]
    [InlineData(257, 257)]
    public void ShardsMayBeEmptyOrHoldOneRealization(int realizations, int count) =>
        ShouldMerge(new(s_paper, 0.5) { Samples = 40, Realizations = realizations, KeepRealizations = true }, count);

    [Fact]
    public void LongRealizationsMergeToo() =>
        ShouldMerge(new(s_paper, 0.99) { Samples = StreamLayout.SegmentSamples + 77, Realizations = 5, KeepRealizations = true }, 2);

    [Fact]
    public void TheOrderOfShardsLeavesNoTrace()
    {
        SimulationShard[] shards = Small().Shards(4);
        Summaries(SimulationShard.Merge([shards[2], shards[0], shards[3], shards[1]]).Quantized).Should().Equal(Summaries(SimulationShard.Merge(shards).Quantized));
    }

    [Fact]
    public void DroppingTheRealizationsKeepsTheSummaries()
    {
        SimulationShard[] shards = Small(keep: true).Shards(3);
        SimulationResult lean = SimulationShard.Merge(shards.Select(shard => Sharding.Read(shard.WithoutRealizations().Stored())));

        lean.Quantized.Realizations.Should().BeEmpty();
        Summaries(lean.Quantized).Should().Equal(Summaries(SimulationShard.Merge(shards).Quantized));
    }

    [Fact]
    public void AShardOfAHugeRunCostsOnlyItsShare()
    {
        var huge = new Simulation(s_paper, 0.5) { Samples = 1, Realizations = 10L * int.MaxValue, KeepRealizations = true };
        SimulationShard last = Sharding.Read(huge.RunShard(int.MaxValue - 1, int.MaxValue).Stored());

        last.QuantizedRealizations.Should().HaveCount(10);
        Refusal(last).Should().Contain("when they are kept");
        Refusal(last.WithoutRealizations()).Should().Contain("0-2147483645");
    }

    [Fact]
    public void MissingAndDoubledShardsAreNamed()
    {
        SimulationShard[] shards = Small().Shards(6);

        Refusal(shards[..5]).Should().StartWith("Shard 5/6 is missing");
        Refusal(shards[1], shards[5]).Should().StartWith("4 of 6 shards are missing from the run of 1.shard: 0, 2-4.");
        Refusal([.. shards, Sharding.Read(shards[2].Stored(), "copy")]).Should().StartWith("Shard 2/6 is given twice: as 2.shard and as copy.");
        Refusal().Should().StartWith("shards is empty");
    }

    [Fact]
    public void AForeignShardIsNamedWithTheSettingThatDiffers()
    {
        (SimulationShard Shard, string Cause)[] foreign =
        [
            (Small(seed: 2).RunShard(1, 2), "its seed is 2, not 1"),
            (Small(rho: new Complex(0.5, -0.1)).RunShard(1, 2), "its rho is 0.5-0.1i, not 0.5"),
            (Small(rho: Math.BitIncrement(0.5)).RunShard(1, 2), "its rho is 0.5000000000000001, not 0.5"),
            (Small(samples: 11).RunShard(1, 2), "its number of samples is 11, not 10"),
            (Small(real: true).RunShard(1, 2), "its kind of samples is real, not complex"),
            (Small(realizations: 61).RunShard(1, 2), "its number of realizations is 61, not 60"),
            (Small(keep: true).RunShard(1, 2), "it keeps its realizations"),
            (Small().RunShard(1, 3), "its number of shards is 3, not 2"),
            (Small(Correlator.Unquantized).RunShard(1, 2), "its correlator is unquantized, not curves of 4 by 4 levels"),
            (Small(Correlators.Named("reduced")).RunShard(1, 2), "its correlator is a product table of 4 by 4 levels, not curves of 4 by 4 levels"),
            (Small(Correlators.Named("vlba")).RunShard(1, 2), "its x curve's threshold 0 is -0.9816, not -1"),
            (Small(Correlator.Quantized(s_paper.X!, CharacteristicCurve.FourLevel(1, 4))).RunShard(1, 2), "its y curve's weight 0 is -4, not -3"),
        ];

        foreach ((SimulationShard shard, string cause) in foreign)
        {
            Refusal(Small().RunShard(0, 2), Sharding.Read(shard.Stored(), "stray")).Should().StartWith($"stray is not of the same run as shards[0]: {cause}.");
        }

        Small(Correlator.FromProductTable([], [0], new double[,] { { 1, 2 } })).RunShard(0, 1)
            .DifferenceFrom(Small(Correlator.FromProductTable([], [0], new double[,] { { 1, 3 } })), 1).Should().Be("its table's product 1 is 2, not 3");
    }

    [Theory]
    [InlineData(-1, 2, "index")]
    [InlineData(2, 2, "index")]
    [InlineData(0, 0, "count")]
    public void AShardOutOfRangeIsRefused(int index, int count, string name) =>
        Small().Invoking(simulation => simulation.RunShard(index, count)).Should().Throw<ArgumentOutOfRangeException>().WithParameterName(name);

    private static Simulation Small(
        Correlator? correlator = null, Complex? rho = null, long samples = 10, long realizations = 60, long seed = 1, bool real = false, bool keep = false) =>
        new(correlator ?? s_paper, rho ?? 0.5) { Samples = samples, Realizations = realizations, Seed = seed, RealSamples = real, KeepRealizations = keep };

    private static string Refusal(params SimulationShard[] shards) => Assert.ThrowsAny<ArgumentException>(() => SimulationShard.Merge(shards)).Message;

    private static void ShouldMerge(Simulation simulation, int count)
    {
        SimulationResult single = simulation.Run(), merged = SimulationShard.Merge(simulation.Shards(count));
        foreach ((SimulatedStatistics expected, SimulatedStatistics found) in new[] { (single.Quantized, merged.Quantized), (single.Unquantized, merged.Unquantized) })
        {
            MemoryMarshal.AsBytes(found.Realizations.AsSpan()).SequenceEqual(MemoryMarshal.AsBytes(expected.Realizations.AsSpan())).Should().BeTrue();
            Dictionary<string, Complex> wanted = Summaries(expected);
            foreach ((string name, Complex value) in Summaries(found))
            {
                // A skewness or a covariance can be as near 0 as it likes, so its error sets the scale.
                double error = wanted.GetValueOrDefault($"{name}Error").Magnitude, scale = Math.Max(wanted[name].Magnitude, double.IsFinite(error) ? error : 0);
                Assert.True(value == wanted[name] || (value - wanted[name]).Magnitude <= 1e-12 * scale, $"{name} is {value}, not {wanted[name]}");
            }
        }
    }

    private static Dictionary<string, Complex> Summaries(SimulatedStatistics statistics) => typeof(SimulatedStatistics)
        .GetProperties(BindingFlags.Public | BindingFlags.Instance).Where(property => property.Name != nameof(statistics.Realizations))
        .ToDictionary(property => property.Name, property => property.GetValue(statistics) is double real ? real : (Complex)property.GetValue(statistics)!);
}
