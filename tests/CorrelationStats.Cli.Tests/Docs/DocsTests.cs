using Xunit.Sdk;

namespace CorrelationStats.Cli.Tests;

// Examples take over the console and the working directory, which the whole process shares.
[CollectionDefinition(nameof(DocsTests), DisableParallelization = true)]
[Collection(nameof(DocsTests))]
public sealed class DocsTests
{
    private static readonly string Root = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static TheoryData<string> Pages()
    {
        string docs = Path.Combine(Root, "docs");
        string[] pages = Directory.Exists(docs) ? Directory.GetFiles(docs, "*.md", SearchOption.AllDirectories) : [];
        return ["README.md", .. pages.Select(page => Path.GetRelativePath(Root, page))];
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void ExamplesRunAndPrintWhatThePageShows(string page) => RunExamples(page, File.ReadAllText(Path.Combine(Root, page)));

    [Theory]
    [MemberData(nameof(Pages))]
    public void RelativeLinksResolve(string page)
    {
        string path = Path.Combine(Root, page);
        string.Join(", ", new Page(File.ReadAllText(path)).BrokenLinks(path)).Should().BeEmpty();
    }

    [Theory]
    [InlineData("```csharp\nint x = \"one\";\n```", "CS0029")]
    [InlineData("```csharp\nthrow new IOException(\"gone\");\n```", "gone")]
    [InlineData("```csharp\nConsole.WriteLine(0.5);\n```\n\n```text\n0.25\n```", "0.25")]
    [InlineData("- item\n  ```sh\n  corrstats \\\n    nonsense\n  ```", "nonsense")]
    [InlineData("```sh\ncorrstats --help\n```\n```text\nno such line\n```", "no such line")]
    public void AWrongExampleIsCaught(string markdown, string cause) =>
        FluentActions.Invoking(() => RunExamples("page.md", markdown)).Should().Throw<XunitException>().WithMessage($"page.md, line *{cause}*");

    [Fact]
    public void ABrokenLinkIsCaught()
    {
        using var sandbox = new Sandbox();
        string markdown = "# The `x` axis\n[a](page.md) [b](#the-x-axis) [c](#y) ![d](gone.svg) `f[0](x)` [e](https://example.org)";
        File.WriteAllText(sandbox.PathOf("page.md"), markdown);

        new Page(markdown).BrokenLinks(sandbox.PathOf("page.md")).Should().Equal("#y", "gone.svg");
    }

    /// <summary>Runs a page's blocks in order and in one folder, so that each can read what the last one wrote.</summary>
    private static void RunExamples(string name, string markdown)
    {
        using var sandbox = new Sandbox();
        foreach (Block block in new Page(markdown).Blocks())
        {
            try
            {
                Check(block, sandbox);
            }
            catch (Exception failure)
            {
                throw new XunitException($"{name}, line {block.Line}: {failure.Message}", failure);
            }
        }
    }

    private static void Check(Block block, Sandbox sandbox)
    {
        if (block.Language == "csharp")
        {
            string printed = CSharpExample.Run(block.Code, sandbox);
            if (block.Expected is not null)
            {
                Lines(printed).Should().Equal(Lines(block.Expected));
            }
        }
        else if (block.Language == "sh" && ShellExample.Run(block.Code, sandbox) is { } printed && block.Expected is not null)
        {
            // The tool's tables are long, so a page may show some of their lines.
            Lines(printed).Should().ContainInOrder(Lines(block.Expected).Where(line => line is not ("..." or "…")));
        }
    }

    private static string[] Lines(string text) => [.. text.TrimEnd().Split('\n').Select(line => line.TrimEnd())];

    private static string FindRoot(DirectoryInfo? folder) =>
        folder is null ? throw new DirectoryNotFoundException("The tests must run inside the checkout.")
        : File.Exists(Path.Combine(folder.FullName, "CorrelationStats.sln")) ? folder.FullName
        : FindRoot(folder.Parent);
}
