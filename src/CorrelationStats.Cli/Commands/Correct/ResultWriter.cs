using System.Numerics;

namespace CorrelationStats.Cli;

/// <summary>ρ and the errors of its two parts; NaN for what is not known.</summary>
internal readonly record struct RowResult(
    Complex Rho, double RealError = double.NaN, double ImaginaryError = double.NaN, bool IsSaturated = false)
{
    public static readonly RowResult None = new(Complex.NaN);
}

/// <summary>Prints each row as soon as it is corrected.</summary>
internal abstract class ResultWriter
{
    /// <summary>Columns that had to be given another name.</summary>
    public List<(string Old, string New)> Renamed { get; } = [];

    public abstract void Write(CsvRow row, RowResult result, string status);

    public virtual void Finish()
    {
    }

    /// <summary>
    /// The names, with a suffix on each that <paramref name="clashes"/> picks, so that it differs from all the others.
    /// </summary>
    protected string[] Rename(string[] names, Func<string, bool> clashes, string suffix)
    {
        var taken = new HashSet<string>(names, StringComparer.OrdinalIgnoreCase);
        var lastNumber = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        return [.. names.Select(name => clashes(name) ? Fresh(name) : name)];

        string Fresh(string name)
        {
            string fresh;
            do
            {
                int number = lastNumber.GetValueOrDefault(name) + 1;
                lastNumber[name] = number;
                fresh = number == 1 ? name + suffix : Invariant($"{name}{suffix}{number}");
            }
            while (!taken.Add(fresh));

            Renamed.Add((name, fresh));
            return fresh;
        }
    }
}
