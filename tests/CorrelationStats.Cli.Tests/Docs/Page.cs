using System.Text.RegularExpressions;

namespace CorrelationStats.Cli.Tests;

/// <summary>A fenced block, with the <c>text</c> block that directly follows it, if one does.</summary>
internal sealed record Block(string Language, string Code, int Line, string? Expected);

/// <summary>A Markdown page, as far as its examples and links go.</summary>
internal sealed partial class Page(string markdown)
{
    private readonly string _text = markdown.ReplaceLineEndings("\n");

    public IEnumerable<Block> Blocks()
    {
        MatchCollection fences = Fence().Matches(_text);
        for (int i = 0; i < fences.Count; i++)
        {
            Match fence = fences[i];
            Match? next = i + 1 < fences.Count ? fences[i + 1] : null;
            bool hasOutput = next?.Groups["language"].Value == "text"
                && _text.AsSpan((fence.Index + fence.Length)..next.Index).IsWhiteSpace();
            int line = _text.AsSpan(0, fence.Index).Count('\n') + 1;
            yield return new Block(fence.Groups["language"].Value, Body(fence), line, hasOutput ? Body(next!) : null);
        }
    }

    /// <summary>The targets of the links and pictures that are not whole URLs.</summary>
    public IEnumerable<string> RelativeLinks() => Link().Matches(InlineCode().Replace(Prose(), ""))
        .Select(link => link.Groups["target"].Value)
        .Where(target => !target.Contains(':', StringComparison.Ordinal));

    /// <summary>The relative links that lead to no file or heading, from a page at <paramref name="path"/>.</summary>
    public IEnumerable<string> BrokenLinks(string path)
    {
        foreach (string target in RelativeLinks())
        {
            string[] parts = Uri.UnescapeDataString(target).Split('#', 2);
            string file = parts[0].Length == 0 ? path : Path.Combine(Path.GetDirectoryName(path)!, parts[0]);
            bool namesHeading = parts.Length == 2 && file.EndsWith(".md", StringComparison.Ordinal);
            if (!Path.Exists(file) || (namesHeading && !new Page(File.ReadAllText(file)).Anchors().Contains(parts[1])))
            {
                yield return target;
            }
        }
    }

    private IEnumerable<string> Anchors() => Heading().Matches(Prose())
        .Select(heading => heading.Groups[1].Value.Trim().ToLowerInvariant())
        .Select(title => Punctuation().Replace(title, "").Replace(' ', '-'));

    private string Prose() => Fence().Replace(_text, "");

    private static string Body(Match fence) =>
        Regex.Replace(fence.Groups["body"].Value, $"^{fence.Groups["indent"].Value}", "", RegexOptions.Multiline);

    [GeneratedRegex(
        @"^(?<indent> *)```(?<language>\S*)[^\n]*\n(?<body>.*?)^ *``` *$",
        RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex(
        """\]\((?<target>[^)\s]+)[^)]*\)|\b(?:src|href)="(?<target>[^"]+)"|^\[[^\]^]+\]: *(?<target>\S+)""",
        RegexOptions.Multiline)]
    private static partial Regex Link();

    [GeneratedRegex("`[^`\n]*`")]
    private static partial Regex InlineCode();

    [GeneratedRegex("^#+ (.+)$", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w\- ]")]
    private static partial Regex Punctuation();
}
