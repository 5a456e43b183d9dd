using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static CorrelationStats.FourDoubles;

namespace CorrelationStats;

/// <summary>The inverse of Υ as short polynomials on an even grid of mean products, evaluated four at a time.</summary>
/// <remarks>
/// The position p of a mean is its distance from Υ(0), in cells. The nearest whole number picks a row of coefficients,
/// and what is left, from −½ to ½, is the polynomial's argument. The time goes in loading the rows, so they are short,
/// and all fit in the first-level cache. A cell that no polynomial fits, as next to a singular limit, gives NaN.
/// </remarks>
internal sealed class InverseGrid
{
    // The cells on each side of Υ(0). A cell's row is its number modulo twice this, so that ±Cells share one row. That
    // row is NaN, and takes everything out of range.
    private const int Cells = 256;
    private const int Rows = 2 * Cells;

    // Three pairs of an even and an odd coefficient.
    private const int RowLength = 6;

    // A tenth of the promised 1e-12, which grows where Υ is flatter than at zero. Below this ρ the promise is in
    // proportion to ρ.
    private const double Tolerance = 1e-13;
    private const double RelativeBelow = 0.1;

    // The farther limit lies just inside the cell of NaN, so that rounding cannot give a mean at that limit a
    // polynomial.
    private const double LimitPosition = Cells - 0.5 + 1e-7;

    // Adding this rounds a position to a whole number, and leaves that in the lowest bits.
    private const double RoundingOffset = 1.5 * (1L << 52);

    // Chebyshev's nodes on [−½, ½].
    private static readonly double[] s_nodes =
        [.. Enumerable.Range(0, RowLength).Select(i => -Math.Cos(Math.PI * (i + 0.5) / RowLength) / 2)];

    // For each node, the polynomial that is 1 there and 0 at the others.
    private static readonly double[][] s_basis = Array.ConvertAll(
        s_nodes, node => Polynomial.Interpolate(s_nodes, Array.ConvertAll(s_nodes, other => other == node ? 1.0 : 0)));

    private readonly double[] _rows = new double[Rows * RowLength];
    private readonly double _meanAtZero;
    private readonly double _cellsPerMean;
    private readonly double _cellsPerRhoAtZero;

    public InverseGrid(ExactInverse exact, InversePieces pieces)
    {
        _meanAtZero = exact.MeanAtZero;
        _cellsPerMean = LimitPosition / Math.Max(Math.Abs(exact.Signal(1)), Math.Abs(exact.Signal(-1)));
        _cellsPerRhoAtZero = _cellsPerMean * exact.SlopeAtZero;
        Row(Cells).Fill(double.NaN);
        for (int cell = 0; cell < Cells; cell++)
        {
            Fit(pieces, cell);
            if (cell > 0 && exact.IsOdd)
            {
                Mirror(cell);
            }
            else if (cell > 0)
            {
                Fit(pieces, -cell);
            }
        }

        // The cell about Υ(0) gives exactly 0 there, and is exactly odd if Υ is.
        for (int power = 0; power < (exact.IsOdd ? RowLength : 1); power += 2)
        {
            Row(0)[power] = 0;
        }
    }

    /// <summary>
    /// The ρ that gives one mean, with the same bits as it has in a vector; NaN where there is no polynomial.
    /// </summary>
    public double Invert(double mean)
    {
        (FourDoubles argument, FourDoubles index) = Locate(All(mean), All(_meanAtZero), All(_cellsPerMean));
        ref double row = ref _rows[index.FirstInteger / sizeof(double)];
        return Evaluate(argument, ref row, ref row, ref row, ref row).First;
    }

