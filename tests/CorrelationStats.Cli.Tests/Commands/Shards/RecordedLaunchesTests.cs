namespace CorrelationStats.Cli.Tests;

/// <summary>Replays the variables of real launches, from launches.txt, on a machine of 16 cores.</summary>
public sealed class RecordedLaunchesTests
{
    private static readonly string[] _lines =
        File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "launches.txt"));

    [Theory]
    [InlineData("srun -n2", 2, 1)]
    [InlineData("srun -n2 -c3 --mpi=pmi2", 2, 3)]
    [InlineData("mpirun -n 2", 2, 8)]
    [InlineData("sbatch -c3", 1, 3)]
    [InlineData("sbatch -n2 -c3 > srun", 2, 3)]
    [InlineData("sbatch -n2 -c1 > mpirun", 2, 1)]
    [InlineData("sbatch -n2 -c3 > mpirun", 2, 3)]
    [InlineData("sbatch -n2 > srun -n1 > mpirun -n 2", 2, 1)]
    [InlineData("sbatch --array=0-2", 3, 1)]
    [InlineData("sbatch --array=0,4,8", 3, 1)]
    [InlineData("sbatch --array=0-9:4", 3, 1)]
    [InlineData("sbatch --array=5", 1, 1)]
    [InlineData("sbatch --array=0-2 --hold, with task 2 released first", 3, 1)]
    [InlineData("sbatch --array=0-1 -n2 > srun", 4, 1)]
    [InlineData("sbatch --array=0-1 -n2 > srun --mpi=pmi2", 4, 1)]
    [InlineData("sbatch --array=0-1 -n2 > mpirun", 4, 1)]
    [InlineData("srun -n2 > sbatch --array=0-2", 3, 1)]
    [InlineData("srun -n2 > sbatch --array=0-1 -n3 > srun -n3", 6, 1)]
    [InlineData("srun -n2 > sbatch --array=0-1 -n2 > mpirun", 4, 1)]
    [InlineData("srun -n2 --mpi=pmi2 > sbatch --array=0-2", 3, 1)]
    [InlineData("srun -n2 --mpi=pmi2 > sbatch -n3 > srun", 3, 1)]
    [InlineData("task 3 of 0-3 > sbatch -n2 > srun -n2", 2, 1)]
    [InlineData("task 1 of 0-3 > sbatch -n2 > srun", 2, 1)]
    [InlineData("task 3 of 0-3 > sbatch", 1, 1)]
    [InlineData("task 3 of 0-3 > sbatch --array=0-1", 2, 1)]
    public void TheProcessesOfALaunchRunEachShardOnce(string launch, int shards, int threads) =>
        Processes(launch).Select(process => Replay(process).Find())
            .Select(place => (place.Index, place.Count, place.Threads))
            .Should().Equal(Enumerable.Range(0, shards).Select(index => (index, shards, (int?)threads)));

    [Theory]
    [InlineData("salloc -n2", "found no launcher")]
    [InlineData("salloc -n2 > srun --interactive", "only shard 0 would run")]
    [InlineData("sbatch -n2", "only shard 0 would run")]
    [InlineData("srun -n2 > sbatch -n2", "only shard 0 would run")]
    [InlineData("sbatch --array=1,5,6", "not one even range")]
    [InlineData("mpirun -n 2 > sbatch --array=0-2", "inherited OMPI_COMM_WORLD_RANK")]
    [InlineData("mpirun -n 2 > sbatch -n3 > srun", "inherited OMPI_COMM_WORLD_RANK")]
    [InlineData("sbatch -n2 > mpirun > sbatch --array=0-2", "inherited OMPI_COMM_WORLD_RANK")]
    public void EveryProcessOfADoubtfulLaunchIsRefused(string launch, string cause) =>
        Processes(launch).Select(process => Refusal(Replay(process)))
            .Should().NotBeEmpty().And.AllSatisfy(message => message.Should().ContainAll(cause, "--shard I/K"));

    [Fact]
    public void TheTaskThatMakesAListUnevenIsRefused() =>
        Refusal(Replay(Processes("sbatch --array=0,1,8")[1])).Should().Contain("cannot place task 1");

    // The first inherited its array and the second did not, yet their variables are alike.
    [Theory]
    [InlineData("task 3 of 0-3 > sbatch -n2 > srun -n2")]
    [InlineData("sbatch --array=0-2 --hold, with task 2 released first")]
    public void WithoutSqueueALastTaskOfAnotherJobIdIsRefused(string launch) =>
        Refusal(new Launchers(Processes(launch)[^1].GetValueOrDefault, cores: 16))
            .Should().ContainAll("squeue did not answer", "--shard I/K");

    [Fact]
    public void WithoutSqueueAnOrdinaryArrayRunsWithAWarning()
    {
        List<string> warnings = [];

        Processes("sbatch --array=0-2")
            .Select(process => new Launchers(process.GetValueOrDefault, cores: 16) { Warn = warnings.Add }.Find().Index)
            .ToArray().Should().Equal(0, 1, 2);
        warnings.Should().HaveCount(2).And.AllSatisfy(warning => warning.Should().Contain("--shard I/K"));
    }

    [Theory]
    [InlineData("sbatch -c1", 1)]
    [InlineData("sbatch -c3", 3)]
    [InlineData("srun -n2", 1)]
    [InlineData("sbatch -n2", 2)]
    public void AGivenShardKeepsToItsCores(string launch, int threads) =>
        Replay(Processes(launch)[0]).ThreadsOfGivenShard().Should().Be(threads);

    [Fact]
    public void TheToolRunsAGivenShardOnTheOneCoreOfItsJob()
    {
        using var sandbox = new Sandbox();
        const string Line = "simulate --curve vlba --rho 0.1 --samples 10 --realizations 1e3 --shard 3/100 --out out";

        sandbox.Run($"{Line} --json", host => host with { Variable = Processes("sbatch -c1")[0].GetValueOrDefault })
            .Output.Should().MatchRegex("\"threads\": ?1,");
    }

    private static string Refusal(Launchers launchers) => Assert.Throws<InputException>(launchers.Find).Message;

    private static Launchers Replay(Dictionary<string, string?> process) => new(process.GetValueOrDefault, cores: 16)
    {
        IsArrayTask = _ => process["squeue"] != "N/A",
        StartedWith = (_, name) => name == "OMPI_COMM_WORLD_RANK" && process.ContainsKey("task-had-rank"),
    };

    private static Dictionary<string, string?>[] Processes(string launch)
    {
        string[] section = [.. _lines.SkipWhile(line => line != $"[{launch}]").Skip(1).TakeWhile(line => line != "")];
        return [.. section[1..].Select(process => Settings(section[0]).Concat(Settings(process)).ToDictionary())];

        static IEnumerable<(string, string?)> Settings(string line) => line.Split(' ').Skip(1)
            .Select(setting => setting.Split('=', 2))
            .Select(pair => (pair[0], (string?)pair[1]));
    }
}
