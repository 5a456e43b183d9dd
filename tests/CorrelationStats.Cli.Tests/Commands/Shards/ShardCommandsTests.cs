using System.Globalization;
using System.Numerics;
using CorrelationStats.MonteCarlo;

namespace CorrelationStats.Cli.Tests;

public sealed class ShardCommandsTests : IDisposable
{
    private const string Simulate = "simulate --curve vlba --rho 0.5 --samples 20 --realizations 300", Second = "out/shard-1-of-3.shard";

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData("", "realization,re,im,unquantized_re,unquantized_im")]
    [InlineData("--real --curve-y two", "realization,r,unquantized_r")]
    public void MergePrintsAndWritesWhatOneRunDoes(string options, string header)
    {
        RunAll($"{options} --keep");

        _sandbox.Run($"merge out/shard-2-of-3.shard out/shard-0-of-3.shard {Second} --csv merged.csv").Should().Be(_sandbox.Run($"{Simulate} {options} --csv single.csv"));
        _sandbox.Run("merge out --json").Json().ShouldMatch(_sandbox.Run($"{Simulate} {options} --json").Json());
        File.ReadAllLines(_sandbox.PathOf("merged.csv")).Should().HaveCount(301).And.StartWith(header).And.Equal(File.ReadAllLines(_sandbox.PathOf("single.csv")));
    }

    [Fact]
    public void TheToolReadsTheLibrarysShardsAndWritesEveryDigit()
    {
        var simulation = new Simulation(Correlator.Quantized(CharacteristicCurve.Preset("vlba")), 0.5) { Samples = 20, Realizations = 300, KeepRealizations = true };
        using (FileStream file = File.Create(_sandbox.PathOf("any name")))
        {
            simulation.RunShard(0, 1).WriteTo(file);
        }

        _sandbox.Run(["merge", "any name", "--csv", "r.csv"]).Output.Should().StartWith("Curve 4 levels, rho = 0.5");
        SimulationResult result = simulation.Run();
        (Complex quantized, Complex plain) = (result.Quantized.Realizations[^1], result.Unquantized.Realizations[^1]);
        File.ReadLines(_sandbox.PathOf("r.csv")).Last().Split(',').Select(field => double.Parse(field, CultureInfo.InvariantCulture))
            .Should().Equal(299, quantized.Real, quantized.Imaginary, plain.Real, plain.Imaginary);
    }

    [Fact]
    public void MergeRefusesByNameAndWritesNothing()
    {
        RunAll();
        byte[] whole = File.ReadAllBytes(_sandbox.PathOf(Second));

        _sandbox.Run("merge out --csv r.csv").ShouldBeRefused("without --keep");
        _sandbox.Run($"merge out {Second}").ShouldBeRefused("Shard 1/3 is given twice");
        File.WriteAllBytes(_sandbox.PathOf(Second), whole[..^1]);
        _sandbox.Run("merge out").ShouldBeRefused("shard-1-of-3.shard is truncated");
        File.Delete(_sandbox.PathOf(Second));
        _sandbox.Run("merge out").ShouldBeRefused("Shard 1/3 is missing");
        _sandbox.Run($"{Simulate} --seed 2 --shard 1/3 --out out").Code.Should().Be(0);
        _sandbox.Run("merge out").ShouldBeRefused("shard-0-of-3.shard: its seed is 2, not 1");
        _sandbox.Files.Should().HaveCount(3);
    }

    [Fact]
    public void ARerunSkipsWhatIsFinishedAndRemovesOnlyItsOwnDrafts()
    {
        RunAll();
        var written = new DateTime(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        File.SetLastWriteTimeUtc(_sandbox.PathOf(Second), written);
        string[] strays = ["out/.shard-1-of-3.shard.0a.tmp", "out/.shard-2-of-3.shard.0b.tmp", "out/._shard-2-of-3.shard", "out/job.log"];
        Array.ForEach(strays, stray => File.WriteAllText(_sandbox.PathOf(stray), "half"));

        _sandbox.Run("merge out").Code.Should().Be(0);
        ((bool)_sandbox.Run($"{Simulate} --threads 1 --shard 1/3 --out out --json").Json()["skipped"]!).Should().BeTrue();
        File.GetLastWriteTimeUtc(_sandbox.PathOf(Second)).Should().Be(written);
        _sandbox.Files.Should().NotContain(strays[0]).And.Contain(strays[1..]);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(300)]
    public void ARerunSetsADamagedShardAsideAndDrawsItAgain(int length)
    {
        RunAll();
        byte[] whole = File.ReadAllBytes(_sandbox.PathOf(Second));
        File.WriteAllBytes(_sandbox.PathOf(Second), whole[..length]);

        _sandbox.Run($"{Simulate} --shard 1/3 --out out").Error.Should().Contain("is truncated");
        File.ReadAllBytes(_sandbox.PathOf(Second)).Should().Equal(whole);
        File.ReadAllBytes(_sandbox.PathOf($"{Second}.damaged")).Should().Equal(whole[..length]);
        _sandbox.Run("merge out").Code.Should().Be(0);
    }

    [Fact]
    public void ARerunNeverOverwritesAForeignFile()
    {
        RunAll();
        ShouldStay("--seed 2", "its seed is 1, not 2");
        ShouldStay("--keep", "it does not keep its realizations");
        File.Copy(_sandbox.PathOf("out/shard-0-of-3.shard"), _sandbox.PathOf(Second), overwrite: true);
        ShouldStay("", "it holds shard 0/3");
        File.WriteAllText(_sandbox.PathOf(Second), "notes");
        ShouldStay("", "is not a shard");

        void ShouldStay(string options, string cause)
        {
            byte[] before = File.ReadAllBytes(_sandbox.PathOf(Second));
            _sandbox.Run($"{Simulate} {options} --shard 1/3 --out out").ShouldBeRefused(cause);
            File.ReadAllBytes(_sandbox.PathOf(Second)).Should().Equal(before);
        }
    }

    [Fact]
    public void AnInterruptedShardLeavesNoFile()
    {
        _sandbox.Run($"{Simulate} --shard 0/2 --out out", host => host with { Cancellation = new CancellationToken(canceled: true) }).Code.Should().Be(130);
        _sandbox.Files.Should().BeEmpty();
    }

    [Fact]
    public void PartOfAnArrayIsNotTakenForASmallerRun()
    {
        RunAll();
        Func<string, string?> part = LaunchersTests.Variables("A_ID=2 A_MIN=1 A_MAX=2 A_COUNT=2");

        _sandbox.Run($"{Simulate} --shard auto --out out", host => host with { Variable = part }).ShouldBeRefused("shard-0-of-3.shard is not one of 2");
        _sandbox.Run($"{Simulate} --shard auto --out new", host => host with { Variable = part }).Output.Should().StartWith("Shard 1/2 (from a Slurm array");
        _sandbox.Run($"{Simulate} --shard 1/2 --out out").Error.Should().Contain("warning");
    }

    [Theory]
    [InlineData($"{Simulate} --shard 0/2", "needs --out")]
    [InlineData($"{Simulate} --out out", "needs --shard")]
    [InlineData($"{Simulate} --shard 2/2 --out out", "at most 1")]
    [InlineData($"{Simulate} --shard 0/0 --out out", "K is '0'")]
    [InlineData($"{Simulate} --shard 1 --out out", "must be I/K")]
    [InlineData($"{Simulate} --shard auto --out out", "found no launcher")]
    [InlineData($"{Simulate} --shard 0/2 --out out --csv r.csv", "--csv to merge")]
    [InlineData($"{Simulate} --keep", "add --csv")]
    [InlineData($"{Simulate} --csv .", "must name a file")]
    [InlineData($"{Simulate} --csv r.csv --vdif r.vdif", "--vdif cannot go with")]
    [InlineData("merge", "merge --help")]
    [InlineData("merge nowhere", "'nowhere'")]
    [InlineData("merge --jsn", "does not take '--jsn'")]
    [InlineData("merge .", "holds no shards")]
    public void BadUsageIsRefused(string line, string cause)
    {
        _sandbox.Run(line).ShouldBeRefused(cause);
        _sandbox.Files.Should().BeEmpty();
    }

    private void RunAll(string options = "")
    {
        for (int index = 0; index < 3; index++)
        {
            _sandbox.Run($"{Simulate} {options} --shard {index}/3 --out out").Output.Should().StartWith($"Shard {index}/3: wrote");
        }
    }
}
