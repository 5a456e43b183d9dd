using System.Globalization;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace CorrelationStats.Cli.Tests;

/// <summary>Runs a block as the Program.cs of a new console project.</summary>
internal static class CSharpExample
{
    public static readonly SyntaxTree ImplicitUsings = CSharpSyntaxTree.ParseText("""
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """);

    public static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(IsVisibleToUsers)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    /// <summary>Returns what the program prints. Meanwhile it owns the console and working directory.</summary>
    public static string Run(string code, Sandbox sandbox)
    {
        MethodInfo main = Compile(code);
        using var output = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };
        TextWriter console = Console.Out;
        string folder = Environment.CurrentDirectory;
        CultureInfo culture = CultureInfo.CurrentCulture;
        try
        {
            Console.SetOut(output);
            (Environment.CurrentDirectory, CultureInfo.CurrentCulture) = (sandbox.Folder, CultureInfo.InvariantCulture);
            object?[] arguments = main.GetParameters().Length == 0 ? [] : [Array.Empty<string>()];
            object? exitCode = main.Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null);
            (exitCode ?? 0).Should().Be(0, "the program should succeed");
            return output.ToString();
        }
        finally
        {
            Console.SetOut(console);
            (Environment.CurrentDirectory, CultureInfo.CurrentCulture) = (folder, culture);
        }
    }

    private static bool IsVisibleToUsers(string assembly) => Path.GetFileName(assembly).Split('.')
        is ["System" or "netstandard" or "MathNet" or "CorrelationStats", not "Cli", ..];

    private static MethodInfo Compile(string code)
    {
        var options = new CSharpCompilationOptions(
            OutputKind.ConsoleApplication, nullableContextOptions: NullableContextOptions.Enable);
        var compilation = CSharpCompilation.Create(
            $"Example{Guid.NewGuid():N}", [ImplicitUsings, CSharpSyntaxTree.ParseText(code)], References, options);
        using var image = new MemoryStream();
        string[] errors = [.. compilation.Emit(image).Diagnostics
            .Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
            .Select(diagnostic => diagnostic.ToString())];
        errors.Should().BeEmpty("the block should compile");
        return Assembly.Load(image.ToArray()).EntryPoint!;
    }
}
