using System.Globalization;
using System.Text;

namespace CorrelationStats.Cli.Tests;

/// <summary>Runs <c>correct</c> on a table given as standard input. With the curve <c>two</c>, ρ is sin(πr/2).</summary>
internal static class Correcting
{
    public static Outcome Correct(this Sandbox sandbox, string table, string options = "--curve two") => sandbox.Correct(Encoding.UTF8.GetBytes(table), options);

    public static Outcome Correct(this Sandbox sandbox, byte[] table, string options = "--curve two")
    {
        using var input = new MemoryStream(table);
        return sandbox.Run($"correct - {options}", host => host with { Input = input });
    }

    /// <summary>One column of the output, which has no quoted commas.</summary>
    public static string[] Column(this Outcome outcome, string name)
    {
        outcome.Code.Should().Be(0, outcome.Error);
        string[][] rows = [.. outcome.Output.TrimEnd('\n').Split('\n').Select(line => line.Split(','))];
        rows[0].Should().ContainSingle(column => column == name);
        return [.. rows.Skip(1).Select(row => row[^(rows[0].Length - Array.IndexOf(rows[0], name))])];
    }

    public static void ShouldHave(this Outcome outcome, string column, params double[] expected) =>
        outcome.Column(column).Select(text => text.Length == 0 ? double.NaN : double.Parse(text, CultureInfo.InvariantCulture))
            .Should().Equal(expected, (found, wanted) => found.Equals(wanted) || Math.Abs(found - wanted) < 1e-11);
}
