using System.Numerics;
using System.Text;

namespace CorrelationStats.Cli;

/// <summary>Reads the file of <c>--spectra</c>.</summary>
/// <remarks>A row's place is its frequency, so a faulty row cannot be passed over: it stops the reading.</remarks>
internal sealed class SpectraReader
{
    // The library takes 65,536 channels, and those of real samples have one more edge.
    public const int MaxChannels = 65_536;

    private readonly CsvReader _reader;
    private readonly CsvHeader _header;
    private readonly CsvNumbers _numbers;
    private readonly CsvRow _row = new();
    private readonly int _x;
    private readonly int? _y, _real, _imaginary, _frequency, _window;
    private readonly int? _xError, _yError, _realError, _imaginaryError;

    private SpectraReader(CsvReader reader, char? decimalMark)
    {
        _reader = reader;
        _header = CsvHeader.Find(reader, keys => keys.Contains("x")) ?? throw CsvHeader.Missing(reader, "a column x");
        _x = Column("x")!.Value;
        _y = Column("y");
        _real = Column("re");
        _imaginary = Column("im");
        _frequency = Column("frequency");
        _window = Column("window");
        _xError = Column("x_error");
        _yError = Column("y_error");
        _realError = Column("re_error");
        _imaginaryError = Column("im_error");
        if (_real.HasValue != _imaginary.HasValue)
        {
            throw _header.Error(reader, $"has no column {(_real is null ? "re" : "im")}. Give both, or neither.");
        }

        _numbers = new CsvNumbers(_header.Delimiter, decimalMark);
        int?[] columns = [_x, _y, _real, _imaginary, _frequency, .. ErrorColumns];
        _numbers.LearnDecimalMark(reader, [.. columns.OfType<int>()]);

        int? Column(string name) => _header.Column(name, reader);
    }

    private int?[] ErrorColumns => [_xError, _yError, _realError, _imaginaryError];

    public static SpectraTable Read(string path, char? decimalMark, Host host)
    {
        // Only numbers are used, so text in another code page does no harm.
        Encoding encoding = Encoding.GetEncoding("utf-8", EncoderFallback.ExceptionFallback, new LegacyText());
        string name = TextInput.Name(path);
        return TextInput.Read(
            host, path, text => new SpectraReader(new CsvReader(text, name), decimalMark).ReadTable(name), encoding);
    }

    private SpectraTable ReadTable(string name)
    {
        List<SpectraRow> rows = [];
        while (_reader.Read(_row))
        {
            if (IsComment() || _header.IsRepeatOrFence(_row, _x, _reader))
            {
                continue;
            }

            rows.Add(ReadRow());
            if (rows is [{ Frequency: { } first }, .., var last] && last.Frequency == first)
            {
                throw _reader.Error(Invariant($"line {last.Line} returns to the frequency {first}, ")
                    + "as if the file held several pairs. Keep the rows of one.");
            }

            if (rows.Count > MaxChannels + 1)
            {
                throw _reader.Error(Invariant($"there are more than the limit of {MaxChannels} channels."));
            }
        }

        bool hasErrors = ErrorColumns.Any(column => column is not null);
        return rows.Count > 0
            ? new(name, [.. rows], HasCross: _real is not null, hasErrors)
            : throw _header.Error(_reader, "has no rows below it.");
    }

    // A spreadsheet's #N/A also starts with #, but stands for a row.
    private bool IsComment() => _row[0] is "#" or ['#', ' ', ..];

    private SpectraRow ReadRow()
    {
        if (_row.FilledCount > _header.Names.Length)
        {
            throw _reader.Error(Invariant($"line {_row.Line} has {_row.FilledCount} fields, ")
                + Invariant($"but the header has {_header.Names.Length}."));
        }

        double x = Number(_x);
        var cross = new Complex(NumberIfGiven(_real) ?? 0, NumberIfGiven(_imaginary) ?? 0);
        return new(_row.Line, NumberIfGiven(_frequency), x, NumberIfGiven(_y) ?? x, cross)
        {
            XError = Error(_xError),
            YError = Error(_y is null ? _xError : _yError),
            CrossError = Math.Max(Error(_realError), Error(_imaginaryError)),
            HasUniformWindow = _window is int window && _row[window] is "uniform",
        };
    }

    private double? NumberIfGiven(int? column) => column is null ? null : Number(column.Value);

    private double Number(int column)
    {
        FieldKind kind = _numbers.Read(_row, column, out double value);
        if (CsvNumbers.Problem(kind, value) is not { } problem)
        {
            return value;
        }

        string field = kind == FieldKind.Empty ? "" : $": {Excerpt.Quoted(_row[column])}";
        throw _reader.Error(Invariant($"line {_row.Line}: {_header.Names[column]} {problem}{field}."));
    }

    // An error only excuses a fault, so one that is unknown excuses nothing.
    private double Error(int? column)
    {
        double error = 0;
        bool isKnown = column is not null && _numbers.Read(_row, column.Value, out error) == FieldKind.Number;
        return isKnown && double.IsFinite(error) ? Math.Abs(error) : 0;
    }
}
