using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace CorrelationStats.Cli.Tests;

/// <summary>
/// Scripts written for a released tool keep working. tests/reference/record_tool.py recorded what is expected here
/// from the 1.0 tool itself.
/// </summary>
public sealed class ReleasedToolTests : IDisposable
{
    private static readonly string Recorded = Path.Combine(Checkout.Root, "tests", "reference", "tool-1.0");

    private static readonly JsonNode Interface =
        JsonNode.Parse(File.ReadAllText(Path.Combine(Recorded, "interface.json")))!;

    private readonly Sandbox _sandbox = new();

    public static TheoryData<string> CommandNames() => [.. Interface["options"]!.AsObject().Select(entry => entry.Key)];

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [MemberData(nameof(CommandNames))]
    public void EveryCommandKeepsItsOptions(string name)
    {
        ToolCommand command = Tool.Commands().Should().ContainSingle(command => command.Name == name).Subject;
        foreach (string usage in Strings(Interface["options"]![name]))
        {
            string[] words = usage.Split(' ');
            Option option = command.Options.Should()
                .ContainSingle(option => option.Name == words[0] || option.Aliases.Contains(words[0])).Subject;
            bool tookValue = words.Length > 1;
            (option.Arity.MinimumNumberOfValues > 0).Should().Be(tookValue, "1.0 had {0}", usage);
        }
    }

    [Theory]
    [MemberData(nameof(CommandNames))]
    public void TheRecordedCallsUseEveryOption(string name)
    {
        IEnumerable<string> used = Interface["calls"]!.AsObject()
            .Select(call => call.Key.Split(' '))
            .Where(words => words[0] == name)
            .SelectMany(words => words);

        used.Should().Contain(Strings(Interface["options"]![name]).Select(usage => usage.Split(' ')[0]));
    }

    [Fact]
    public void EveryCallStillPrintsItsJsonMembers()
    {
        foreach (string input in Directory.GetFiles(Path.Combine(Recorded, "inputs")))
        {
            File.Copy(input, _sandbox.PathOf(Path.GetFileName(input)));
        }

        foreach ((string line, JsonNode? expected) in Interface["calls"]!.AsObject())
        {
            Outcome outcome = _sandbox.Run(line);
            outcome.Code.Should().Be(0, "1.0 ran `{0}`, yet now it says: {1}", line, outcome.Error);
            string.Join(", ", Missing(Strings(expected), outcome.Output)).Should().BeEmpty("1.0 ran `{0}`", line);
        }
    }

    [Theory]
    [InlineData("""{"a": [{"b": 1, "c": null}], "new": 2}""", "")]
    [InlineData("""{"a": [{"b": 1, "c": 0.5}]}""", "")]
    [InlineData("""{"a": [{"b": "1", "c": null}]}""", "$.a[].b number")]
    [InlineData("""{"a": [{"b": 1}]}""", "$.a[].c null")]
    [InlineData("", "$.a[].b number, $.a[].c null")]
    public void ALostOrChangedMemberIsCaught(string printed, string missing) =>
        string.Join(", ", Missing(["$.a[].b number", "$.a[].c null"], printed)).Should().Be(missing);

    [Theory]
    [InlineData("-?")]
    [InlineData("-h")]
    [InlineData("predict -h")]
    public void HelpKeepsItsShortNames(string line) => _sandbox.Run(line).Output.Should().Contain("Usage:");

    /// <summary>The expected members that are gone, or of another kind. One that was null may have any value.</summary>
    private static IEnumerable<string> Missing(IEnumerable<string> expected, string printed)
    {
        (string Path, string Kind)[] members = printed.Length == 0 ? [] : [.. Members(JsonNode.Parse(printed), "$")];
        return expected
            .Except(members.Select(member => $"{member.Path} {member.Kind}"))
            .Except(members.Select(member => $"{member.Path} null"));
    }

    /// <summary>The path and kind of every value within a node. The items of a list share one path.</summary>
    private static IEnumerable<(string Path, string Kind)> Members(JsonNode? node, string path)
    {
        IEnumerable<(string, string)> within = node switch
        {
            JsonObject members => members.SelectMany(member => Members(member.Value, $"{path}.{member.Key}")),
            JsonArray items => items.SelectMany(item => Members(item, $"{path}[]")),
            _ => [],
        };
        return within.Prepend((path, KindOf(node)));
    }

    private static string KindOf(JsonNode? node) => (node?.GetValueKind() ?? JsonValueKind.Null) switch
    {
        JsonValueKind.True or JsonValueKind.False => "boolean",
        JsonValueKind kind => kind.ToString().ToLowerInvariant(),
    };

    private static IEnumerable<string> Strings(JsonNode? list) => list!.AsArray().GetValues<string>();
}
