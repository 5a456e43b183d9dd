using System.Numerics;

namespace CorrelationStats.Cli;

/// <summary>The numbers of one row.</summary>
internal readonly record struct Measurement(Complex Value, long? Samples, (double X, double Y)? Powers);

/// <summary>Why a row gives no ρ.</summary>
/// <param name="Cause">What its status says.</param>
/// <param name="Column">The field at fault, if it is a single one.</param>
internal readonly record struct Fault(string Cause, int? Column = null);

/// <summary>Turns the rows of a table into measurements.</summary>
internal sealed class MeasurementReader
{
    private readonly CsvReader _reader;
    private readonly CsvNumbers _numbers;
    private readonly string[] _keys;
    private readonly long? _samples;

    public MeasurementReader(CsvReader reader, bool real, long? samples, char? decimalMark)
    {
        (_reader, _samples) = (reader, samples);
        Header = CsvHeader.Find(reader, MeasurementColumns.AreAmong) ?? throw NoHeader();
        Columns = MeasurementColumns.Of(Header, real, reader);
        _keys = [.. Header.Names.Select(CsvHeader.Key)];
        _numbers = new CsvNumbers(Header.Delimiter, decimalMark);
        _numbers.Survey(reader, Columns.All);
    }

    public CsvHeader Header { get; }

    public MeasurementColumns Columns { get; }

    public CsvRow Row { get; } = new();

    public bool KnowsSamples => _samples is not null || Columns.Samples is not null;

    /// <summary>Moves to the next row; false at the end. The measurement holds only if there is no fault.</summary>
    public bool Read(out Measurement measurement, out Fault? fault)
    {
        while (_reader.Read(Row))
        {
            fault = null;
            measurement = default;
            if (Row.FilledCount > _keys.Length)
            {
                // The fields that have no column survive in the status.
                fault = new($"too many fields: {string.Join(Header.Delimiter, Row.ToArray()[_keys.Length..Row.FilledCount])}");
                return true;
            }

            var value = new Complex(Number(Columns.Real, ref fault), Columns.Imaginary is { } im ? Number(im, ref fault) : 0);
            measurement = new(value, Samples(ref fault), Columns is { PowerX: { } x, PowerY: { } y } ? (Number(x, ref fault), Number(y, ref fault)) : null);
            if (fault is null || !(IsCodeFence() || RepeatsHeader()))
            {
                return true;
            }
        }

        (measurement, fault) = (default, null);
        return false;
    }

    private double Number(int column, ref Fault? fault)
    {
        string? problem = _numbers.Read(Row, column, out double value, isCount: column == Columns.Samples) switch
        {
            Reading.Empty => "is missing",
            Reading.NotANumber => "is not a number",
            Reading.Ambiguous => "has a mark that may be decimal or a thousands separator (give --decimal)",
            _ => double.IsFinite(value) ? null : "is infinite",
        };
        fault ??= problem is null ? null : new Fault($"{Header.Names[column]} {problem}", column);
        return value;
    }

    private long? Samples(ref Fault? fault)
    {
        if (Columns.Samples is not { } column || Row[column].IsWhiteSpace())
        {
            return _samples;
        }

        double count = Number(column, ref fault);
        if (count is >= 1 and <= long.MaxValue && double.IsInteger(count))
        {
            return (long)count;
        }

        fault ??= new($"{Header.Names[column]} is not a whole number from 1 to 9.2e18", column);
        return null;
    }

    private bool IsCodeFence() => Row.FilledCount == 1 && Row[0] is "```";

    // Files joined end to end repeat their header. In another order, every later row would be misread.
    private bool RepeatsHeader()
    {
        if (Row.FilledCount < _keys.Length || !char.IsLetter(Row[Columns.Real].TrimStart("\uFEFF#\" ") is [var first, ..] ? first : ' '))
        {
            return false;
        }

        string[] keys = [.. Row.ToArray().Take(_keys.Length).Select(name => CsvHeader.Key(name.TrimStart('\uFEFF').Trim('"')))];
        return keys.SequenceEqual(_keys) || (keys.Order().SequenceEqual(_keys.Order())
            ? throw _reader.Refusal(Invariant($"line {Row.Line} repeats the header with its columns in another order. Correct the two tables apart."))
            : false);
    }

    private InputException NoHeader()
    {
        string? first = _reader.LookAhead(() =>
        {
            string? line;
            while ((line = _reader.ReadLine()) is not null && string.IsNullOrWhiteSpace(line) && !_reader.IsFarAhead)
            {
            }

            return line;
        });
        return _reader.Refusal(first is null ? "the file is empty."
            : Invariant($"no header in the first {CsvHeader.SearchedLines} lines names a column r, or re and im, between commas, semicolons, tabs or bars. The text begins {CorrectionTally.Excerpt(first)}."));
    }
}
