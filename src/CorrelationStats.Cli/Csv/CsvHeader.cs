using System.Text.RegularExpressions;

namespace CorrelationStats.Cli;

/// <summary>The row that names the columns, and the delimiter that it reveals.</summary>
internal sealed partial record CsvHeader(string[] Names, char Delimiter, long Line)
{
    /// <summary>How far to look ahead: past any likely title, yet soon done if the file is no table.</summary>
    public const int SearchedLines = 1000;

    private const string Delimiters = ",;\t|";

    /// <summary>How many lines of text, such as a title, stand above it.</summary>
    public int LinesAbove { get; private init; }

    /// <summary>A name without case, spaces or punctuation: <c>Power X</c> and <c>power_x</c> are the same.</summary>
    public static string Key(string name) => IgnoredInKey().Replace(name, "").ToLowerInvariant();

    /// <summary>Finds the header among the first lines and leaves the reader below it; null if there is none.</summary>
    /// <param name="reader">A reader at the start of its text.</param>
    /// <param name="namesNeededColumns">Whether the keys of a row name the columns that are needed.</param>
    public static CsvHeader? Find(CsvReader reader, Func<string[], bool> namesNeededColumns)
    {
        var row = new CsvRow();
        if (reader.LookAhead(() => Search(reader, row, namesNeededColumns)) is not { } header)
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
        int width = reader.LookAhead(() => Width(reader, row));
        return header with { Names = header.Names[..width] };
    }

    /// <summary>The error for a text in which <see cref="Find"/> found no header that names these columns.</summary>
    public static InputException Missing(CsvReader reader, string columns)
    {
        if (reader.LookAhead(() => FirstLineWithText(reader)) is not { } first)
        {
            return reader.Error("the file is empty.");
        }

        return reader.Error(Invariant($"no header in the first {SearchedLines} lines names {columns}, ")
            + $"between commas, semicolons, tabs or bars. The text begins {Excerpt.Quoted(first)}.");
    }

    /// <summary>An error that names the file and this header's line.</summary>
    public InputException Error(CsvReader reader, string cause) =>
        reader.Error(Invariant($"the header on line {Line} {cause}"));

    /// <summary>The place of the column of a name; null if there is none. Two of them are refused.</summary>
    public int? Column(string name, CsvReader reader) =>
        Enumerable.Range(0, Names.Length).Where(column => Key(Names[column]) == Key(name)).ToArray() switch
        {
            [] => null,
            [int only] => only,
            [int first, int second, ..] => throw Error(
                reader,
                Invariant($"names {name} more than once, in columns {first + 1} and {second + 1}. Rename one.")),
        };

    /// <summary>Whether a row repeats this header, or is the fence that ends a table pasted from Markdown.</summary>
    /// <param name="row">A row below the header.</param>
    /// <param name="numberColumn">A column in which other rows have a number.</param>
    /// <param name="reader">The reader, to name the file if the row repeats the header in another order.</param>
    /// <remarks>Files joined end to end repeat their header, each perhaps with a byte-order mark (U+FEFF).</remarks>
    public bool IsRepeatOrFence(CsvRow row, int numberColumn, CsvReader reader)
    {
        if (row.FilledCount == 1 && row[0] is "```")
        {
            return true;
        }

        // A quick test spares most rows the comparison of every name.
        ReadOnlySpan<char> field = row[numberColumn].TrimStart("\uFEFF#\" ");
        bool startsWithLetter = !field.IsEmpty && char.IsLetter(field[0]);
        if (row.FilledCount < Names.Length || !startsWithLetter)
        {
            return false;
        }

        string[] ownKeys = [.. Names.Select(Key)];
        string[] keys = [.. row.ToArray().Take(Names.Length).Select(name => Key(name.TrimStart('\uFEFF').Trim('"')))];
        if (keys.SequenceEqual(ownKeys))
        {
            return true;
        }

        // With the columns in another order, every later row would be misread.
        if (keys.Order().SequenceEqual(ownKeys.Order()))
        {
            throw reader.Error(Invariant($"line {row.Line} repeats the header with its columns in another order. ")
                + "Give each table its own file.");
        }

        return false;
    }

