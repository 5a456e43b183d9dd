using System.CommandLine;
using System.Text;

namespace CorrelationStats.Cli;

internal sealed class CorrectCommand : ToolCommand
{
    private readonly Argument<string> _file = new("FILE")
    {
        Description = "CSV with a column r, or re and im, and optionally samples, power_x and power_y; - is standard input.",
    };

    private readonly CurveOptions _curves = new();
    private readonly CountOption<long> _samples = new("--samples", "N", "Samples in one correlation, for rows that do not say.", least: 1);
    private readonly Option<bool> _normalized = new("--normalized") { Description = "The correlations were divided by the root of the product of the two powers." };
    private readonly Option<bool> _real = new("--real") { Description = "Correct the column r, even if there are also re and im." };
    private readonly Option<string> _decimal = new("--decimal") { HelpName = "point|comma", Description = "The file's decimal mark, where its numbers do not show it." };
    private readonly Option<string> _encoding = new("--encoding") { HelpName = "NAME", Description = "The file's code page, if it is neither Unicode nor Windows-1252." };
    private readonly Option<string> _out = new("--out") { HelpName = "FILE", Description = "Write to this file, whole or not at all." };
    private readonly Option<bool> _json = new("--json") { Description = "Print JSON instead of CSV." };

    public CorrectCommand()
        : base("correct", "From measured correlations in a CSV file back to rho, with its error.")
    {
        Add(_file);
        AddOptions(_curves.X, _curves.Y, _samples, _normalized, _real, _decimal, _encoding, _out, _json);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "corrstats correct fringes.csv --curve vlba --samples 64e6",
        "corrstats correct - --curve mwa --normalized --out corrected.csv",
    ];

    public override int Run(ParseResult arguments, Host host)
    {
        string path = arguments.GetRequiredValue(_file);
        if (path.StartsWith("--", StringComparison.Ordinal) && !Path.Exists(host.Resolve(path)))
        {
            throw new InputException($"{Name} does not take '{path}'. See corrstats {Name} --help.");
        }

        if (path == "-" && (arguments.GetValue(_curves.X) == "-" || arguments.GetValue(_curves.Y) == "-"))
        {
            throw new InputException("standard input cannot hold both the table and a curve. Put one in a file.");
        }

        CurveChoice curves = _curves.Read(arguments, host);
        (long? samples, char? decimalMark, string? destination) = (_samples.ReadIfGiven(arguments), DecimalMark(arguments), Destination(arguments, host));
        var legacy = new LegacyText();
        Encoding encoding = arguments.GetValue(_encoding) is { } name
            ? LegacyText.Named(_encoding.Name, name)
            : Encoding.GetEncoding("utf-8", EncoderFallback.ExceptionFallback, legacy);

        string summary = TextInput.Read(host, path, Correct, encoding);
        host.Tell(summary + (legacy.WasUsed ? $" Text that is not UTF-8 was read as Windows-1252; if its letters are wrong, give {_encoding.Name}." : ""));
        return ExitCode.Success;

        string Correct(TextReader text)
        {
            var csv = new CsvReader(text, TextInput.Name(path));
            var table = new MeasurementReader(csv, arguments.GetValue(_real), samples, decimalMark);
            bool complex = table.Columns.Imaginary is not null, normalized = arguments.GetValue(_normalized);
            IRowCorrection correction = table.Columns.PowerX is null ? new FixedCorrection(curves, complex, normalized) : new PowerCorrection(curves, complex, normalized);
            return WriteTo(destination, host, output =>
            {
                csv.Waiting = output.Flush;
                ResultWriter writer = arguments.GetValue(_json)
                    ? new JsonResultWriter(output, table.Header.Names, complex, curves)
                    : new CsvResultWriter(output, table.Header.Names, complex, table.KnowsSamples);
                return CorrectRows(table, correction, writer, host.Cancellation) + Notes(table.Header, writer);
            });
        }
    }

    private static CorrectionTally CorrectRows(MeasurementReader table, IRowCorrection correction, ResultWriter writer, CancellationToken cancellation)
    {
        var tally = new CorrectionTally(table.Header.Names.Length);
        while (table.Read(out Measurement measurement, out Fault? fault))
        {
            cancellation.ThrowIfCancellationRequested();
            Corrected result = fault is null ? correction.Correct(measurement, out fault) : Corrected.None;
            writer.Write(table.Row, result, fault is { } found ? tally.Count(table.Row, found) : tally.Count(table.Row, result.IsSaturated));
        }

        // An interrupt also ends the program that feeds the pipe, which must not pass for the end of the table.
        cancellation.ThrowIfCancellationRequested();
        writer.Finish();
        return tally;
    }

    private static string WriteTo(string? destination, Host host, Func<TextWriter, string> write)
    {
        string summary = "";
        if (destination is null)
        {
            WriteAndFlush(host.Output);
        }
        else
        {
            AtomicFile.Write(destination, stream =>
            {
                using var output = new StreamWriter(stream, Host.Utf8, bufferSize: 1 << 14, leaveOpen: true);
                WriteAndFlush(output);
            });
        }

        return summary;

        // Also on a refusal, so that the output ends with a whole row.
        void WriteAndFlush(TextWriter output)
        {
            try
            {
                summary = write(output);
            }
            finally
            {
                output.Flush();
            }
        }
    }

    private static string Notes(CsvHeader header, ResultWriter writer) =>
        (header.LinesAbove > 0 ? Invariant($" The text above the header on line {header.Line} was left out.") : "")
        + (writer.Renamed is [var first, .. var others]
            ? $" The column {CorrectionTally.Excerpt(first.Old)} is kept as {CorrectionTally.Excerpt(first.New)}{(others.Count > 0 ? Invariant($", and {others.Count} more likewise") : "")}."
            : "");

    private char? DecimalMark(ParseResult arguments) => arguments.GetValue(_decimal)?.ToLowerInvariant() switch
    {
        null => null,
        "point" or "." => '.',
        "comma" or "," => ',',
        var other => throw new InputException($"{_decimal.Name} is '{other}', but must be point or comma."),
    };

    private string? Destination(ParseResult arguments, Host host) => arguments.GetValue(_out) switch
    {
        null or "-" => null,
        var path when path.Length == 0 || Directory.Exists(host.Resolve(path)) => throw new InputException($"{_out.Name} is '{path}', but must name a file, not a folder."),
        var path => host.Resolve(path),
    };
}
