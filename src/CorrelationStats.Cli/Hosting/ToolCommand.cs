using System.CommandLine;

namespace CorrelationStats.Cli;

/// <summary>A command of the tool.</summary>
internal abstract class ToolCommand(string name, string description) : Command(name, description)
{
    /// <summary>Whole command lines, shown by <c>--help</c>.</summary>
    public abstract IReadOnlyList<string> Examples { get; }

    /// <summary>Does the work, and returns an <see cref="ExitCode"/>.</summary>
    /// <exception cref="InputException">The arguments or the files that they name are bad.</exception>
    public abstract int Run(ParseResult arguments, Host host);

    protected void AddOptions(params ReadOnlySpan<Option> options)
    {
        foreach (Option option in options)
        {
            Add(option);
        }
    }
}
