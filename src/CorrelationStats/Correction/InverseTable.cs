using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static CorrelationStats.FourDoubles;

namespace CorrelationStats;

/// <summary>The inverse of the mean product Υ(ρ) as pieces of polynomials, evaluated four values at a time.</summary>
/// <remarks>
/// <para>
/// A mean product lies on one of four branches: above or below Υ(0), and nearer to Υ(0) or to the limit on that side.
/// On each branch ρ is a function of the distance v from the nearer end, which <see cref="InverseFit"/> fits piece by
/// piece.
/// </para>
/// <para>
/// The exponent and the leading mantissa bits of v number a cell: a short interval of v, and no cell of the quantizers.
/// Each cell names the row of its piece. So finding the piece takes no search and no jump that depends on the data.
/// A value with no piece goes to <see cref="ExactInverse"/>.
/// </para>
/// </remarks>
internal sealed class InverseTable
{
    // Vectors located in one pass. Their distances and cells stay in the first-level cache until the second pass.
    private const int VectorsPerBlock = 64;

    // A row holds the coefficients and then the piece's origin, the v at which it starts. The polynomial is in
    // x = v − origin. Row 0 is all NaN, and stands for "no piece".
    private const int RowLength = InverseFit.Degree + 2;

    private const int MantissaBits = 52;
    private const int CellShift = MantissaBits - InverseFit.SplitsPerOctave;

    // v spans Octaves − 1 octaves, from 2^−Octaves to ½. One more cell holds all that is smaller.
    private const int CellsPerBranch = ((InverseFit.Octaves - 1) << InverseFit.SplitsPerOctave) + 1;

    // A branch's number is the sum of those of these that apply to it.
    private const int NearLimit = 1, BelowZero = 2, Branches = 4;

    // One step below the smallest octave, so that cell 0 holds everything under it.
    private static readonly double s_smallestDistance = Math.BitDecrement(Math.ScaleB(1, -InverseFit.Octaves));
    private static readonly double s_largestDistance = Math.BitDecrement(0.5);
    private static readonly long s_firstCell = BitConverter.DoubleToInt64Bits(s_smallestDistance) >> CellShift;

    // For each cell, the index in _rows at which its row starts.
    private readonly int[] _rowOfCell = new int[Branches * CellsPerBranch];
    private readonly double[] _rows;
    private readonly double _meanAtZero;
    private readonly (double Limit, double InverseRange) _below, _above;

    public InverseTable(ExactInverse exact)
    {
        Exact = exact;
        _meanAtZero = exact.MeanAtZero;
        int signAbove = exact.Direction;
        _above = (exact.Limit(signAbove), 1 / exact.Signal(signAbove));
        _below = (exact.Limit(-signAbove), 1 / exact.Signal(-signAbove));

        List<double> rows = [.. Enumerable.Repeat(double.NaN, RowLength)];
        foreach (int branch in (ReadOnlySpan<int>)[0, NearLimit])
        {
            bool fromLimit = branch == NearLimit;
            List<InverseFit.Piece> above = new InverseFit(exact, signAbove, fromLimit).Pieces();
            AddBranch(rows, branch, above, factor: 1);
            if (exact.IsOdd)
            {
                AddBranch(rows, branch + BelowZero, above, factor: -1);
            }
            else
            {
                AddBranch(rows, branch + BelowZero, new InverseFit(exact, -signAbove, fromLimit).Pieces(), factor: 1);
            }
        }

        _rows = [.. rows];

        // If the exact solver will be needed, have it make its longest series here, so that correcting allocates
        // nothing.
        if (_rowOfCell.Contains(0))
        {
            exact.Signal(exact.SeriesLimit);
        }
    }

    public ExactInverse Exact { get; }

    /// <summary>The ρ that gives one mean, with the same bits as it would have in a span.</summary>
    public double Invert(double mean)
    {
        (FourDoubles distance, FourDoubles cell) = Locate(All(mean));
        ref double row = ref _rows[_rowOfCell[cell.FirstInteger]];
        double rho = Evaluate(distance, ref row, ref row, ref row, ref row).First;

        // NaN, which means that no piece gave an answer, fails this test too.
        return Math.Abs(rho) <= 1 ? rho : Exact.Solve(mean);
    }

