namespace CorrelationStats.Cli.Tests;

/// <summary>
/// In these cases S_ stands for SLURM_, A_ for SLURM_ARRAY_TASK_ and O_ for OMPI_COMM_WORLD_. The machine has 16 cores.
/// </summary>
public sealed class LaunchersTests
{
    private const string Script = "S_JOB_ID=7 S_PROCID=0 S_NTASKS=4", Array = "A_ID=3 A_MIN=1 A_MAX=5 A_COUNT=5 A_STEP=1";

    private const string FirstOfTwoNodes =
        "S_GTIDS=0 S_NODEID=0 S_STEP_ID=0 S_STEP_NUM_TASKS=2 S_STEP_NUM_NODES=2 S_STEP_TASKS_PER_NODE=1(x2)";

    [Theory]
    [InlineData("O_RANK=5 O_SIZE=8 O_LOCAL_SIZE=4", "5/8", 4)]
    [InlineData("O_RANK=0 O_SIZE=64 O_LOCAL_SIZE=32", "0/64", 1)]
    [InlineData("PMI_RANK=1 PMI_SIZE=2 MPI_LOCALNRANKS=2", "1/2", 8)]
    [InlineData("PMI_RANK=1 PMI_SIZE=2 S_CPUS_PER_TASK=3", "1/2", 3)]
    [InlineData("S_PROCID=0 S_NTASKS=4", "0/4", 1)]
    [InlineData("S_JOB_ID=7 S_PROCID=3 S_NTASKS=4 S_CPUS_PER_TASK=64", "3/4", 16)]
    [InlineData($"{Script} S_STEP_ID=0", "0/4", 1)]
    [InlineData($"{Script} S_STEP_ID=1 S_STEP_NUM_TASKS=2", "0/2", 1)]
    [InlineData("S_JOB_ID=7 S_PROCID=0 S_CPUS_ON_NODE=6", "0/1", 6)]
    [InlineData($"{Script} O_RANK=2 O_SIZE=4 O_LOCAL_SIZE=2", "2/4", 8)]
    [InlineData("A_ID=0 A_MIN=0 A_MAX=9 A_COUNT=10 O_RANK=", "0/10", 16)]
    [InlineData($"{Array} S_CPUS_PER_TASK=4", "2/5", 4)]
    [InlineData("A_ID=10 A_MIN=2 A_MAX=14 A_COUNT=4 A_STEP=4", "2/4", 16)]
    [InlineData("A_ID=10 A_MIN=2 A_MAX=15 A_STEP=4", "2/4", 16)]
    [InlineData($"{Array} {Script}", "2/5", 16)]
    [InlineData($"{Array} {Script} S_STEP_ID=0 S_STEP_NUM_TASKS=4", "8/20", 1)]
    [InlineData($"{Array} {Script} O_RANK=1 O_SIZE=2 O_LOCAL_SIZE=2", "5/10", 8)]
    [InlineData("A_ID=7 A_MIN=3 A_MAX=7 A_COUNT=2 A_STEP=1", "1/2", 16)]
    [InlineData($"{Array} {Script} {FirstOfTwoNodes} S_JOB_NUM_NODES=1", "2/5", 16)]
    [InlineData($"{Array} {Script} {FirstOfTwoNodes} S_JOB_NUM_NODES=2", "4/10", 1)]
    [InlineData($"{Script} PMI_JOBID=3.0 PMI_RANK=2 PMI_SIZE=4 MPI_LOCALNRANKS=2", "2/4", 8)]
    public void EachLauncherGivesItsShardAndThreads(string variables, string shard, int threads)
    {
        ShardPlace place = new Launchers(Variables(variables), cores: 16).Find();
        (place.ToString(), place.Threads).Should().Be((shard, threads));
    }

    [Theory]
    [InlineData("S_JOB_ID=7 S_NTASKS=4", "found no launcher")]
    [InlineData(Script, "Start it with srun")]
    [InlineData($"{Script} S_STEP_ID=4294967290", "Start it with srun")]
    [InlineData("O_RANK=1", "but not OMPI_COMM_WORLD_SIZE")]
    [InlineData("PMI_RANK=2 PMI_SIZE=2", "not below PMI_SIZE=2")]
    [InlineData("PMI_RANK=x PMI_SIZE=2", "PMI_RANK is 'x'")]
    [InlineData("A_ID=1", "neither")]
    [InlineData("A_ID=3 A_MIN=3 A_MAX=8 A_COUNT=3 A_STEP=1", "not one even range")]
    [InlineData("A_ID=1 A_MIN=0 A_MAX=4 A_COUNT=3 A_STEP=2", "not one even range")]
    [InlineData("A_ID=0 A_COUNT=100000 PMI_RANK=0 PMI_SIZE=100000", "at most 2147483647")]
    public void WhatCannotBePlacedIsRefused(string variables, string cause) =>
        Assert.Throws<InputException>(new Launchers(Variables(variables), cores: 16).Find).Message.Should().Contain(cause);

    [Fact]
    public void AListOfTasksRunsEachShardOnceOrIsRefused()
    {
        // Every list of ids below 8.
        for (int members = 1; members < 1 << 8; members++)
        {
            int[] ids = [.. Enumerable.Range(0, 8).Where(id => (members & (1 << id)) != 0)];
            string array = $"A_MIN={ids[0]} A_MAX={ids[^1]} A_COUNT={ids.Length} A_STEP=1";
            int[] Shards() => [.. ids.Select(id => new Launchers(Variables($"A_ID={id} {array}"), 16).Find().Index)];

            bool isEven = ids.Zip(ids[1..], (id, next) => next - id).Distinct().Count() <= 1;
            if (isEven)
            {
                Shards().Should().Equal(Enumerable.Range(0, ids.Length));
            }
            else
            {
                Assert.Throws<InputException>(Shards);
            }
        }
    }

    [Fact]
    public void NoVariableStopsAGivenShard() =>
        new Launchers(Variables("S_CPUS_PER_TASK=x S_CPUS_ON_NODE=0 S_PROCID=y A_ID=z"), cores: 16)
            .ThreadsOfGivenShard().Should().Be(16);

    internal static Func<string, string?> Variables(string settings) => settings.Split(' ').Select(setting => setting.Split('=')).ToDictionary(
        pair => pair[0][..2] switch { "S_" => "SLURM_", "A_" => "SLURM_ARRAY_TASK_", "O_" => "OMPI_COMM_WORLD_", var start => start } + pair[0][2..],
        pair => (string?)pair[1]).GetValueOrDefault;
}
