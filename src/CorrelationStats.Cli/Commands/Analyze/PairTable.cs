using System.Numerics;
using CorrelationStats.Recordings;

namespace CorrelationStats.Cli;

/// <summary>Prints the correlation of each pair, a complex one in a row for each part.</summary>
internal static class PairTable
{
    public static void Write(Findings findings, TextWriter output)
    {
        if (findings.Report.Pairs.IsEmpty)
        {
            return;
        }

        var table = new Table("Pair", "Samples", "Mean product", "rho", "Error", "White-noise error", "Likelihood rho", "Unmatched frames");
        foreach (PairReport pair in findings.Report.Pairs)
        {
            Add(pair, pair.IsComplex ? " re" : "", isImaginary: false);
            if (pair.IsComplex)
            {
                Add(pair, " im", isImaginary: true);
            }
        }

        output.WriteLine();
        table.WriteTo(output);

        void Add(PairReport pair, string part, bool isImaginary)
        {
            table.Add(
                findings.Names.Of(pair) + part, Invariant($"{pair.Samples}"), Cell(pair.MeanProduct, 6), Cell(pair.Rho, 6), Cell(pair.Error, 3),
                Cell(pair.WhiteNoiseError, 3), Cell(pair.LikelihoodRho, 6), Invariant($"{pair.UnmatchedFrames}"));

            string Cell(Complex? value, int digits) => value is { } known ? Table.Number(isImaginary ? known.Imaginary : known.Real, digits) : "-";
        }
    }
}