    private static string? FirstLineWithText(CsvReader reader)
    {
        string? line;
        do
        {
            line = reader.ReadLine();
        }
        while (line is not null && string.IsNullOrWhiteSpace(line) && !reader.LookAheadIsFull);

        return line;
    }

    /// <summary>Tries each line with each delimiter, and takes the first line that is surely a header.</summary>
    /// <remarks>
    /// Two kinds of line are doubtful, and serve only if no sure one follows. A comment may be the header, as NumPy
    /// writes it, or may only speak of the columns. A row with some numbers may hold the details of an export. Of
    /// doubtful lines the last comment wins, since it is nearest the data; with no comment, the first line wins.
    /// </remarks>
    private static CsvHeader? Search(CsvReader reader, CsvRow row, Func<string[], bool> namesNeededColumns)
    {
        string delimiters = Delimiters;
        int linesAbove = 0;
        CsvHeader? doubtful = null;
        for (int line = 0; line < SearchedLines && !reader.LookAheadIsFull; line++)
        {
            // The right delimiter is the one that gives the most columns.
            CsvHeader? found = delimiters.Select(NextLineAsHeader).MaxBy(header => header?.Names.Length ?? 0);
            if (reader.ReadLine() is not { } text)
            {
                break;
            }

            if (found is not null)
            {
                bool isComment = text.StartsWith('#');
                if (!isComment && NumbersIn(found.Names) == 0)
                {
                    return found;
                }

                if (isComment || doubtful is null)
                {
                    doubtful = found;
                }
            }

            if (DelimiterDeclaration().Match(text) is { Success: true } declared)
            {
                delimiters = declared.Groups[1].Value;
            }
            else if (!text.AsSpan().Trim(Delimiters).IsWhiteSpace())
            {
                linesAbove++;
            }
        }

        return doubtful;

        CsvHeader? NextLineAsHeader(char delimiter)
        {
            reader.Delimiter = delimiter;
            bool isReadable = reader.LookAhead(() => reader.TryRead(row));
            string[] names = isReadable ? [.. row.ToArray().Select(name => name.Trim())] : [];
            bool isMostlyWords = 2 * NumbersIn(names) < names.Length;
            bool isHeader = namesNeededColumns([.. names.Select(Key)]) && isMostlyWords && !names.Any(IsBinary);
            return isHeader ? new(names, delimiter, row.Line) { LinesAbove = linesAbove } : null;
        }
    }

    // Among a thousand lines of binary data, a field that is just "r" turns up by chance.
    private static bool IsBinary(string name) =>
        name.Any(letter => char.IsControl(letter) && !char.IsWhiteSpace(letter));

    private static int NumbersIn(string[] names) => names.Count(name => CsvWriter.IsPlainNumber(name));

    /// <summary>The number of columns, judged from the header in <paramref name="row"/> and the rows below.</summary>
    /// <remarks>A delimiter at the end of each line makes no column, but a column with values needs no name.</remarks>
    private static int Width(CsvReader reader, CsvRow row)
    {
        int width = row.FilledCount;
        int headerFields = row.Count;
        for (int i = 0; i < SearchedLines && width < headerFields; i++)
        {
            if (reader.LookAheadIsFull || !reader.TryRead(row))
            {
                break;
            }

            width = Math.Clamp(row.FilledCount, width, headerFields);
        }

        return width;
    }

    // A leading #; spaces, underscores and zero-width characters; and a hyphen or point between two letters.
    [GeneratedRegex(@"^#|[\s_\uFEFF\u200B]|(?<=\w)[-.](?=\w)")]
    private static partial Regex IgnoredInKey();

    // The line "sep=;", with which a file tells Excel its delimiter.
    [GeneratedRegex("""^"?sep=([^"])"?[,; \t]*$""", RegexOptions.IgnoreCase)]
    private static partial Regex DelimiterDeclaration();
}
