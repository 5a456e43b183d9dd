namespace CorrelationStats.Cli;

/// <summary>Gives each row its status, and counts them for the one line that the user is told.</summary>
internal sealed class CorrectionTally(int width)
{
    private const int ExcerptLength = 80;

    private long _ok, _saturated, _short, _invalid;
    private long? _totalLine;
    private string _firstFault = "";

    /// <summary>A user's text as a message may show it: short, and with nothing that a terminal would obey.</summary>
    public static string Excerpt(ReadOnlySpan<char> text) => $"'{Printable(text)}'";

    public string Count(CsvRow row, bool isSaturated)
    {
        // It is corrected all the same, since "total" may also name a measurement, as in total intensity.
        _totalLine = row[0].Equals("total", StringComparison.OrdinalIgnoreCase) || row[0].Equals("sum", StringComparison.OrdinalIgnoreCase) ? row.Line : null;

        // The last field of a short row may be cut, or the fields shifted, which matters more than saturation.
        if (row.Count < width)
        {
            _short++;
            return "short row";
        }

        (isSaturated ? ref _saturated : ref _ok)++;
        return isSaturated ? "saturated" : "ok";
    }

    public string Count(CsvRow row, Fault fault)
    {
        if (_invalid++ == 0)
        {
            string found = fault.Column is { } column && !row[column].IsEmpty ? $": {Excerpt(row[column])}" : "";
            _firstFault = Invariant($" First invalid row, line {row.Line}: {Printable(fault.Cause, 2 * ExcerptLength)}{found}.");
        }

        return $"invalid: {fault.Cause}";
    }

    public override string ToString()
    {
        long rows = _ok + _saturated + _short + _invalid;
        (long Rows, string Kind)[] kinds = [(_ok, "ok"), (_saturated, "saturated"), (_short, "short"), (_invalid, "invalid")];
        string counts = string.Join(", ", kinds.Where(kind => kind.Rows > 0).Select(kind => Invariant($"{kind.Rows} {kind.Kind}")));
        string total = _totalLine is null ? "" : Invariant($" Line {_totalLine} looks like a row of totals, whose rho means nothing.");
        return rows == 0 ? "no rows below the header." : Invariant($"{rows} {(rows == 1 ? "row" : "rows")}: {counts}.{_firstFault}{total}");
    }

    private static string Printable(ReadOnlySpan<char> text, int most = ExcerptLength) =>
        string.Concat(text[..Math.Min(text.Length, most)].ToString().Select(letter => char.IsControl(letter) ? '?' : letter)) + (text.Length > most ? "..." : "");
}
