using System.CommandLine;
using System.Text;

namespace CorrelationStats.Cli;

/// <summary><c>corrstats correct</c>: the Van Vleck correction of a table, one row at a time.</summary>
internal sealed class CorrectCommand : ToolCommand
{
    private readonly Argument<string> _file = new("FILE")
    {
        Description =
            "CSV with a column r, or re and im, and optionally samples, power_x and power_y; - is standard input. "
            + "A row with more fields than the header is invalid, and its status keeps the surplus fields.",
    };

    private readonly CurveOptions _curves = new();

    private readonly CountOption<long> _samples = new(
        "--samples", "N", "Samples in one correlation, for rows that do not say.", least: 1);

    private readonly Option<bool> _normalized = CommonOptions.Flag(
        "--normalized", "The correlations were divided by the root of the product of the two powers.");

    private readonly Option<bool> _sameSamples = CommonOptions.Flag(
        "--same-samples",
        "The powers, in the columns or behind --normalized, come from the samples that were correlated, "
        + "as a correlator delivers them. The error of a strong rho is then several times smaller.");

    private readonly Option<bool> _knownPowers = CommonOptions.Flag(
        "--known-powers",
        "The powers are exact. This is the default, but with neither option a warning tells "
        + "if the choice changes an error by over 10%.");

    private readonly Option<bool> _real = CommonOptions.Flag(
        "--real", "Correct the column r, even if there are also re and im.");

    private readonly DecimalOption _decimal = new("the file");

    private readonly Option<string> _encoding = CommonOptions.Text(
        "--encoding", "NAME", "The file's code page, if it is neither Unicode nor Windows-1252.");

    private readonly Option<string> _out = CommonOptions.Text(
        "--out", "FILE", "Write to this file, whole or not at all.");

    private readonly Option<bool> _json = CommonOptions.Flag("--json", "Print JSON instead of CSV.");

    public CorrectCommand()
        : base("correct", "From measured correlations in a CSV file back to rho, with its error.")
    {
        Add(_file);
        AddOptions([.. _curves.All, _samples, _normalized, _sameSamples, _knownPowers]);
        AddOptions(_real, _decimal, _encoding, _out, _json);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "corrstats correct fringes.csv --curve vlba --normalized --same-samples --samples 64e6",
        "corrstats correct with-powers.csv --curve meerkat --same-samples",
        "corrstats correct - --curve mwa --sigma 2 --normalized --same-samples --out corrected.csv",
    ];

    public override int Run(ParseResult arguments, Host host)
    {
        string path = ReadPath(arguments, host);
        CurveChoice curves = _curves.Read(arguments, host);
        long? samples = _samples.ReadIfGiven(arguments);
        PowerSource? source = ReadPowerSource(arguments);
        char? decimalMark = _decimal.Read(arguments);
        string? destination = ReadDestination(arguments, host);
        var legacy = new LegacyText();
        Encoding encoding = arguments.GetValue(_encoding) is { } name
            ? LegacyText.Named(_encoding.Name, name)
            : Encoding.GetEncoding("utf-8", EncoderFallback.ExceptionFallback, legacy);

        string summary = TextInput.Read(host, path, CorrectTable, encoding);
        if (legacy.WasUsed)
        {
            summary += " Text that is not UTF-8 was read as Windows-1252; "
                + $"if its letters are wrong, give {_encoding.Name}.";
        }

        host.Tell(summary);
        return ExitCode.Success;

        string CorrectTable(TextReader text)
        {
            var csv = new CsvReader(text, TextInput.Name(path));
            var table = new MeasurementReader(csv, arguments.GetValue(_real), samples, decimalMark);
            bool complex = table.Columns.Imaginary is not null;
            bool normalized = arguments.GetValue(_normalized);
            IRowCorrection correction = table.Columns.PowerX is null
                ? new FixedCorrection(curves, complex, normalized)
                : new PowerCorrection(curves, complex, normalized);
            if (source == PowerSource.SameSamples && correction.WhyNoSameSamples is { } reason)
            {
                throw new InputException($"{_sameSamples.Name} does not apply: {reason}");
            }

            PowerSourceCheck? check = source is null && correction.WhyNoSameSamples is null ? new(correction) : null;
            string outcome = WriteTo(destination, host, WriteRows);
            if (table.Columns.PowerX is null)
            {
                curves.WarnOfAssumedSigma(host);
            }

            if (check?.Warning is { } warning)
            {
                host.Tell(warning);
            }

            return outcome;

            string WriteRows(TextWriter output)
            {
                // In a pipeline, finished rows go out while the next ones are awaited.
                csv.BeforeBlocking = output.Flush;
                ResultWriter writer = arguments.GetValue(_json)
                    ? new JsonResultWriter(output, table.Header.Names, complex, curves)
                    : new CsvResultWriter(output, table.Header.Names, complex, table.KnowsSamples);
                CorrectionTally tally =
                    CorrectRows(table, correction, source ?? PowerSource.Known, check, writer, host.Cancellation);
                return $"{tally}{NoteOnTitle(table.Header)}{NoteOnRenamedColumns(writer)}";
            }
        }
    }

