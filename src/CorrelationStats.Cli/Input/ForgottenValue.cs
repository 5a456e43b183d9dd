using System.CommandLine;

namespace CorrelationStats.Cli;

/// <summary>Refuses an option where a value belongs. The parser would take <c>--csv --json</c> for a file.</summary>
internal static class ForgottenValue
{
    /// <remarks>It looks at the words as typed, so that <c>--csv=--json</c> still names a file.</remarks>
    public static void Refuse(Command command, IReadOnlyList<string> arguments)
    {
        // After a bare "--", nothing is an option.
        for (int i = 0; i + 1 < arguments.Count && arguments[i] != "--"; i++)
        {
            Option? option = command.Options.FirstOrDefault(option => option.Name == arguments[i]);
            string next = arguments[i + 1];
            if (option is { Arity.MinimumNumberOfValues: > 0 } && LooksLikeOption(next))
            {
                throw new InputException($"{option.Name} needs a value, but is followed by the option '{next}'. "
                    + $"See corrstats {command.Name} --help.");
            }
        }
    }

    // One hyphen also starts a negative number, and the only short options are those for help.
    private static bool LooksLikeOption(string word) => word is ['-', '-', _, ..] or "-h" or "-?";
}
