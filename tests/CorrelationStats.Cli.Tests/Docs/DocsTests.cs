using Xunit.Sdk;

namespace CorrelationStats.Cli.Tests;

// Examples take over the console and the working directory, which the whole process shares.
[CollectionDefinition(nameof(DocsTests), DisableParallelization = true)]
[Collection(nameof(DocsTests))]
public sealed class DocsTests
{
    public static TheoryData<string> Pages() => ["README.md", .. ManualPages(), .. PackagePagePaths()];

    public static TheoryData<string> PackagePages() => [.. PackagePagePaths()];

    [Theory]
    [MemberData(nameof(Pages))]
    public void ExamplesRunAndPrintWhatThePageShows(string page) =>
        RunExamples(page, File.ReadAllText(Path.Combine(Checkout.Root, page)));

    [Theory]
    [MemberData(nameof(Pages))]
    public void RelativeLinksResolve(string page)
    {
        string path = Path.Combine(Checkout.Root, page);
        string.Join(", ", new Page(File.ReadAllText(path)).BrokenLinks(path)).Should().BeEmpty();
    }

    // A package page shows its README without the rest of the checkout.
    [Theory]
    [MemberData(nameof(PackagePages))]
    public void APackagePageHasNoRelativeLinks(string page) =>
        new Page(File.ReadAllText(Path.Combine(Checkout.Root, page))).RelativeLinks().Should().BeEmpty();

    [Fact]
    public void TheContentsOfTheSiteListEveryPage()
    {
        string contents = File.ReadAllText(Path.Combine(Checkout.Root, "docs", "toc.yml"));
        ManualPages().Select(page => Path.GetRelativePath("docs", page).Replace('\\', '/'))
            .Where(page => !page.StartsWith("site/", StringComparison.Ordinal))
            .Should().AllSatisfy(page => contents.Should().Contain($"href: {page}"));
    }

    [Theory]
    [InlineData("```csharp\nint x = \"one\";\n```", "CS0029")]
    [InlineData("```csharp\nthrow new IOException(\"gone\");\n```", "gone")]
    [InlineData("```csharp\nConsole.WriteLine(0.5);\n```\n\n```text\n0.25\n```", "0.25")]
    [InlineData("- item\n  ```sh\n  corrstats \\\n    nonsense\n  ```", "nonsense")]
    [InlineData("```sh\ncorrstats --help\n```\n```text\nno such line\n```", "no such line")]
    public void AWrongExampleIsCaught(string markdown, string cause) =>
        FluentActions.Invoking(() => RunExamples("page.md", markdown))
            .Should().Throw<XunitException>().WithMessage($"page.md, line *{cause}*");

    [Theory]
    [InlineData("```csharp\nConsole.WriteLine(1);\n```")]
    [InlineData("```cs\nConsole.WriteLine(1);\n```\nIt prints:\n```text\n1\n```")]
    [InlineData("```csharp\nFile.WriteAllText(\"a\", \"b\");\n```\n```text\n```")]
    [InlineData("```sh\ncorrstats --help\n```")]
    [InlineData("```bash\ncorrstats --help > help.txt\n```")]
    [InlineData("```sh\ncorrstats --help\n```\n```text\n...\n\n...\n```")]
    public void AnExampleThatShowsNoOutputIsCaught(string markdown) =>
        FluentActions.Invoking(() => RunExamples("page.md", markdown))
            .Should().Throw<XunitException>().WithMessage("page.md, line 1: The example shows no output.*");

    [Fact]
    public void ABrokenLinkIsCaught()
    {
        using var sandbox = new Sandbox();
        string markdown = "# The `x` axis\n"
            + "[a](page.md) [b](#the-x-axis) [c](#y) ![d](gone.svg) `f[0](x)` [e](https://example.org)";
        File.WriteAllText(sandbox.PathOf("page.md"), markdown);

        new Page(markdown).BrokenLinks(sandbox.PathOf("page.md")).Should().Equal("#y", "gone.svg");
    }

    private static IEnumerable<string> ManualPages() =>
        Directory.GetFiles(Path.Combine(Checkout.Root, "docs"), "*.md", SearchOption.AllDirectories)
            .Select(page => Path.GetRelativePath(Checkout.Root, page));

    private static IEnumerable<string> PackagePagePaths() =>
        Directory.GetDirectories(Path.Combine(Checkout.Root, "src"))
            .Select(project => Path.GetRelativePath(Checkout.Root, Path.Combine(project, "README.md")));

    /// <summary>Runs a page's blocks in order in one folder, so that each can read what the last wrote.</summary>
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
        if (block.Language is "csharp" or "cs" or "c#")
        {
            string printed = CSharpExample.Run(block.Code, sandbox);
            Lines(printed).Should().Equal(ShownOutput(block));
        }
        else if (block.Language is "sh" or "bash" or "shell" && ShellExample.Run(block.Code, sandbox) is { } printed)
        {
            // The tool's tables are long, so a page may show some of their lines.
            Lines(printed).Should().ContainInOrder(ShownOutput(block).Where(line => !IsEllipsis(line)));
        }
    }

    /// <summary>The lines that the page shows after an example. At least one must say something.</summary>
    private static string[] ShownOutput(Block block)
    {
        string[] lines = Lines(block.Expected ?? "");
        if (lines.All(line => line.Length == 0 || IsEllipsis(line)))
        {
            throw new XunitException("The example shows no output. Follow it with a text block of what it prints.");
        }

        return lines;
    }

    private static bool IsEllipsis(string line) => line is "..." or "…";

    private static string[] Lines(string text) => [.. text.TrimEnd().Split('\n').Select(line => line.TrimEnd())];
}
