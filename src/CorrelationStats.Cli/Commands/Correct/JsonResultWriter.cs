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
        _output = output;
        _complex = complex;

        // The members of a JSON object need distinct names.
        var seen = new HashSet<string>();
        _keys = [.. Rename(names, clashes: name => !seen.Add(name), "_again").Select(name => Quote(name))];

        output.Write("{\n");
        output.Write($"  \"curve\": {Quote(curves.X.Text)},\n");
        output.Write($"  \"curveY\": {Quote(curves.Y.Text)},\n");
        if (curves.HasSigma)
        {
            output.Write($"  \"sigma\": {Number(curves.X.Sigma ?? 1)},\n");
            output.Write($"  \"sigmaY\": {Number(curves.Y.Sigma ?? 1)},\n");
        }

        output.Write($"  \"realSamples\": {(complex ? "false" : "true")},\n");
        output.Write("  \"rows\": [");
    }

    public override void Write(CsvRow row, RowResult result, string status)
    {
        _output.Write(Invariant($"{_separator}\n    {{\"line\": {row.Line}, \"columns\": {{"));
        for (int i = 0; i < _keys.Length; i++)
        {
            _output.Write($"{(i > 0 ? ", " : "")}{_keys[i]}: {Quote(row[i])}");
        }

        string rho = RealOrComplex(result.Rho.Real, result.Rho.Imaginary);
        string error = RealOrComplex(result.RealError, result.ImaginaryError);
        _output.Write($"}}, \"rho\": {rho}, \"error\": {error}, \"status\": {Quote(status)}}}");
        _separator = ",";
    }

    public override void Finish() => _output.Write("\n  ]\n}\n");

    private static string Quote(ReadOnlySpan<char> text) =>
        $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    private static string Number(double value) => double.IsFinite(value) ? Invariant($"{value}") : "null";

    private string RealOrComplex(double real, double imaginary) =>
        _complex && !double.IsNaN(real) ? $"{{\"re\": {Number(real)}, \"im\": {Number(imaginary)}}}" : Number(real);
}
