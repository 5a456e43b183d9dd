using System.Globalization;
using System.Text.Json.Nodes;

namespace CorrelationStats.Cli.Tests;

/// <summary>A temporary folder in which the tool runs in-process.</summary>
internal sealed class Sandbox : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("corrstats-").FullName;

    public IEnumerable<string> Files =>
        Directory.EnumerateFiles(Folder, "*", SearchOption.AllDirectories).Select(file => Path.GetRelativePath(Folder, file).Replace('\\', '/'));

    public string PathOf(string name) => Path.Combine(Folder, name);

    public Outcome Run(string line, Func<Host, Host>? adjust = null) => Run(line.Split(' ', StringSplitOptions.RemoveEmptyEntries), adjust);

    public Outcome Run(IReadOnlyList<string> arguments, Func<Host, Host>? adjust = null)
    {
        using var output = new StringWriter(CultureInfo.CurrentCulture) { NewLine = "\n" };
        using var error = new StringWriter(CultureInfo.CurrentCulture) { NewLine = "\n" };
        var host = new Host(Stream.Null, output, error, Folder);
        int code = Tool.Run(arguments, adjust?.Invoke(host) ?? host);
        return new Outcome(code, output.ToString(), error.ToString());
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}

internal sealed record Outcome(int Code, string Output, string Error)
{
    public JsonNode Json()
    {
        Code.Should().Be(0, Error);
        return JsonNode.Parse(Output)!;
    }

    public void ShouldBeRefused(string cause)
    {
        Code.Should().Be(2);
        Output.Should().BeEmpty();
        Error.Should().MatchRegex(@"\Acorrstats: [^\n]+\n\z").And.Contain(cause).And.NotContain("(Parameter");
    }
}
