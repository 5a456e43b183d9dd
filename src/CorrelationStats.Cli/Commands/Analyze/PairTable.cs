using System.Numerics;
using CorrelationStats.Recordings;

namespace CorrelationStats.Cli;

/// <summary>Prints the correlation of each pair. A complex pair has one row for each part.</summary>
internal static class PairTable
{
    // Significant digits; the JSON has them all.
    private const int ValueDigits = 6;
    private const int ErrorDigits = 3;

    public static void Write(Findings findings, TextWriter output)
    {
        if (findings.Report.Pairs.IsEmpty)
        {
            return;
        }

        var table = new Table(
            "Pair",
            "Samples",
            "Mean product",
            "rho",
            "Error",
            "White-noise error",
            "Likelihood rho",
            "Unmatched frames");
        foreach (PairReport pair in findings.Report.Pairs)
        {
            string name = findings.Names.Of(pair);
            if (pair.IsComplex)
            {
                table.Add(Row($"{name} re", pair, value => value.Real));
                table.Add(Row($"{name} im", pair, value => value.Imaginary));
            }
            else
            {
                table.Add(Row(name, pair, value => value.Real));
            }
        }

        output.WriteLine();
        table.WriteTo(output);
    }

    private static string[] Row(string name, PairReport pair, Func<Complex, double> part)
    {
        return
        [
            name,
            Invariant($"{pair.Samples}"),
            Cell(pair.MeanProduct, ValueDigits),
            Cell(pair.Rho, ValueDigits),
            Cell(pair.Error, ErrorDigits),
            Cell(pair.WhiteNoiseError, ErrorDigits),
            Cell(pair.LikelihoodRho, ValueDigits),
            Invariant($"{pair.UnmatchedFrames}"),
        ];

        string Cell(Complex? value, int digits) => value is { } known ? Table.Number(part(known), digits) : "-";
    }
}
