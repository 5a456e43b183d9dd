namespace CorrelationStats.Cli;

internal sealed class CsvResultWriter : ResultWriter
{
    private readonly CsvWriter _csv;
    private readonly int _width;
    private readonly bool _complex, _hasErrors;

    public CsvResultWriter(TextWriter output, string[] names, bool complex, bool hasErrors)
    {
        (_csv, _width, _complex, _hasErrors) = (new CsvWriter(output), names.Length, complex, hasErrors);
        string[] values = complex ? ["rho_re", "rho_im"] : ["rho"];
        string[] errors = [.. values.Select(name => $"{name}_error")];
        string[] added = [.. values, .. hasErrors ? errors : [], "status"];

        // The old column gives way, so that a program reading `rho` always gets the result, and never a stale error beside it.
        string[] kept = Rename(names, name => added.Concat(errors).Contains(name, StringComparer.OrdinalIgnoreCase), "_input");
        foreach (string name in kept.Concat(added))
        {
            _csv.Text(name);
        }

        _csv.EndRow();
    }

    public override void Write(CsvRow row, Corrected result, string status)
    {
        for (int i = 0; i < _width; i++)
        {
            _csv.Text(row[i]);
        }

        Parts(result.Rho.Real, result.Rho.Imaginary);
        if (_hasErrors)
        {
            Parts(result.RealError, result.ImaginaryError);
        }

        _csv.Text(status);
        _csv.EndRow();
    }

    private void Parts(double real, double imaginary)
    {
        _csv.Number(real);
        if (_complex)
        {
            _csv.Number(imaginary);
        }
    }
}
