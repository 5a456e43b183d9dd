namespace CorrelationStats.Cli;

/// <summary>Checks that the rows of a spectra file lie at the frequencies that its samples call for.</summary>
/// <remarks>
/// L channels of real samples lie at k/2L for k from 0 to L. Those of complex samples lie at (k − ⌊L/2⌋)/L for k from 0
/// to L − 1.
/// </remarks>
internal static class FrequencyLayout
{
    // A frequency that was rounded for printing may be off by this share of the spacing. A missing row shifts its
    // neighbours by a quarter or more.
    private const double Tolerance = 0.1;

    public static void Check(SpectraTable table, bool real, Host host)
    {
        SpectraRow[] rows = table.Rows;
        int fewest = real ? 2 : 1;
        int most = real ? SpectraReader.MaxChannels + 1 : SpectraReader.MaxChannels;
        if (rows.Length < fewest || rows.Length > most)
        {
            throw table.Error(Invariant($"the spectra of {Kind(real)} samples have {fewest} to {most} rows, ")
                + Invariant($"but these have {rows.Length}."));
        }

        if (rows is not [{ Frequency: { } first }, .., { Frequency: { } last }] || Fits(rows, real))
        {
            return;
        }

        if (Fits(rows, !real))
        {
            throw table.Error(Invariant($"the frequencies run from {first} to {last}, as those of {Kind(!real)} ")
                + $"samples do. {(real ? "Leave out" : "Give")} --real.");
        }

        CheckSpacing(table, first, last);
        string expected = Invariant(
            $"from {Frequency(0, rows.Length, real):g6} to {Frequency(rows.Length - 1, rows.Length, real):g6}");
        if (Math.Max(Math.Abs(first), Math.Abs(last)) <= 1)
        {
            throw table.Error(Invariant($"the frequencies run from {first} to {last}, but {rows.Length} rows of ")
                + $"{Kind(real)} samples must run {expected} cycles a sample.");
        }

        host.Tell($"warning: {table.Name}: the frequencies are not in cycles a sample. "
            + $"The rows are taken to run {expected}, the whole band of {Kind(real)} samples.");
    }

    /// <summary>The frequency of a row, in cycles a sample.</summary>
    public static double Frequency(int row, int rows, bool real) =>
        real ? row / (2.0 * (rows - 1)) : (double)(row - (rows / 2)) / rows;

    private static string Kind(bool real) => real ? "real" : "complex";

    private static bool Fits(SpectraRow[] rows, bool real)
    {
        double spacing = Frequency(1, rows.Length, real) - Frequency(0, rows.Length, real);
        return Enumerable.Range(0, rows.Length)
            .All(k => Math.Abs(rows[k].Frequency!.Value - Frequency(k, rows.Length, real)) <= Tolerance * spacing);
    }

    private static void CheckSpacing(SpectraTable table, double first, double last)
    {
        SpectraRow[] rows = table.Rows;
        double spacing = (last - first) / (rows.Length - 1);
        (int index, SpectraRow worst) = rows.Index().MaxBy(row => Offset(row.Index));
        if (spacing <= 0 || Offset(index) > Tolerance * spacing)
        {
            throw table.Error("the frequencies must rise in even steps, "
                + Invariant($"but do not at {worst.Frequency}, on line {worst.Line}."));
        }

        double Offset(int row) => Math.Abs(rows[row].Frequency!.Value - (first + (row * spacing)));
    }
}
