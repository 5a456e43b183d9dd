using System.Text.Json;
using System.Text.Json.Nodes;

namespace CorrelationStats.Cli.Tests;

internal static class Reports
{
    /// <summary>The same members and text, and numbers equal to 1e-12 of their size, or of 1 if that is more.</summary>
    public static void ShouldMatch(this JsonNode? found, JsonNode? expected)
    {
        if (expected is JsonObject members)
        {
            found!.AsObject().Select(member => member.Key).Should().Contain(members.Select(member => member.Key));
            foreach ((string name, JsonNode? member) in members)
            {
                found[name].ShouldMatch(member);
            }
        }
        else if (expected?.GetValueKind() == JsonValueKind.Number)
        {
            ((double)found!).Should().BeApproximately((double)expected, 1e-12 * Math.Max(Math.Abs((double)expected), 1), expected.GetPath());
        }
        else
        {
            Assert.Equal(expected?.ToString(), found?.ToString());
        }
    }
}
