using System.Text.Json.Nodes;

namespace CorrelationStats.Cli.Tests;

/// <summary>
/// The tool wrote the shards in tests/reference/shards-v1 with these options and <c>--shard</c>, and the JSON and CSV beside them
/// without it. Users hold files like them, so they are never made again: a new format gets a new folder.
/// </summary>
public sealed class StoredShardTests : IDisposable
{
    private static readonly string Stored = Path.Combine(AppContext.BaseDirectory, "shards-v1");

    private readonly Sandbox _sandbox = new();

    public static TheoryData<string, int, string> Sets() => new()
    {
        {
            "curves", 2,
            "--curve vlba --curve-y three:0.612 --rho 0.3+0.4i --samples 50 --realizations 7 --seed -5 --keep"
        },
        { "table", 3, "--curve reduced:1,3 --rho -0.5 --real --samples 33 --realizations 2 --seed 9" },
        { "unquantized", 1, "--curve unquantized --rho 0.9 --samples 10 --realizations 40" },
    };

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [MemberData(nameof(Sets))]
    public void Version1OpensWholeAndMergesWithShardsOfToday(string set, int count, string options)
    {
        JsonNode? expected = JsonNode.Parse(File.ReadAllText(Path.Combine(Stored, $"{set}.json")));
        _sandbox.Run(["merge", Path.Combine(Stored, set), "--json"]).Json().ShouldMatch(expected);

        // This fails if a seed's realizations change while the version of the random stream does not.
        _sandbox.Run($"simulate {options} --shard {count - 1}/{count} --out new").Code.Should().Be(0);
        _sandbox.Run(["merge", .. Directory.GetFiles(Path.Combine(Stored, set)).Order().SkipLast(1), "new", "--json"]).Json().ShouldMatch(expected);
    }

    [Theory]
    [MemberData(nameof(Sets))]
    public void Version1IsSkippedOnARerun(string set, int count, string options)
    {
        string name = $"shard-0-of-{count}.shard";
        string stored = Path.Combine(Stored, set, name);
        File.Copy(stored, _sandbox.PathOf(name));

        JsonNode rerun = _sandbox.Run($"simulate {options} --shard 0/{count} --out . --json").Json();

        ((bool)rerun["skipped"]!).Should().BeTrue();
        File.ReadAllBytes(_sandbox.PathOf(name)).Should().Equal(File.ReadAllBytes(stored));
    }

    [Fact]
    public void Version1GivesItsRealizationsBack()
    {
        _sandbox.Run(["merge", Path.Combine(Stored, "curves"), "--csv", "r.csv"]).Code.Should().Be(0);
        File.ReadAllLines(_sandbox.PathOf("r.csv")).Should().HaveCount(8).And.Equal(File.ReadAllLines(Path.Combine(Stored, "curves.csv")));
    }
}
