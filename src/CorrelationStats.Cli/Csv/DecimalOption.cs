using System.CommandLine;

namespace CorrelationStats.Cli;

/// <summary>The option <c>--decimal</c> of a command that reads a table.</summary>
internal sealed class DecimalOption : Option<string>
{
    public DecimalOption(string file)
        : base("--decimal")
    {
        HelpName = "point|comma";
        Description = $"The decimal mark of {file}, where its numbers do not show it.";
    }

    /// <summary>The mark; null if it was not given.</summary>
    public char? Read(ParseResult arguments) => arguments.GetValue(this)?.ToLowerInvariant() switch
    {
        null => null,
        "point" or "." => '.',
        "comma" or "," => ',',
        var other => throw new InputException($"{Name} is '{other}', but must be point or comma."),
    };
}
