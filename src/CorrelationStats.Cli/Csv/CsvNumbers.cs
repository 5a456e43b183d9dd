using System.Globalization;
using System.Text.RegularExpressions;

namespace CorrelationStats.Cli;

/// <summary>What a field holds.</summary>
internal enum FieldKind
{
    Number,
    Empty,
    NotANumber,

    /// <summary>Like 1,234: the mark may be decimal or may group thousands.</summary>
    Ambiguous,
}

/// <summary>Reads the numbers of one file, with a decimal point or a decimal comma.</summary>
/// <remarks>The decimal mark is given, or is learned from the first value that can be read in only one way.</remarks>
internal sealed partial class CsvNumbers(char delimiter, char? givenMark)
{
    private readonly char? _givenMark = givenMark;
    private char? _decimalMark = givenMark;

    /// <summary>
    /// Why a field that was read is no finite number, as words to follow its name; null if it is one.
    /// </summary>
    public static string? Problem(FieldKind kind, double value) => kind switch
    {
        FieldKind.Empty => "is missing",
        FieldKind.NotANumber => "is not a number",
        FieldKind.Ambiguous => "has a mark that may be decimal or a thousands separator (give --decimal)",
        _ => double.IsFinite(value) ? null : "is infinite",
    };

    /// <summary>Looks ahead, so that a first value such as 1,234 is read as the later ones are.</summary>
    public void LearnDecimalMark(CsvReader reader, int[] columns) => reader.LookAhead(() =>
    {
        var row = new CsvRow();
        for (int i = 0; i < CsvHeader.SearchedLines && _decimalMark is null; i++)
        {
            if (reader.LookAheadIsFull || !reader.TryRead(row))
            {
                break;
            }

            // Reading a field sets the mark, if the field shows it.
            Array.ForEach(columns, column => Read(row, column, out _));
        }

        return _decimalMark;
    });

    /// <summary>
    /// Reads a field. A number in a local form is rewritten in the row with a decimal point and no grouping.
    /// </summary>
    /// <param name="row">The row.</param>
    /// <param name="column">The field's place in it.</param>
    /// <param name="value">The number, which may be infinite; NaN if there is none.</param>
    /// <param name="isCount">
    /// Whether a whole number is expected, so that the point of 100.000 is not presumed to be decimal.
    /// </param>
    public FieldKind Read(CsvRow row, int column, out double value, bool isCount = false)
    {
        value = double.NaN;
        ReadOnlySpan<char> text = row[column].Trim();
        if (text.IsEmpty)
        {
            return FieldKind.Empty;
        }

        // The common case, which allocates nothing.
        if (_decimalMark == '.' && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            return double.IsNaN(value) ? FieldKind.NotANumber : FieldKind.Number;
        }

        value = double.NaN;
        string written = Numbers.WithPlainMinus(text.ToString());
        string? plain = _givenMark is { } given ? Plain(written, given) : PlainByInference(written, isCount);
        if (plain is null || !Numbers.TryReal(plain, out double number))
        {
            return AmbiguousNumber().IsMatch(written) ? FieldKind.Ambiguous : FieldKind.NotANumber;
        }

        row.Replace(column, plain);
        value = number;
        return FieldKind.Number;
    }

    private string? PlainByInference(string written, bool isCount)
    {
        if (AmbiguousNumber().IsMatch(written))
        {
            // A point is presumed decimal, except in a count, or among semicolons: those are the sign of a locale in
            // which the point groups thousands. A mark is never presumed to group thousands.
            char? expected = _decimalMark ?? (delimiter == ';' || isCount ? null : '.');
            char mark = written[^4];
            return mark == expected ? written.Replace(',', '.') : null;
        }

        string? withPoint = Plain(written, '.');
        string? withComma = Plain(written, ',');
        _decimalMark ??= (withPoint, withComma) switch
        {
            (not null, null) => '.',
            (null, not null) => ',',
            _ => null,
        };
        return withPoint ?? withComma;
    }

    // The number with a decimal point and no grouping; null if it is not a number under this decimal mark.
    private static string? Plain(string written, char mark)
    {
        string swapped = mark == '.' ? written : string.Create(written.Length, written, SwapMarks);
        string plain = Grouped().IsMatch(swapped) ? GroupMark().Replace(swapped, "") : swapped;
        return !plain.Contains(',', StringComparison.Ordinal) && Numbers.TryReal(plain, out _) ? plain : null;

        static void SwapMarks(Span<char> swapped, string written)
        {
            for (int i = 0; i < swapped.Length; i++)
            {
                swapped[i] = written[i] switch { ',' => '.', '.' => ',', var other => other };
            }
        }
    }

    // One to three digits, one mark, and exactly three digits.
    [GeneratedRegex(@"\A[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}\z")]
    private static partial Regex AmbiguousNumber();

    // Groups of three digits with the same mark between them, and perhaps decimals: 1,234,567.8 or 1 234.
    [GeneratedRegex(@"\A[+-]?[1-9][0-9]{0,2}([,'’_ \u00A0\u2009\u202F])[0-9]{3}(?:\1[0-9]{3})*(?:\.[0-9]*)?\z")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"[^-+.0-9]")]
    private static partial Regex GroupMark();
}
