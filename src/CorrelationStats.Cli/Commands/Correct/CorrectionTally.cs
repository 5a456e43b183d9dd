namespace CorrelationStats.Cli;

/// <summary>Gives each row its status, and counts the rows for the one line that the user is told.</summary>
internal sealed class CorrectionTally(int columns)
{
    // A cause may quote a field as well as give a reason.
    private const int MaxCauseLength = 2 * Excerpt.FieldLength;

    private long _ok;
    private long _saturated;
    private long _short;
    private long _invalid;
    private string _noteOnFirstInvalid = "";

    // The line of the last corrected row, if that looks like a spreadsheet's row of totals.
    private long? _totalsLine;

    /// <summary>Counts a row that gave a ρ, and returns its status.</summary>
    public string AddCorrected(CsvRow row, bool isSaturated)
    {
        // It is corrected all the same, since "total" may also name a measurement, as in total intensity.
        bool looksLikeTotals = row[0].Equals("total", StringComparison.OrdinalIgnoreCase)
            || row[0].Equals("sum", StringComparison.OrdinalIgnoreCase);
        _totalsLine = looksLikeTotals ? row.Line : null;

        // The last field of a short row may be cut, or the fields shifted, which matters more than saturation.
        if (row.Count < columns)
        {
            _short++;
            return "short row";
        }

        if (isSaturated)
        {
            _saturated++;
            return "saturated";
        }

        _ok++;
        return "ok";
    }

    /// <summary>Counts a row that gave no ρ, and returns its status.</summary>
    public string AddInvalid(CsvRow row, RowFault fault)
    {
        if (_invalid == 0)
        {
            string cause = Excerpt.Printable(fault.Cause, MaxCauseLength);
            string field = fault.Column is { } column && !row[column].IsEmpty ? $": {Excerpt.Quoted(row[column])}" : "";
            _noteOnFirstInvalid = Invariant($" First invalid row, line {row.Line}: {cause}{field}.");
        }

        _invalid++;
        return $"invalid: {fault.Cause}";
    }

    public override string ToString()
    {
        long rows = _ok + _saturated + _short + _invalid;
        if (rows == 0)
        {
            return "no rows below the header.";
        }

        (long Rows, string Name)[] kinds =
            [(_ok, "ok"), (_saturated, "saturated"), (_short, "short"), (_invalid, "invalid")];
        IEnumerable<string> counts =
            kinds.Where(kind => kind.Rows > 0).Select(kind => Invariant($"{kind.Rows} {kind.Name}"));
        string noteOnTotals = _totalsLine is null
            ? ""
            : Invariant($" Line {_totalsLine} looks like a row of totals, whose rho means nothing.");
        return $"{Table.Count(rows, "row")}: {string.Join(", ", counts)}.{_noteOnFirstInvalid}{noteOnTotals}";
    }
}
