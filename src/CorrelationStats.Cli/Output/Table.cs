using System.Globalization;
using System.Numerics;

namespace CorrelationStats.Cli;

/// <summary>Plain aligned columns, which read the same on a terminal, in a log and in awk.</summary>
/// <remarks>The first column is flush left, and the others are flush right.</remarks>
internal sealed class Table(params string[] headings)
{
    private readonly List<string[]> _rows = [headings];

    /// <summary>A value to the given number of significant digits.</summary>
    public static string Number(double value, int digits = 10) => Format(value, Invariant($"g{digits}"));

    /// <summary>A complex value as <c>0.3+0.4i</c>; a real one has no imaginary part.</summary>
    public static string Number(Complex value)
    {
        if (value.Imaginary == 0)
        {
            return Number(value.Real);
        }

        string plus = value.Imaginary < 0 ? "" : "+";
        return $"{Number(value.Real)}{plus}{Number(value.Imaginary)}i";
    }

    /// <summary>A value to the given number of decimals.</summary>
    public static string Fixed(double value, int decimals) => Format(value, Invariant($"f{decimals}"));

    /// <summary>Like <see cref="Fixed"/>, for a value that may be unknown or infinite.</summary>
    /// <remarks>Rounding first keeps a tiny negative value from showing as -0.00.</remarks>
    public static string Rounded(double? value, int decimals) => value switch
    {
        null => "-",
        double.NegativeInfinity => "-inf",
        double.PositiveInfinity => "inf",
        _ => Fixed(Math.Round(value.Value, decimals), decimals),
    };

    /// <summary>A count with its noun: "1 sample", "2 samples".</summary>
    public static string Count(long count, string noun) => Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    public void Add(params string[] cells) => _rows.Add(cells);

    public void WriteTo(TextWriter writer)
    {
        int[] widths = [.. Enumerable.Range(0, headings.Length).Select(Width)];
        foreach (string[] row in _rows)
        {
            writer.WriteLine(string.Join("  ", row.Select(Pad)).TrimEnd());
        }

        int Width(int column) => _rows.Max(row => column < row.Length ? row[column].Length : 0);

        string Pad(string cell, int column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]);
    }

    // Adding zero turns -0 into 0.
    private static string Format(double value, string format) =>
        (value + 0.0).ToString(format, CultureInfo.InvariantCulture);
}
