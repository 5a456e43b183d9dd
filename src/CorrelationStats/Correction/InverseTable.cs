using System.Runtime.InteropServices;

namespace CorrelationStats;

/// <summary>The prepared inverse of the mean product Υ(ρ).</summary>
/// <remarks>
/// Nearly every value takes the <see cref="InverseGrid"/>. Those next to a singular limit take the
/// <see cref="InversePieces"/> that it was made from, some forty times slower, and the rest the
/// <see cref="ExactInverse"/>.
/// </remarks>
internal sealed class InverseTable
{
    // Vectors located in one pass. Their arguments and rows stay in the first-level cache until the second pass.
    private const int VectorsPerBlock = 32;

    private readonly InversePieces _pieces;
    private readonly InverseGrid _grid;

    public InverseTable(ExactInverse exact)
    {
        Exact = exact;
        _pieces = new(exact);
        _grid = new(exact, _pieces);

        // If the exact solver will be needed, have it make its longest series here, so that correcting allocates
        // nothing.
        if (!_pieces.IsComplete)
        {
            exact.Signal(exact.SeriesLimit);
        }
    }

    public ExactInverse Exact { get; }

    /// <summary>The ρ that gives one mean, with the same bits as it would have in a span.</summary>
    public double Invert(double mean) => Completed(_grid.Invert(mean), mean);

    /// <summary>
    /// The ρ for <paramref name="scale"/> times each value, whose relative precision is <paramref name="rounding"/>.
    /// </summary>
    public CorrectionSummary Invert(ReadOnlySpan<double> values, Span<double> rhos, double scale, double rounding)
    {
        CorrectionSummary summary = default;
        Span<FourDoubles> arguments = stackalloc FourDoubles[VectorsPerBlock];
        Span<FourDoubles> rows = stackalloc FourDoubles[VectorsPerBlock];
        Span<double> results = MemoryMarshal.Cast<FourDoubles, double>(arguments);
        while (!values.IsEmpty)
        {
            int count = Math.Min(VectorsPerBlock * FourDoubles.Count, values.Length);
            int inVectors = count - count % FourDoubles.Count;
            Span<FourDoubles> rhoVectors = MemoryMarshal.Cast<double, FourDoubles>(rhos[..count]);
            _grid.LocateAll(MemoryMarshal.Cast<double, FourDoubles>(values[..count]), scale, arguments, rows);
            for (int i = 0; i < count;)
            {
                i = FourDoubles.Count * _grid.EvaluateUntilUnusual(arguments, rows, rhoVectors, i / FourDoubles.Count);

                // The vector that stopped the loop, or the values after the last whole vector, go one by one.
                for (int end = Math.Min(i + FourDoubles.Count, count); i < end; i++)
                {
                    if (i < inVectors && Math.Abs(results[i]) < 1)
                    {
                        rhos[i] = results[i];
                        continue;
                    }

                    double mean = scale * values[i];
                    double rho = i < inVectors ? Completed(results[i], mean) : Invert(mean);
                    rhos[i] = rho;
                    summary = summary.Counting(rho, Math.Abs(rho) == 1 && Exact.IsPast(mean, rounding));
                }
            }

            values = values[count..];
            rhos = rhos[count..];
        }

        return summary;
    }

    // NaN, which means that there was no answer, fails these tests too.
    private double Completed(double fromGrid, double mean)
    {
        double rho = Math.Abs(fromGrid) <= 1 ? fromGrid : _pieces.Invert(mean);
        return Math.Abs(rho) <= 1 ? rho : Exact.Solve(mean);
    }
}
