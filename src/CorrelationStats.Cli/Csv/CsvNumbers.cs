using System.Globalization;
using System.Text.RegularExpressions;

namespace CorrelationStats.Cli;

internal enum Reading
{
    Number,
    Empty,
    NotANumber,

    /// <summary>Like 1,234: the mark may be decimal or may group thousands.</summary>
    Ambiguous,
}

/// <summary>Reads the numbers of one file. Its decimal mark is given, or learned from the first value that has only one reading.</summary>
internal sealed partial class CsvNumbers(char delimiter, char? givenMark)
{
    private readonly char? _given = givenMark;
    private char? _mark = givenMark;

    /// <summary>Looks ahead for the decimal mark, so that a first value such as 1,234 is read as the later ones are.</summary>
    public void Survey(CsvReader reader, int[] columns) => reader.LookAhead(() =>
    {
        var row = new CsvRow();
        for (int i = 0; i < CsvHeader.SearchedLines && _mark is null && !reader.IsFarAhead && reader.TryRead(row); i++)
        {
            Array.ForEach(columns, column => Read(row, column, out _));
        }

        return _mark;
    });

    /// <summary>Reads a field. A number in a local form is rewritten in the row with a decimal point and no grouping.</summary>
    /// <param name="row">The row.</param>
    /// <param name="column">The field's place in it.</param>
    /// <param name="value">The number, which may be infinite; NaN if there is none.</param>
    /// <param name="isCount">Whether a whole number is expected, so that the point of 100.000 is not presumed to be decimal.</param>
    public Reading Read(CsvRow row, int column, out double value, bool isCount = false)
    {
        value = double.NaN;
        ReadOnlySpan<char> text = row[column].Trim();
        if (text.IsEmpty)
        {
            return Reading.Empty;
        }

        if (_mark == '.' && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            return double.IsNaN(value) ? Reading.NotANumber : Reading.Number;
        }

        value = double.NaN;
        string written = text.ToString().Replace('\u2212', '-');
        string? plain = _given is { } given ? Plain(written, given) : Infer(written, isCount);
        if (plain is null || !Numbers.TryReal(plain, out double number))
        {
            return TwoReadings().IsMatch(written) ? Reading.Ambiguous : Reading.NotANumber;
        }

        row.Replace(column, plain);
        value = number;
        return Reading.Number;
    }

    private string? Infer(string written, bool isCount)
    {
        if (TwoReadings().IsMatch(written))
        {
            // Semicolons are the sign of a locale in which the point groups thousands.
            char? expected = _mark ?? (delimiter == ';' || isCount ? null : '.');
            return written[^4] == expected ? written.Replace(',', '.') : null;
        }

        (string? withPoint, string? withComma) = (Plain(written, '.'), Plain(written, ','));
        _mark ??= (withPoint is null) == (withComma is null) ? null : withPoint is null ? ',' : '.';
        return withPoint ?? withComma;
    }

    // The number with a decimal point and no grouping; null if it is not a number under this decimal mark.
    private static string? Plain(string written, char mark)
    {
        string swapped = mark == '.' ? written : string.Create(written.Length, written, Swap);
        string plain = Grouped().IsMatch(swapped) ? GroupMark().Replace(swapped, "") : swapped;
        return !plain.Contains(',', StringComparison.Ordinal) && Numbers.TryReal(plain, out _) ? plain : null;

        static void Swap(Span<char> swapped, string written)
        {
            for (int i = 0; i < swapped.Length; i++)
            {
                swapped[i] = written[i] switch { ',' => '.', '.' => ',', var other => other };
            }
        }
    }

    [GeneratedRegex(@"\A[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}\z")]
    private static partial Regex TwoReadings();

    [GeneratedRegex(@"\A[+-]?[1-9][0-9]{0,2}([,'’_ \u00A0\u2009\u202F])[0-9]{3}(?:\1[0-9]{3})*(?:\.[0-9]*)?\z")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"[^-+.0-9]")]
    private static partial Regex GroupMark();
}
