using System.Text.Json.Nodes;

namespace CorrelationStats.Cli.Tests;

/// <summary>Checks the sample files of the baseband package, which cannot be kept here, against what baseband decodes from them.</summary>
public sealed class RealRecordingTests : IDisposable
{
    private const string Variable = "CORRSTATS_RECORDINGS";

    private static readonly string Folder = Environment.GetEnvironmentVariable(Variable) ?? "";

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [RecordingsFact]
    public void CountsAndCorrelationsAreThoseExpected()
    {
        JsonObject files = JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, "expected.json")))!.AsObject();
        files.Should().NotBeEmpty();
        foreach ((string file, JsonNode? expected) in files)
        {
            JsonObject pairs = expected!["jointCounts"]!.AsObject();
            JsonNode json = Analyze(file, [.. pairs.SelectMany(pair => new[] { "--pair", pair.Key.Replace(' ', ',') }), "--json"]).Json();
            foreach ((string id, JsonNode? counts) in expected["stateCounts"]!.AsObject())
            {
                json.Stream(id)["stateCounts"].Longs().Should().Equal(counts.Longs(), "stream {0} of {1} has them", id, file);
            }

            foreach ((int index, (string name, JsonNode? wanted)) in pairs.Index())
            {
                JsonNode pair = json["pairs"]![index]!;
                pair["jointCounts"]!.ToJsonString().Should().Be(wanted!["counts"]!.ToJsonString(), name);
                ((double)pair["meanProduct"]!).Should().BeApproximately((double)wanted["meanProduct"]!, 1e-10, name);
                ((double)pair["rho"]!).Should().BeApproximately((double)wanted["rho"]!, 1e-10, name);
            }
        }
    }

    [RecordingsFact]
    public void OnlyTheColouredPairScattersMoreThanWhiteNoise()
    {
        Outcome outcome = Analyze("sample.vdif", "--pair", "4:0,5:0", "--pair", "2:0,3:0", "--json");
        double[] ratios = [.. outcome.Json()["pairs"]!.AsArray().Select(pair => (double)pair!["error"]! / (double)pair["whiteNoiseError"]!)];

        ratios[0].Should().BeInRange(1.4, 1.8);
        ratios[1].Should().BeInRange(0.85, 1.15);
        outcome.Error.Should().Contain("pair 4:0,5:0: The error is").And.NotContain("2:0,3:0");
    }

    [RecordingsFact]
    public void TheMwaWritesTwosComplement()
    {
        Outcome wrong = Analyze("sample_mwa.vdif", "--json"), right = Analyze("sample_mwa.vdif", "--twos-complement", "--json");

        ((double)wrong.Json().Stream("0:0")["rms"]!).Should().BeApproximately(101, 0.5);
        ((double)right.Json().Stream("0:0")["rms"]!).Should().BeApproximately(35.9, 0.05);
        wrong.Error.Should().Contain("U-shaped").And.Contain("--twos-complement");
        right.Error.Should().BeEmpty();
    }

    [RecordingsFact]
    public void AWrongClockKeepsTheCountsAndNamesBothTimes()
    {
        Outcome outcome = Analyze("sample_vlbi.vdif", "--pair", "2:0,3:0", "--json");

        outcome.Json()["streams"]!.ToJsonString().Should().Be(Analyze("sample.vdif", "--json").Json()["streams"]!.ToJsonString());
        outcome.Json().Pair()["rho"].Should().BeNull();
        outcome.Error.Should().MatchRegex("pair 2:0,3:0: .*2014-01-01 03:09:43.*2014-06-16 05:56:07");
    }

    private Outcome Analyze(string file, params string[] options) => _sandbox.Run(["analyze", Path.GetFullPath(Path.Combine(Folder, file)), .. options]);

    [AttributeUsage(AttributeTargets.Method)]
    private sealed class RecordingsFactAttribute : FactAttribute
    {
        public RecordingsFactAttribute() => Skip = Folder.Length == 0 ? $"{Variable} does not name a folder of real recordings." : null;
    }
}
