using System.CommandLine;

namespace CorrelationStats.Cli;

/// <summary>The two plain kinds of option, and those that mean the same in every command that has them.</summary>
/// <remarks>
/// Every value is taken as text and parsed by <see cref="Numbers"/>. System.CommandLine would read numbers by the
/// locale, and name .NET types in its errors.
/// </remarks>
internal static class CommonOptions
{
    /// <summary>An option that takes a value, which <c>--help</c> calls <paramref name="placeholder"/>.</summary>
    public static Option<string> Text(string name, string placeholder, string description) =>
        new(name) { HelpName = placeholder, Description = description };

    /// <summary>An option that takes no value.</summary>
    public static Option<bool> Flag(string name, string description) => new(name) { Description = description };

    public static Option<bool> Json() => Flag("--json", "Print JSON at full precision instead of a table.");

    public static Option<bool> Real() => Flag("--real", "Samples are real, not complex.");

    public static CountOption<long> Samples(long? byDefault = null) =>
        new("--samples", "N", "Samples in one correlation.", least: 1, byDefault);
}