    /// <summary>
    /// The ρ for <paramref name="scale"/> times each value, whose relative precision is <paramref name="rounding"/>.
    /// </summary>
    public CorrectionSummary Invert(ReadOnlySpan<double> values, Span<double> rhos, double scale, double rounding)
    {
        CorrectionSummary summary = default;
        Span<FourDoubles> distances = stackalloc FourDoubles[VectorsPerBlock];
        Span<FourDoubles> cells = stackalloc FourDoubles[VectorsPerBlock];
        while (!values.IsEmpty)
        {
            // Two passes: in one, the chain from a value through its row to ρ is too long for the processor to overlap.
            int count = Math.Min(VectorsPerBlock * Count, values.Length);
            Span<FourDoubles> rhoVectors = MemoryMarshal.Cast<double, FourDoubles>(rhos[..count]);
            LocateAll(MemoryMarshal.Cast<double, FourDoubles>(values[..count]), scale, distances, cells);
            for (int i = 0; i < count;)
            {
                i = Count * EvaluateUntilUnusual(distances, cells, rhoVectors, i / Count);

                // The vector that stopped the loop, or the values after the last whole vector, go one by one.
                for (int end = Math.Min(i + Count, count); i < end; i++)
                {
                    double mean = scale * values[i];
                    double rho = Invert(mean);
                    rhos[i] = rho;
                    summary = summary.Counting(rho, Math.Abs(rho) == 1 && Exact.IsPast(mean, rounding));
                }
            }

            values = values[count..];
            rhos = rhos[count..];
        }

        return summary;
    }

    private static int CellOf(double distance) =>
        (int)((BitConverter.DoubleToInt64Bits(Math.Max(distance, s_smallestDistance)) >> CellShift) - s_firstCell);

    // Each lane has its own row: a, b, c and d. The polynomial is taken as even(x²) + x·odd(x²), because an even
    // coefficient and the next odd one lie side by side in a row, and can be loaded as a pair with no shuffle.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static FourDoubles Evaluate(FourDoubles distance, ref double a, ref double b, ref double c, ref double d)
    {
        // A row's last pair is the coefficient of x¹⁰ and the origin.
        FourDoubles lastOfAC = LoadPairs(ref a, ref c, InverseFit.Degree);
        FourDoubles lastOfBD = LoadPairs(ref b, ref d, InverseFit.Degree);
        FourDoubles x = distance - InterleaveOdd(lastOfAC, lastOfBD);
        FourDoubles square = x * x;

        FourDoubles ac = HornerOfPairs(lastOfAC & EvenLanes, InterleaveEven(square, square), ref a, ref c);
        FourDoubles bd = HornerOfPairs(lastOfBD & EvenLanes, InterleaveOdd(square, square), ref b, ref d);
        return MultiplyAdd(InterleaveOdd(ac, bd), x, InterleaveEven(ac, bd));
    }

