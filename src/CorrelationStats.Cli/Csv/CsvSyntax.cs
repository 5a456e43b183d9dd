namespace CorrelationStats.Cli;

/// <summary>Splits text into fields by RFC 4180, allowing any line end, spaces around a field, and quotes inside an unquoted one.</summary>
internal static class CsvSyntax
{
    /// <summary>The delimiter of a table that has one column.</summary>
    public const char NoDelimiter = '\n';

    /// <summary>Fills <paramref name="row"/> from the start of <paramref name="text"/>.</summary>
    /// <returns>
    /// The length of the row without its line end, or −1 if a quote is never closed. A row that reaches the end of the text may be incomplete.
    /// </returns>
    public static int Split(ReadOnlySpan<char> text, char delimiter, CsvRow row)
    {
        for (int at = 0; ; at++)
        {
            at = SkipSpaces(text, at, delimiter);
            at = at < text.Length && text[at] == '"' ? Quoted(text, at, delimiter, row) : Plain(text, at, delimiter, row);
            if (at < 0)
            {
                return -1;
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

    private static int Plain(ReadOnlySpan<char> text, int start, char delimiter, CsvRow row)
    {
        int length = text[start..].IndexOfAny(delimiter, '\r', '\n');
        int end = length < 0 ? text.Length : start + length;
        row.Append(text[start..end].TrimEnd(' '));
        return end;
    }

    private static int Quoted(ReadOnlySpan<char> text, int start, char delimiter, CsvRow row)
    {
        int at = start + 1;
        while (text[at..].IndexOf('"') is >= 0 and int length)
        {
            row.Append(text.Slice(at, length));
            at += length + 1;
            if (at < text.Length && text[at] == '"')
            {
                row.Append(text.Slice(at++, 1));
                continue;
            }

            int end = SkipSpaces(text, at, delimiter);
            if (end == text.Length || text[end] == delimiter || text[end] is '\r' or '\n')
            {
                return end;
            }

            // Text follows the quote. On a later line it opens another row's field, and the rows between must not be swallowed.
            row.DiscardField();
            return LineEnds(text[start..at]) > 0 ? -1 : Plain(text, start, delimiter, row);
        }

        return -1;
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
