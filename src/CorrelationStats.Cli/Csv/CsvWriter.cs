using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;

namespace CorrelationStats.Cli;

/// <summary>Writes CSV with commas and decimal points, in which text stays text when a spreadsheet opens it.</summary>
internal sealed partial class CsvWriter(TextWriter output)
{
    // Semicolons and tabs too, since a spreadsheet may be set to split at them.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    // More than the 24 characters of the longest double.
    private const int MaxNumberLength = 32;

    private bool _inRow;

    /// <summary>Whether the text is digits with at most a sign, decimal or grouping marks and an exponent.</summary>
    public static bool IsPlainNumber(ReadOnlySpan<char> text) => PlainNumber().IsMatch(text);

    public void Text(ReadOnlySpan<char> text)
    {
        Separate();
        bool quoted = text.ContainsAny(NeedQuotes) || text is [' ', ..] or [.., ' '];
        if (quoted)
        {
            output.Write('"');
        }

        if (CouldBeFormula(text))
        {
            // An apostrophe tells a spreadsheet that the field is text.
            output.Write('\'');
        }

        while (quoted && text.IndexOf('"') is >= 0 and int quote)
        {
            output.Write(text[..(quote + 1)]);
            output.Write('"');
            text = text[(quote + 1)..];
        }

        output.Write(text);
        if (quoted)
        {
            output.Write('"');
        }
    }

    /// <summary>The shortest digits that give the value back; an empty field if it is not finite.</summary>
    public void Number(double value)
    {
        Separate();
        Span<char> digits = stackalloc char[MaxNumberLength];
        if (double.IsFinite(value) && value.TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture))
        {
            output.Write(digits[..length]);
        }
    }

    public void EndRow()
    {
        output.Write('\n');
        _inRow = false;
    }

    // Spreadsheets skip leading space, and some accept the full-width signs.
    private static bool CouldBeFormula(ReadOnlySpan<char> text)
    {
        bool startsWithSign = text.TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..];
        return text is ['\t' or '\r', ..] || (startsWithSign && !IsPlainNumber(text.Trim()));
    }

    private void Separate()
    {
        if (_inRow)
        {
            output.Write(',');
        }

        _inRow = true;
    }

    [GeneratedRegex(@"\A[+-]?(?:[0-9]+(?:[.,][0-9]+)*\.?|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?\z")]
    private static partial Regex PlainNumber();
}
