using System.Text;
using System.Text.RegularExpressions;

namespace CorrelationStats.Cli.Tests;

/// <summary>
/// Runs the <c>corrstats</c> lines of a shell block, with quotes, comments, continued lines and redirection.
/// <c>cat &gt; FILE &lt;&lt;'EOF'</c> makes an input file. Other lines, and whatever follows a pipe, are passed over.
/// </summary>
internal static partial class ShellExample
{
    /// <summary>Returns what the lines print, or null if the block never calls the tool.</summary>
    public static string? Run(string script, Sandbox sandbox)
    {
        StringBuilder? printed = null;
        foreach (Match step in Step().Matches(script.Replace("\\\n", " ", StringComparison.Ordinal)))
        {
            if (step.Groups["file"].Success)
            {
                File.WriteAllText(sandbox.PathOf(step.Groups["file"].Value), step.Groups["content"].Value);
            }
            else
            {
                (printed ??= new()).Append(RunLine(step.Groups["arguments"].Value, sandbox));
            }
        }

        return printed?.ToString();
    }

    private static string RunLine(string line, Sandbox sandbox)
    {
        List<string> words = [.. Word().Matches(line).Select(word => word.Value)
            .TakeWhile(word => word[0] is not ('#' or '|')).Select(word => word.Trim('"', '\''))];
        string? source = TakeRedirection(words, "<"), destination = TakeRedirection(words, ">");
        using Stream input = source is null ? Stream.Null : File.OpenRead(sandbox.PathOf(source));
        Outcome outcome = sandbox.Run(words, host => host with { Input = input });
        outcome.Code.Should().Be(0, "`corrstats {0}` should succeed, yet it said: {1}", line, outcome.Error);
        if (destination is null)
        {
            return outcome.Output;
        }

        File.WriteAllText(sandbox.PathOf(destination), outcome.Output);
        return "";
    }

    private static string? TakeRedirection(List<string> words, string sign)
    {
        int at = words.IndexOf(sign);
        if (at < 0)
        {
            return null;
        }

        string file = words[at + 1];
        words.RemoveRange(at, 2);
        return file;
    }

    [GeneratedRegex(
        @"^cat > (?<file>\S+) <<'?EOF'?\n(?<content>(?s:.*?))^EOF$|^corrstats (?<arguments>.*)$",
        RegexOptions.Multiline)]
    private static partial Regex Step();

    [GeneratedRegex("""'[^']*'|"[^"]*"|\S+""")]
    private static partial Regex Word();
}
