using System.Text.Encodings.Web;
using System.Text.Json;

namespace CorrelationStats.Cli;

/// <summary>Prints one JSON object, with a line for each of its rows, without ever holding them all.</summary>
internal sealed class JsonResultWriter : ResultWriter
{
    private readonly TextWriter _output;
    private readonly string[] _keys;
    private readonly bool _complex;
    private string _separator = "";

    public JsonResultWriter(TextWriter output, string[] names, bool complex, CurveChoice curves)
    {
        var seen = new HashSet<string>();
        (_output, _complex) = (output, complex);
        _keys = [.. Rename(names, name => !seen.Add(name), "_again").Select(name => Quote(name))];
        output.Write($"{{\n  \"curve\": {Quote(curves.X.Text)},\n  \"curveY\": {Quote(curves.Y.Text)},\n  \"realSamples\": {(complex ? "false" : "true")},\n  \"rows\": [");
    }

    public override void Write(CsvRow row, Corrected result, string status)
    {
        _output.Write(Invariant($"{_separator}\n    {{\"line\": {row.Line}, \"columns\": {{"));
        for (int i = 0; i < _keys.Length; i++)
        {
            _output.Write($"{(i > 0 ? ", " : "")}{_keys[i]}: {Quote(row[i])}");
        }

        _output.Write($"}}, \"rho\": {Parts(result.Rho.Real, result.Rho.Imaginary)}, \"error\": {Parts(result.RealError, result.ImaginaryError)}, \"status\": {Quote(status)}}}");
        _separator = ",";
    }

    public override void Finish() => _output.Write("\n  ]\n}\n");

    private static string Quote(ReadOnlySpan<char> text) => $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    private static string Number(double value) => double.IsFinite(value) ? Invariant($"{value}") : "null";

    private string Parts(double real, double imaginary) =>
        _complex && !double.IsNaN(real) ? $"{{\"re\": {Number(real)}, \"im\": {Number(imaginary)}}}" : Number(real);
}