    // Horner's rule in x². The lanes hold even(x²) and odd(x²) of the first row, and then those of the second.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static FourDoubles HornerOfPairs(FourDoubles sum, FourDoubles square, ref double first, ref double second)
    {
        sum = MultiplyAdd(sum, square, LoadPairs(ref first, ref second, 8));
        sum = MultiplyAdd(sum, square, LoadPairs(ref first, ref second, 6));
        sum = MultiplyAdd(sum, square, LoadPairs(ref first, ref second, 4));
        sum = MultiplyAdd(sum, square, LoadPairs(ref first, ref second, 2));
        return MultiplyAdd(sum, square, LoadPairs(ref first, ref second, 0));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void LocateAll(
        ReadOnlySpan<FourDoubles> values, double scale, Span<FourDoubles> distances, Span<FourDoubles> cells)
    {
        for (int i = 0; i < values.Length; i++)
        {
            (distances[i], cells[i]) = Locate(values[i] * All(scale));
        }
    }

    // Returns the first vector from `start` on in which some value needs the exact solver, and leaves that one
    // unwritten. With no call in it, the loop keeps its constants in registers.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int EvaluateUntilUnusual(
        ReadOnlySpan<FourDoubles> distances, ReadOnlySpan<FourDoubles> cells, Span<FourDoubles> rhos, int start)
    {
        // The cells are read as integers from memory, since moving them out of a vector register is slow.
        // Locate keeps every cell inside the table, so the look-ups need no bounds checks.
        ref long cell = ref Unsafe.As<FourDoubles, long>(ref MemoryMarshal.GetReference(cells[start..rhos.Length]));
        ref FourDoubles distance = ref MemoryMarshal.GetReference(distances[..rhos.Length]);
        ref int rowOfCell = ref MemoryMarshal.GetArrayDataReference(_rowOfCell);
        ref double rows = ref MemoryMarshal.GetArrayDataReference(_rows);
        int vector = start;
        for (; (uint)vector < (uint)rhos.Length; vector++)
        {
            FourDoubles rho = Evaluate(
                Unsafe.Add(ref distance, (uint)vector),
                ref Unsafe.Add(ref rows, (uint)Unsafe.Add(ref rowOfCell, (nint)cell)),
                ref Unsafe.Add(ref rows, (uint)Unsafe.Add(ref rowOfCell, (nint)Unsafe.Add(ref cell, 1))),
                ref Unsafe.Add(ref rows, (uint)Unsafe.Add(ref rowOfCell, (nint)Unsafe.Add(ref cell, 2))),
                ref Unsafe.Add(ref rows, (uint)Unsafe.Add(ref rowOfCell, (nint)Unsafe.Add(ref cell, 3))));
            if (!AllWithinOne(rho))
            {
                break;
            }

            rhos[vector] = rho;
            cell = ref Unsafe.Add(ref cell, Count);
        }

        return vector;
    }

    // The distance v and the cell of each mean. For NaN, and at or past a limit, the distance is NaN.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (FourDoubles Distance, FourDoubles Cell) Locate(FourDoubles mean)
    {
        FourDoubles signal = mean - All(_meanAtZero);
        FourDoubles isBelow = LessThan(signal, default);
        FourDoubles inverseRange = Select(isBelow, All(_below.InverseRange), All(_above.InverseRange));
        FourDoubles limit = Select(isBelow, All(_below.Limit), All(_above.Limit));

        FourDoubles fromZero = signal * inverseRange;
        FourDoubles toLimit = (limit - mean) * inverseRange;
        FourDoubles isNearLimit = LessThan(toLimit, fromZero);
        FourDoubles distance = Select(isNearLimit, toLimit, fromZero);

        // Selecting, unlike the native maximum, removes NaN on every processor, so the cell is always inside the table.
        FourDoubles smallest = All(s_smallestDistance);
        FourDoubles clamped = Min(Select(LessThan(smallest, distance), distance, smallest), All(s_largestDistance));
        FourDoubles cell = AddIntegers(clamped >>> CellShift, AllIntegers(-s_firstCell));
        cell = AddIntegers(cell, isNearLimit & AllIntegers(NearLimit * CellsPerBranch));
        cell = AddIntegers(cell, isBelow & AllIntegers(BelowZero * CellsPerBranch));

        // A lane with all its bits set is a NaN.
        FourDoubles isInRange = LessThan(default, toLimit);
        return (distance | ~isInRange, cell);
    }

    // Appends a row for each piece, and points its cells to it. A factor of −1 mirrors a branch of an odd Υ.
    private void AddBranch(List<double> rows, int branch, List<InverseFit.Piece> pieces, int factor)
    {
        Span<int> rowOfCell = _rowOfCell.AsSpan(branch * CellsPerBranch);
        foreach ((double low, double high, double[] coefficients) in pieces)
        {
            rowOfCell[CellOf(low)..CellOf(high)].Fill(rows.Count);
            rows.AddRange(Array.ConvertAll(coefficients, coefficient => factor * coefficient));
            rows.Add(low);
        }
    }
}
