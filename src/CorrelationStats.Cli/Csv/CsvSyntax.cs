namespace CorrelationStats.Cli;

/// <summary>Splits text into fields by RFC 4180.</summary>
/// <remarks>It also allows any line end, spaces around a field, and quotes inside an unquoted field.</remarks>
internal static class CsvSyntax
{
    /// <summary>The delimiter of a table that has one column.</summary>
    public const char NoDelimiter = '\n';

    /// <summary>Stands for a length or a position when a quote is never closed.</summary>
    public const int UnclosedQuote = -1;

    /// <summary>Fills <paramref name="row"/> from the start of <paramref name="text"/>.</summary>
    /// <returns>
    /// The length of the row without its line end, or <see cref="UnclosedQuote"/>. A row that reaches the end of the
    /// text may be incomplete.
    /// </returns>
    public static int Split(ReadOnlySpan<char> text, char delimiter, CsvRow row)
    {
        for (int at = 0; ; at++)
        {
            at = SkipSpaces(text, at, delimiter);
            bool isQuoted = at < text.Length && text[at] == '"';
            at = isQuoted ? ReadQuoted(text, at, delimiter, row) : ReadPlain(text, at, delimiter, row);
            if (at == UnclosedQuote)
            {
                return UnclosedQuote;
            }

            row.EndField();
            if (at == text.Length || text[at] is '\r' or '\n')
            {
                return at;
            }
        }
    }

    /// <summary>Counts CR, LF and CR LF as one each.</summary>
    public static int LineEnds(ReadOnlySpan<char> text) =>
        text.ContainsAny('\r', '\n') ? text.Count('\r') + text.Count('\n') - text.Count("\r\n") : 0;

    /// <summary>Adds an unquoted field to the row, and returns the position after it.</summary>
    private static int ReadPlain(ReadOnlySpan<char> text, int start, char delimiter, CsvRow row)
    {
        int length = text[start..].IndexOfAny(delimiter, '\r', '\n');
        int end = length < 0 ? text.Length : start + length;
        row.Append(text[start..end].TrimEnd(' '));
        return end;
    }

    /// <summary>Adds a field that starts with a quote to the row, and returns the position after it.</summary>
    private static int ReadQuoted(ReadOnlySpan<char> text, int start, char delimiter, CsvRow row)
    {
        int at = start + 1;
        while (text[at..].IndexOf('"') is >= 0 and int length)
        {
            row.Append(text.Slice(at, length));
            at += length + 1;
            if (at < text.Length && text[at] == '"')
            {
                // Two quotes stand for one.
                row.Append("\"");
                at++;
                continue;
            }

            int end = SkipSpaces(text, at, delimiter);
            if (end == text.Length || text[end] == delimiter || text[end] is '\r' or '\n')
            {
                return end;
            }

            // Text follows the second quote, so it closes nothing. On the same line, the field is taken as it stands.
            // On a later line, that quote opens another row's field, and the rows between must not be swallowed.
            row.DiscardField();
            return LineEnds(text[start..at]) > 0 ? UnclosedQuote : ReadPlain(text, start, delimiter, row);
        }

        return UnclosedQuote;
    }

    private static int SkipSpaces(ReadOnlySpan<char> text, int at, char delimiter)
    {
        while (at < text.Length && text[at] == ' ' && delimiter != ' ')
        {
            at++;
        }

        return at;
    }
}
