using System.Globalization;
using System.Numerics;

namespace CorrelationStats.Cli;

/// <summary>Plain aligned columns, which read the same on a terminal, in a log and in awk. The first is flush left, the rest right.</summary>
internal sealed class Table(params string[] headings)
{
    private readonly List<string[]> _rows = [headings];

    /// <summary>A value to the given number of significant digits.</summary>
    public static string Number(double value, int digits = 10) => Format(value, Invariant($"g{digits}"));

    /// <summary>A complex value as <c>0.3+0.4i</c>; a real one has no imaginary part.</summary>
    public static string Number(Complex value) =>
        Number(value.Real) + (value.Imaginary == 0 ? "" : $"{(value.Imaginary < 0 ? "" : "+")}{Number(value.Imaginary)}i");

    /// <summary>A value to the given number of decimals.</summary>
    public static string Fixed(double value, int decimals) => Format(value, Invariant($"f{decimals}"));

    /// <summary>A count with its noun: "1 sample", "2 samples".</summary>
    public static string Count(long count, string noun) => Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    public void Add(params string[] cells) => _rows.Add(cells);

    public void WriteTo(TextWriter writer)
    {
        int[] widths = [.. headings.Select((_, column) => _rows.Max(row => column < row.Length ? row[column].Length : 0))];
        foreach (string[] row in _rows)
        {
            writer.WriteLine(string.Join("  ", row.Select((cell, i) => i == 0 ? cell.PadRight(widths[i]) : cell.PadLeft(widths[i]))).TrimEnd());
        }
    }

    // Adding zero turns -0 into 0.
    private static string Format(double value, string format) => (value + 0.0).ToString(format, CultureInfo.InvariantCulture);
}
