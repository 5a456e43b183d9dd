namespace CorrelationStats.Cli;

/// <summary>Prints the user's columns as they came, followed by ρ, its error and the status.</summary>
internal sealed class CsvResultWriter : ResultWriter
{
    private readonly CsvWriter _csv;
    private readonly int _width;
    private readonly bool _complex;
    private readonly bool _hasErrors;

    public CsvResultWriter(TextWriter output, string[] names, bool complex, bool hasErrors)
    {
        _csv = new CsvWriter(output);
        _width = names.Length;
        _complex = complex;
        _hasErrors = hasErrors;
        string[] values = complex ? ["rho_re", "rho_im"] : ["rho"];
        string[] errors = [.. values.Select(name => $"{name}_error")];
        string[] added = [.. values, .. hasErrors ? errors : [], "status"];

        // An input column with the name of a result is renamed, so that a program reading `rho` always gets the
        // result, and never a stale error beside it.
        var reserved = new HashSet<string>([.. added, .. errors], StringComparer.OrdinalIgnoreCase);
        string[] kept = Rename(names, reserved.Contains, "_input");
        foreach (string name in kept.Concat(added))
        {
            _csv.Text(name);
        }

        _csv.EndRow();
    }

    public override void Write(CsvRow row, RowResult result, string status)
    {
        for (int i = 0; i < _width; i++)
        {
            _csv.Text(row[i]);
        }

        WriteParts(result.Rho.Real, result.Rho.Imaginary);
        if (_hasErrors)
        {
            WriteParts(result.RealError, result.ImaginaryError);
        }

        _csv.Text(status);
        _csv.EndRow();
    }

    private void WriteParts(double real, double imaginary)
    {
        _csv.Number(real);
        if (_complex)
        {
            _csv.Number(imaginary);
        }
    }
}
