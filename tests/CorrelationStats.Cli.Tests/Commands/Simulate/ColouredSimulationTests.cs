using System.Text.Json.Nodes;
using CorrelationStats.MonteCarlo;

namespace CorrelationStats.Cli.Tests;

public sealed class ColouredSimulationTests : IDisposable
{
    private const string Small = "simulate --curve vlba --samples 200 --realizations 1000 --threads 1";

    private readonly Sandbox _sandbox = new();

    public ColouredSimulationTests() => File.WriteAllText(_sandbox.PathOf("s.csv"), "x\n2\n1\n0\n");

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("--rho 0.9 --oversample 3 --real")]
    [InlineData("--rho 0.3-0.4i --oversample 2 --delay -0.5 --curve-y two")]
    [InlineData("--rho 0.9 --spectra s.csv --real")]
    public void ShardsMergeToTheReportOfOneRunWhichAgreesWithTheory(string signals)
    {
        JsonNode whole = _sandbox.Run($"{Small} {signals} --json").Json();
        _sandbox.Run($"{Small} {signals} --shard 0/2 --out shards").Code.Should().Be(0);
        _sandbox.Run($"{Small} {signals} --shard 1/2 --out shards").Code.Should().Be(0);
        File.Delete(_sandbox.PathOf("s.csv"));
        JsonNode merged = _sandbox.Run("merge shards --json").Json();

        ((double)whole["effectiveSamples"]!).Should().BeLessThan(160);
        foreach (string key in new[] { "curve", "curveY", "rho", "signals", "effectiveSamples" })
        {
            merged[key]!.ToJsonString().Should().Be(whole[key]!.ToJsonString());
        }

        ((double)merged["largestZ"]!).Should().BeApproximately((double)whole["largestZ"]!, 1e-8);
    }

    [Fact]
    public void AShardOfOtherSignalsIsNotTakenForFinished()
    {
        const string Shard = $"{Small} --rho 0.5 --shard 0/8 --out shards";
        _sandbox.Run($"{Shard} --oversample 2").Output.Should().Contain("wrote");

        _sandbox.Run($"{Shard} --oversample 2").Output.Should().Contain("skipped");
        _sandbox.Run($"{Shard} --oversample 3").ShouldBeRefused("another run");
        _sandbox.Run(Shard).ShouldBeRefused("another run");
    }

    [Fact]
    public void ShardsOfTheLibraryMergeUnlessTheyHaveNoTheory()
    {
        Save("curves.shard", Correlator.Unquantized);
        Save("table.shard", Correlator.ReducedFourLevel(1, 3));

        _sandbox.Run("merge curves.shard").Output.Should().Contain("rho = 0.5 (coloured)");
        _sandbox.Run("merge table.shard").ShouldBeRefused("no theory");

        void Save(string name, Correlator correlator)
        {
            var signals = SignalPair.Oversampled(2, 0.5);
            using FileStream file = File.Create(_sandbox.PathOf(name));
            new Simulation(correlator, signals) { Samples = 10, Realizations = 500 }.RunShard(0, 1).WriteTo(file);
        }
    }

    [Theory]
    [InlineData("--real")]
    [InlineData("")]
    public void ARecordingHasTheLagsOfItsSpectrum(string kind)
    {
        _sandbox.Run($"simulate --curve two --rho 0 --oversample 2 --samples 1e3 {kind} --vdif a.vdif").Output
            .Should().Contain("oversampled 2 times");

        byte[] file = File.ReadAllBytes(_sandbox.PathOf("a.vdif"));
        var bits = new System.Collections.BitArray(file[32..8032]);
        int step = kind == "" ? 2 : 1;
        double alike = Enumerable.Range(0, bits.Length - step).Average(i => bits[i] == bits[i + step] ? 1.0 : -1.0);

        // The arcsine law at lag 1, where ρ = 2/π. The standard error of 64,000 signs is below 0.005.
        alike.Should().BeApproximately(2 / Math.PI * Math.Asin(2 / Math.PI), 0.02);
    }
}
