using System.Text.RegularExpressions;

namespace CorrelationStats.Cli.Tests;

/// <summary>Holds the source to the order of folders that the architecture page draws.</summary>
public sealed partial class LayerTests
{
    private const string Core = "CorrelationStats", MonteCarlo = "CorrelationStats.MonteCarlo";

    private static readonly SourceTree s_source = SourceTree.Load(Path.Combine(Checkout.Root, "src"));
    private static readonly Dictionary<string, List<string>> s_layers = ReadLayers();

    [Fact]
    public void ThePageListsEveryFolderAndNoOther()
    {
        IEnumerable<string> inSource = s_source.Trees.Select(tree => new SourceFile(tree.FilePath))
            .Where(file => file.Folder != "")
            .Select(file => $"{file.Package}/{file.Folder}");
        IEnumerable<string> onPage = s_layers.SelectMany(package => package.Value.Select(folder => $"{package.Key}/{folder}"));
        onPage.Should().BeEquivalentTo(inSource.Distinct());
    }

    [Fact]
    public void NoFolderUsesOneAboveIt() => string.Join('\n', s_source.Uses(LooksUpwards).Distinct()).Should().BeEmpty();

    [Fact]
    public void TheSimulationUsesNoneOfTheCoresIntegrals()
    {
        string.Join('\n', s_source.Uses((user, home) => IsSimulation(user) && IsTheory(home)).Distinct()).Should().BeEmpty();

        static bool IsSimulation(SourceFile file) => file is { Package: MonteCarlo, Folder: not "Comparisons" };

        static bool IsTheory(SourceFile file) =>
            file.Package == Core && Rank(file) >= s_layers[Core].IndexOf("Integrals") && !OnlyDescribes(file);

        // Correlator.cs describes a correlator, and its other parts compute. The statistics only hold results.
        static bool OnlyDescribes(SourceFile file) =>
            Path.GetFileName(file.Path) is "Correlator.cs" or "CorrelationStatistics.cs" or "RealStatistics.cs";
    }

    [Fact]
    public void IntrinsicsStayBehindTheLanes() => s_source.Trees
        .Where(tree => tree.ToString().Contains("System.Runtime.Intrinsics", StringComparison.Ordinal))
        .Select(tree => new SourceFile(tree.FilePath))
        .Should().NotBeEmpty().And.OnlyContain(file => file.Folder.EndsWith("Lanes", StringComparison.Ordinal));

    [Theory]
    [InlineData("class Low { High? _field; }", "High")]
    [InlineData("class Low { int One() => new Shared().Late(); }", "Late")]
    [InlineData("class Low { object Make() => new Facade(); }", "Facade")]
    public void AUseOfAHigherFolderIsCaught(string code, string name) =>
        new SourceTree(
        [
            ($"{Core}/Numerics/Low.cs", code),
            ($"{Core}/Numerics/Shared.cs", "partial class Shared;"),
            ($"{Core}/Curves/Shared.More.cs", "partial class Shared { public int Late() => 1; }"),
            ($"{Core}/Curves/High.cs", "class High : Low;"),
            ($"{Core}/Facade.cs", "class Facade : High;"),
        ]).Uses(LooksUpwards).Should().ContainSingle().Which.Should().Contain($"Low.cs uses {name} from");

    private static bool LooksUpwards(SourceFile user, SourceFile home) => user.Package == home.Package && Rank(home) > Rank(user);

    private static int Rank(SourceFile file) => file.Folder == "" ? int.MaxValue : s_layers[file.Package].IndexOf(file.Folder);

    // Each package has a heading, and then a table whose first column names its folders from the lowest up.
    private static Dictionary<string, List<string>> ReadLayers() =>
        File.ReadAllText(Path.Combine(Checkout.Root, "docs", "architecture.md")).Split("\n### ")[1..].ToDictionary(
            section => section[..section.IndexOf('\n', StringComparison.Ordinal)].Trim(),
            section => FolderInFirstColumn().Matches(section).SelectMany(row => row.Groups["folder"].Captures).Select(folder => folder.Value).ToList());

    [GeneratedRegex(@"^\| (`(?<folder>[\w/]+)`(, )?)+ \|", RegexOptions.Multiline)]
    private static partial Regex FolderInFirstColumn();
}