    /// <summary>The first pass: the argument and the row for <paramref name="scale"/> times each value.</summary>
    /// <remarks>
    /// In one pass, the chain from a value through its row to ρ is too long for the processor to overlap.
    /// </remarks>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void LocateAll(
        ReadOnlySpan<FourDoubles> values, double scale, Span<FourDoubles> arguments, Span<FourDoubles> indices)
    {
        FourDoubles factor = All(scale), meanAtZero = All(_meanAtZero), cellsPerMean = All(_cellsPerMean);
        arguments = arguments[..values.Length];
        indices = indices[..values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            (arguments[i], indices[i]) = Locate(values[i] * factor, meanAtZero, cellsPerMean);
        }
    }

    /// <summary>The second pass, from the vector <paramref name="start"/> on.</summary>
    /// <returns>
    /// The end, or the first vector in which some value has no polynomial. That vector's results replace its arguments
    /// and not its ρ, whose memory may still hold the values.
    /// </returns>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public int EvaluateUntilUnusual(
        Span<FourDoubles> arguments, ReadOnlySpan<FourDoubles> indices, Span<FourDoubles> rhos, int start)
    {
        // The indices are read as integers from memory, since moving them out of a vector register is slow.
        // Locate keeps every one inside the table, so the look-ups need no bounds checks.
        ref long index = ref Unsafe.As<FourDoubles, long>(ref MemoryMarshal.GetReference(indices[start..rhos.Length]));
        ref FourDoubles argument = ref MemoryMarshal.GetReference(arguments[..rhos.Length]);
        ref double rows = ref MemoryMarshal.GetArrayDataReference(_rows);
        int vector = start;
        for (; (uint)vector < (uint)rhos.Length; vector++)
        {
            FourDoubles rho = Evaluate(
                Unsafe.Add(ref argument, (uint)vector),
                ref Unsafe.AddByteOffset(ref rows, (nint)index),
                ref Unsafe.AddByteOffset(ref rows, (nint)Unsafe.Add(ref index, 1)),
                ref Unsafe.AddByteOffset(ref rows, (nint)Unsafe.Add(ref index, 2)),
                ref Unsafe.AddByteOffset(ref rows, (nint)Unsafe.Add(ref index, 3)));
            if (!AllWithinOne(rho))
            {
                Unsafe.Add(ref argument, (uint)vector) = rho;
                break;
            }

            rhos[vector] = rho;
            index = ref Unsafe.Add(ref index, Count);
        }

        return vector;
    }

    // The index is that of the row's first byte. For NaN the row may be any, since the argument is NaN too.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (FourDoubles Argument, FourDoubles Index) Locate(
        FourDoubles mean, FourDoubles meanAtZero, FourDoubles cellsPerMean)
    {
        FourDoubles position = (mean - meanAtZero) * cellsPerMean;
        FourDoubles rounded = Max(Min(position, All(Cells)), All(-Cells)) + All(RoundingOffset);
        FourDoubles row = rounded & AllIntegers(Rows - 1);

        // A row has 32 + 16 bytes.
        return (position - (rounded - All(RoundingOffset)), AddIntegers(row << 5, row << 4));
    }

    // Each lane has its own row: a, b, c and d. The polynomial is taken as even(x²) + x·odd(x²), because an even
    // coefficient and the next odd one lie side by side in a row, and can be loaded as a pair with no shuffle.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static FourDoubles Evaluate(FourDoubles x, ref double a, ref double b, ref double c, ref double d)
    {
        FourDoubles square = x * x;
        FourDoubles ac = HornerOfPairs(InterleaveEven(square, square), ref a, ref c);
        FourDoubles bd = HornerOfPairs(InterleaveOdd(square, square), ref b, ref d);
        return MultiplyAdd(InterleaveOdd(ac, bd), x, InterleaveEven(ac, bd));
    }

    // Horner's rule in x². The lanes hold even(x²) and odd(x²) of the first row, and then those of the second.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static FourDoubles HornerOfPairs(FourDoubles square, ref double first, ref double second)
    {
        FourDoubles sum = MultiplyAdd(LoadPairs(ref first, ref second, 4), square, LoadPairs(ref first, ref second, 2));
        return MultiplyAdd(sum, square, LoadPairs(ref first, ref second, 0));
    }

    private Span<double> Row(int cell) => _rows.AsSpan((cell & (Rows - 1)) * RowLength, RowLength);

    private void Fit(InversePieces pieces, int cell)
    {
        double RhoAt(double argument) => pieces.Invert(_meanAtZero + (cell + argument) / _cellsPerMean);

        // Differences from the centre keep the large coefficients of the basis from magnifying the rounding of ρ.
        Span<double> row = Row(cell);
        double atCentre = RhoAt(0);
        for (int node = 0; node < RowLength; node++)
        {
            double rise = RhoAt(s_nodes[node]) - atCentre;
            for (int power = 0; power < RowLength; power++)
            {
                row[power] += rise * s_basis[node][power];
            }
        }

        // Such a fit is furthest off at the centre and the ends. A cell that reaches past a limit has NaN at one of
        // them.
        row[0] += atCentre;
        double flatness = Math.Max(Math.Abs(row[1]) * _cellsPerRhoAtZero, 1);
        double allowed = Tolerance * flatness * Math.Min(1, (Math.Abs(atCentre) + Math.Abs(row[1])) / RelativeBelow);
        if (!(Math.Abs(row[0] - atCentre) <= allowed
            && Math.Abs(Polynomial.Horner(row, -0.5) - RhoAt(-0.5)) <= allowed
            && Math.Abs(Polynomial.Horner(row, 0.5) - RhoAt(0.5)) <= allowed))
        {
            row.Fill(double.NaN);
        }
    }

    private void Mirror(int cell)
    {
        Span<double> original = Row(cell), mirrored = Row(-cell);
        for (int power = 0; power < RowLength; power++)
        {
            mirrored[power] = power % 2 == 0 ? -original[power] : original[power];
        }
    }
}
