using System.Numerics;

namespace CorrelationStats.Cli;

/// <summary>The numbers of one row.</summary>
internal readonly record struct Measurement(Complex Value, long? Samples, (double X, double Y)? Powers);

/// <summary>Why a row gives no ρ.</summary>
/// <param name="Cause">What its status says.</param>
/// <param name="Column">The field at fault, if it is a single one.</param>
internal readonly record struct RowFault(string Cause, int? Column = null);

/// <summary>Turns the rows of a table into measurements.</summary>
internal sealed class MeasurementReader
{
    private readonly CsvReader _reader;
    private readonly CsvNumbers _numbers;
    private readonly long? _defaultSamples;

    public MeasurementReader(CsvReader reader, bool real, long? samples, char? decimalMark)
    {
        _reader = reader;
        _defaultSamples = samples;
        Header = CsvHeader.Find(reader, MeasurementColumns.CouldBeHeader)
            ?? throw CsvHeader.Missing(reader, "a column r, or re and im");
        Columns = MeasurementColumns.Of(Header, real, reader);
        _numbers = new CsvNumbers(Header.Delimiter, decimalMark);
        _numbers.LearnDecimalMark(reader, Columns.All);
    }

    public CsvHeader Header { get; }

    public MeasurementColumns Columns { get; }

    public CsvRow Row { get; } = new();

    public bool KnowsSamples => _defaultSamples is not null || Columns.Samples is not null;

    /// <summary>Moves to the next row; false at the end. The measurement holds only if there is no fault.</summary>
    public bool Read(out Measurement measurement, out RowFault? fault)
    {
        while (_reader.Read(Row))
        {
            fault = null;
            measurement = default;
            if (Row.FilledCount > Header.Names.Length)
            {
                // The fields that have no column survive in the status.
                string[] surplus = Row.ToArray()[Header.Names.Length..Row.FilledCount];
                fault = new($"too many fields: {string.Join(Header.Delimiter, surplus)}");
                return true;
            }

            measurement = ReadMeasurement(ref fault);
            bool isSkipped = fault is not null && Header.IsRepeatOrFence(Row, Columns.Real, _reader);
            if (!isSkipped)
            {
                return true;
            }
        }

        measurement = default;
        fault = null;
        return false;
    }

    /// <summary>The numbers of the current row. The first fault that is found is the one kept.</summary>
    private Measurement ReadMeasurement(ref RowFault? fault)
    {
        double real = Number(Columns.Real, ref fault);
        double imaginary = Columns.Imaginary is { } column ? Number(column, ref fault) : 0;
        long? samples = Samples(ref fault);
        (double, double)? powers = null;
        if (Columns is { PowerX: { } x, PowerY: { } y })
        {
            powers = (Number(x, ref fault), Number(y, ref fault));
        }

        return new(new Complex(real, imaginary), samples, powers);
    }

    private double Number(int column, ref RowFault? fault)
    {
        FieldKind kind = _numbers.Read(Row, column, out double value, isCount: column == Columns.Samples);
        string? problem = CsvNumbers.Problem(kind, value);
        fault ??= problem is null ? null : new RowFault($"{Header.Names[column]} {problem}", column);
        return value;
    }

    private long? Samples(ref RowFault? fault)
    {
        if (Columns.Samples is not { } column || Row[column].IsWhiteSpace())
        {
            return _defaultSamples;
        }

        double count = Number(column, ref fault);
        if (count is >= 1 and <= long.MaxValue && double.IsInteger(count))
        {
            return (long)count;
        }

        fault ??= new($"{Header.Names[column]} is not a whole number from 1 to 9.2e18", column);
        return null;
    }
}
