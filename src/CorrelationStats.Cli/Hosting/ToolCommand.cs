using System.CommandLine;

namespace CorrelationStats.Cli;

/// <summary>A command of the tool. It throws <see cref="InputException"/> for bad input and returns an exit code otherwise.</summary>
internal abstract class ToolCommand(string name, string description) : Command(name, description)
{
    /// <summary>Whole command lines, shown by <c>--help</c>.</summary>
    public abstract IReadOnlyList<string> Examples { get; }

    public abstract int Run(ParseResult arguments, Host host);

    protected void AddOptions(params ReadOnlySpan<Option> options)
    {
        foreach (Option option in options)
        {
            Add(option);
        }
    }
}
