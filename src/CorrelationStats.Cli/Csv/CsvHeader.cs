using System.Text.RegularExpressions;

namespace CorrelationStats.Cli;

/// <summary>The row that names the columns, and the delimiter that it reveals.</summary>
internal sealed partial record CsvHeader(string[] Names, char Delimiter, long Line)
{
    public const int SearchedLines = 1000;

    private const string Delimiters = ",;\t|";

    /// <summary>How many lines of text, such as a title, stand above it.</summary>
    public int LinesAbove { get; private init; }

    /// <summary>A name without case, spaces or punctuation: <c>Power X</c> and <c>power_x</c> are the same.</summary>
    public static string Key(string name) => Ignored().Replace(name, "").ToLowerInvariant();

    /// <summary>Finds the header among the first lines and leaves the reader below it; null if there is none.</summary>
    /// <param name="reader">A reader at the start of its text.</param>
    /// <param name="suffices">Whether the keys of a row name the columns that are needed.</param>
    public static CsvHeader? Find(CsvReader reader, Func<string[], bool> suffices)
    {
        var row = new CsvRow();
        if (reader.LookAhead(() => Search(reader, row, suffices)) is not { } header)
        {
            return null;
        }

        for (long line = 1; line < header.Line; line++)
        {
            reader.ReadLine();
        }

        reader.Delimiter = header.Delimiter;
        reader.TryRead(row);

        // In a table of one column, a comma can only be part of a number.
        reader.Delimiter = row.Count == 1 ? CsvSyntax.NoDelimiter : header.Delimiter;
        return header with { Names = header.Names[..Width(reader, row)] };
    }

    private static CsvHeader? Search(CsvReader reader, CsvRow row, Func<string[], bool> suffices)
    {
        (string delimiters, int above) = (Delimiters, 0);
        CsvHeader? doubtful = null;
        for (int line = 0; line < SearchedLines && !reader.IsFarAhead; line++)
        {
            CsvHeader? found = delimiters.Select(Candidate).MaxBy(header => header?.Names.Length ?? 0);
            if (reader.ReadLine() is not { } text)
            {
                break;
            }

            // A comment may be the header, as NumPy writes it, or only speak of the columns. A row with numbers may be an export's details.
            if (found is not null && !text.StartsWith('#') && NumbersIn(found.Names) == 0)
            {
                return found;
            }

            doubtful = found is not null && (doubtful is null || text.StartsWith('#')) ? found : doubtful;
            if (Declaration().Match(text) is { Success: true } declared)
            {
                delimiters = declared.Groups[1].Value;
            }
            else if (!text.AsSpan().Trim(Delimiters).IsWhiteSpace())
            {
                above++;
            }
        }

        return doubtful;

        CsvHeader? Candidate(char delimiter)
        {
            reader.Delimiter = delimiter;
            string[] names = reader.LookAhead(() => reader.TryRead(row)) ? [.. row.ToArray().Select(name => name.Trim())] : [];
            bool isHeader = suffices([.. names.Select(Key)]) && 2 * NumbersIn(names) < names.Length && !names.Any(IsBinary);
            return isHeader ? new(names, delimiter, row.Line) { LinesAbove = above } : null;
        }
    }

    // Among a thousand lines of binary data, a field that is just "r" turns up by chance.
    private static bool IsBinary(string name) => name.Any(letter => char.IsControl(letter) && !char.IsWhiteSpace(letter));

    private static int NumbersIn(string[] names) => names.Count(name => CsvWriter.IsPlainNumber(name));

    // A delimiter at the end of each line makes no column, but a column with values needs no name.
    private static int Width(CsvReader reader, CsvRow row) => reader.LookAhead(() =>
    {
        (int width, int most) = (row.FilledCount, row.Count);
        for (int i = 0; i < SearchedLines && width < most && !reader.IsFarAhead && reader.TryRead(row); i++)
        {
            width = Math.Clamp(row.FilledCount, width, most);
        }

        return width;
    });

    [GeneratedRegex(@"^#|[\s_\uFEFF\u200B]|(?<=\w)[-.](?=\w)")]
    private static partial Regex Ignored();

    [GeneratedRegex("""^"?sep=([^"])"?[,; \t]*$""", RegexOptions.IgnoreCase)]
    private static partial Regex Declaration();
}
