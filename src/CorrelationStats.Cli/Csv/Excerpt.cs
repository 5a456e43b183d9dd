namespace CorrelationStats.Cli;

/// <summary>A user's text as a message may show it: short, and with nothing that a terminal would obey.</summary>
internal static class Excerpt
{
    /// <summary>The most characters shown of a field: about one line of a terminal.</summary>
    public const int FieldLength = 80;

    public static string Quoted(ReadOnlySpan<char> text) => $"'{Printable(text, FieldLength)}'";

    public static string Printable(ReadOnlySpan<char> text, int maxLength)
    {
        string start = text[..Math.Min(text.Length, maxLength)].ToString();
        string printable = string.Concat(start.Select(letter => char.IsControl(letter) ? '?' : letter));
        return text.Length > maxLength ? $"{printable}..." : printable;
    }
}
