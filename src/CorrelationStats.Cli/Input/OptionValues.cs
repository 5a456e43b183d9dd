using System.CommandLine;

namespace CorrelationStats.Cli;

/// <summary>Reads and checks the values of options that are not numbers.</summary>
internal static class OptionValues
{
    /// <summary>The choice that was given, in any letter case; null if none was.</summary>
    public static string? ReadChoice(this Option<string> option, ParseResult arguments, params string[] choices)
    {
        if (arguments.GetValue(option) is not { } text)
        {
            return null;
        }

        return Array.Find(choices, choice => choice.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException($"{option.Name} is '{text}', but must be one of {string.Join(", ", choices)}.");
    }

    /// <summary>The full path of a file to be written; null if none was given.</summary>
    public static string? ReadFilePath(this Option<string> option, ParseResult arguments, Host host)
    {
        if (arguments.GetValue(option) is not { } text)
        {
            return null;
        }

        if (text is "" or "-" || Path.EndsInDirectorySeparator(text) || Directory.Exists(host.Resolve(text)))
        {
            throw new InputException($"{option.Name} is '{text}', but must name a file.");
        }

        return Path.GetFullPath(host.Resolve(text));
    }
}