    private static CorrectionTally CorrectRows(
        MeasurementReader table,
        IRowCorrection correction,
        PowerSource source,
        PowerSourceCheck? check,
        ResultWriter writer,
        CancellationToken cancellation)
    {
        var tally = new CorrectionTally(table.Header.Names.Length);
        while (table.Read(out Measurement measurement, out RowFault? fault))
        {
            cancellation.ThrowIfCancellationRequested();
            RowResult result = fault is null ? correction.Correct(measurement, source, out fault) : RowResult.None;
            if (fault is null)
            {
                check?.Inspect(measurement, result, table.Row.Line);
            }

            string status = fault is { } found
                ? tally.AddInvalid(table.Row, found)
                : tally.AddCorrected(table.Row, result.IsSaturated);
            writer.Write(table.Row, result, status);
        }

        // An interrupt also ends the program that feeds the pipe, which must not pass for the end of the table.
        cancellation.ThrowIfCancellationRequested();
        writer.Finish();
        return tally;
    }

    /// <summary>Lends the file, or else standard output, to <paramref name="write"/>; returns its summary.</summary>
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
                using var output = new StreamWriter(stream, Host.Utf8, Host.TextBufferSize, leaveOpen: true);
                WriteAndFlush(output);
            });
        }

        return summary;

        // Also after an error, so that the output ends with a whole row.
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

    private static string NoteOnTitle(CsvHeader header) =>
        header.LinesAbove > 0 ? Invariant($" The text above the header on line {header.Line} was left out.") : "";

    private static string NoteOnRenamedColumns(ResultWriter writer)
    {
        if (writer.Renamed is not [var first, .. var others])
        {
            return "";
        }

        string rest = others.Count > 0 ? Invariant($", and {others.Count} more likewise") : "";
        return $" The column {Excerpt.Quoted(first.Old)} is kept as {Excerpt.Quoted(first.New)}{rest}.";
    }

    private string ReadPath(ParseResult arguments, Host host)
    {
        // The parser takes a mistyped option for the file.
        string path = arguments.GetRequiredValue(_file);
        if (path.StartsWith("--", StringComparison.Ordinal) && !Path.Exists(host.Resolve(path)))
        {
            throw new InputException($"{Name} does not take '{path}'. See corrstats {Name} --help.");
        }

        if (path == "-" && (arguments.GetValue(_curves.X) == "-" || arguments.GetValue(_curves.Y) == "-"))
        {
            throw new InputException("standard input cannot hold both the table and a curve. Put one in a file.");
        }

        return path;
    }

    /// <summary>Where the powers came from; null if the user did not say.</summary>
    private PowerSource? ReadPowerSource(ParseResult arguments) =>
        (arguments.GetValue(_sameSamples), arguments.GetValue(_knownPowers)) switch
        {
            (true, true) => throw new InputException($"{_sameSamples.Name} cannot go with {_knownPowers.Name}."),
            (true, false) => PowerSource.SameSamples,
            (false, true) => PowerSource.Known,
            (false, false) => null,
        };

    /// <summary>The file to write; null for standard output.</summary>
    private string? ReadDestination(ParseResult arguments, Host host) => arguments.GetValue(_out) switch
    {
        null or "-" => null,
        var path when path.Length == 0 || Directory.Exists(host.Resolve(path)) =>
            throw new InputException($"{_out.Name} is '{path}', but must name a file, not a folder."),
        var path => host.Resolve(path),
    };
}
