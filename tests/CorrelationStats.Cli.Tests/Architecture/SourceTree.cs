using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CorrelationStats.Cli.Tests;

/// <summary>A source file, by its path below <c>src</c>.</summary>
internal sealed record SourceFile(string Path)
{
    public string Package => Path.Split('/')[0];

    /// <summary>The folder inside the package, which is empty at its root.</summary>
    public string Folder => string.Join('/', Path.Split('/')[1..^1]);
}

/// <summary>Source files compiled together, so that a name can be traced to the file that declares it.</summary>
internal sealed class SourceTree
{
    private readonly CSharpCompilation _compilation;
    private readonly ILookup<string, SourceFile> _declarations;

    public SourceTree(IEnumerable<(string Path, string Code)> files)
    {
        Trees = [.. files.Select(file => CSharpSyntaxTree.ParseText(file.Code, path: file.Path))];
        IEnumerable<MetadataReference> others = CSharpExample.References
            .Where(reference => !Path.GetFileName(reference.Display!).StartsWith("CorrelationStats", StringComparison.Ordinal));
        _compilation = CSharpCompilation.Create("All", [CSharpExample.ImplicitUsings, .. Trees], others);
        _declarations = Trees
            .SelectMany(tree => DeclaredNames(tree).Select(name => (Name: name, File: new SourceFile(tree.FilePath))))
            .Distinct()
            .ToLookup(declared => declared.Name, declared => declared.File);
    }

    public SyntaxTree[] Trees { get; }

    public static SourceTree Load(string folder) => new(
        from file in Directory.EnumerateFiles(folder, "*.cs", SearchOption.AllDirectories)
        let path = Path.GetRelativePath(folder, file).Replace('\\', '/')
        where path.Split('/')[1] is not ("obj" or "bin")
        select (path, File.ReadAllText(file)));

    /// <summary>Each place where code in one file names a type or a member that another must not lend it.</summary>
    public IEnumerable<string> Uses(Func<SourceFile, SourceFile, bool> isForbidden)
    {
        foreach (SyntaxTree tree in Trees)
        {
            var user = new SourceFile(tree.FilePath);
            SemanticModel model = _compilation.GetSemanticModel(tree);

            // Binding is slow, so only names that some forbidden file declares are bound.
            foreach (SimpleNameSyntax name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>())
            {
                if (_declarations[name.Identifier.Text].Any(file => isForbidden(user, file))
                    && HomeOf(model.GetSymbolInfo(name)) is { } home
                    && isForbidden(user, home))
                {
                    yield return $"{user.Path} uses {name.Identifier.Text} from {home.Path}";
                }
            }
        }
    }

    // A partial type is at home in the file of its own name. Each of its members is at home where it is written.
    private static SourceFile? HomeOf(SymbolInfo found) =>
        (found.Symbol ?? found.CandidateSymbols.FirstOrDefault()) is { Kind: not SymbolKind.Namespace } symbol
            ? symbol.Locations.Where(place => place.IsInSource)
                .Select(place => new SourceFile(place.SourceTree!.FilePath))
                .MinBy(file => Path.GetFileName(file.Path).Length)
            : null;

    // Types, and the members of partial and static types. Any other member is reached through a name of its type.
    private static IEnumerable<string> DeclaredNames(SyntaxTree tree)
    {
        foreach (BaseTypeDeclarationSyntax type in tree.GetRoot().DescendantNodes().OfType<BaseTypeDeclarationSyntax>())
        {
            yield return type.Identifier.Text;
            if (type.Modifiers.Any(SyntaxKind.PartialKeyword) || type.Modifiers.Any(SyntaxKind.StaticKeyword))
            {
                foreach (SyntaxToken name in type.ChildNodes().OfType<MemberDeclarationSyntax>().SelectMany(member => member.ChildTokens()))
                {
                    if (name.IsKind(SyntaxKind.IdentifierToken))
                    {
                        yield return name.Text;
                    }
                }
            }
        }
    }
}
