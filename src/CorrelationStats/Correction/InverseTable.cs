using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CorrelationStats;

/// <summary>The inverse of a <see cref="ExactInverse"/> as pieces of polynomials, evaluated four values at a time.</summary>
/// <remarks>
/// There are four branches: either sign of ρ, measured from ρ = 0 or from the limit. The exponent and leading bits of the
/// distance v number a cell, and each cell names its piece, so there is no search and no branch on the data.
/// </remarks>
internal sealed class InverseTable
{
    private const int Lanes = 4, Block = 64;

    // A row holds the coefficients and then the origin. Row 0 is NaN, which sends a value to the exact solver.
    private const int Row = InverseFit.Degree + 2;
    private const int CellShift = 52 - InverseFit.Splits;
    private const int CellsPerBranch = ((InverseFit.Octaves - 1) << InverseFit.Splits) + 1;

    // One step below the smallest octave, so that cell 0 holds everything under it.
    private static readonly double s_smallest = Math.BitDecrement(Math.ScaleB(1, -InverseFit.Octaves));
    private static readonly double s_largest = Math.BitDecrement(0.5);
    private static readonly long s_firstCell = BitConverter.DoubleToInt64Bits(s_smallest) >> CellShift;

    private readonly int[] _rowOfCell = new int[4 * CellsPerBranch];
    private readonly double[] _rows;
    private readonly double _zero;
    private readonly (double Limit, double PerRange) _below, _above;

    public InverseTable(ExactInverse response)
    {
        (ExactInverse, _zero) = (response, response.Zero);
        _below = (response.Limit(-response.Direction), 1 / response.Signal(-response.Direction));
        _above = (response.Limit(response.Direction), 1 / response.Signal(response.Direction));
        List<double> rows = [.. Enumerable.Repeat(double.NaN, Row)];
        for (int end = 0; end < 2; end++)
        {
            List<InverseFit.Piece> above = new InverseFit(response, response.Direction, end == 1).Pieces();
            Add(rows, end, above, 1);
            Add(rows, 2 + end, response.IsOdd ? above : new InverseFit(response, -response.Direction, end == 1).Pieces(), response.IsOdd ? -1 : 1);
        }

        _rows = [.. rows];

        // The exact solver answers where no piece does. Its longest series is made now, so that correcting allocates nothing.
        if (_rowOfCell.Contains(0))
        {
            response.Signal(response.SeriesLimit);
        }
    }

    public ExactInverse ExactInverse { get; }

    public double Invert(double mean)
    {
        (Vector256<double> v, Vector256<long> cell) = Locate(Vector256.Create(mean));
        ref double row = ref _rows[_rowOfCell[cell[0]]];
        double rho = Evaluate(v, ref row, ref row, ref row, ref row)[0];
        return Math.Abs(rho) <= 1 ? rho : ExactInverse.Solve(mean);
    }

    /// <summary>Inverts <paramref name="scale"/> times each value; <paramref name="rounding"/> is their relative precision.</summary>
    public CorrectionSummary Invert(ReadOnlySpan<double> values, Span<double> rhos, double scale, double rounding)
    {
        int notANumber = 0, saturated = 0;
        Span<Vector256<double>> distances = stackalloc Vector256<double>[Block];
        Span<Vector256<long>> cells = stackalloc Vector256<long>[Block];
        for (int count; (count = Math.Min(Block * Lanes, values.Length)) > 0; values = values[count..], rhos = rhos[count..])
        {
            // Two passes, because in one the chain from a value through its row to ρ is too long for the processor to overlap.
            LocateAll(MemoryMarshal.Cast<double, Vector256<double>>(values[..count]), scale, distances, cells);
            for (int i = 0; i < count;)
            {
                i = Lanes * EvaluateOrdinary(distances, cells, MemoryMarshal.Cast<double, Vector256<double>>(rhos[..count]), i / Lanes);
                for (int end = Math.Min(i + Lanes, count); i < end; i++)
                {
                    double mean = scale * values[i], rho = rhos[i] = Invert(mean);
                    notANumber += double.IsNaN(rho) ? 1 : 0;
                    saturated += Math.Abs(rho) == 1 && ExactInverse.IsPast(mean, rounding) ? 1 : 0;
                }
            }
        }

        return new(notANumber, saturated);
    }

    private static int CellOf(double v) => (int)((BitConverter.DoubleToInt64Bits(Math.Max(v, s_smallest)) >> CellShift) - s_firstCell);

    // Two neighbouring entries of each of two rows. Loading them so is quicker than a gather.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Pairs(ref double first, ref double second, nuint at) =>
        Vector256.Create(Vector128.LoadUnsafe(ref first, at), Vector128.LoadUnsafe(ref second, at));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector256<double> Evens, Vector256<double> Odds) Interleave(Vector256<double> ac, Vector256<double> bd) => Avx.IsSupported
        ? (Avx.UnpackLow(ac, bd), Avx.UnpackHigh(ac, bd))
        : (Vector256.Create(ac[0], bd[0], ac[2], bd[2]), Vector256.Create(ac[1], bd[1], ac[3], bd[3]));

    // The even and the odd powers of two rows, each a polynomial in x², side by side as they lie in memory.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Horner(Vector256<double> sum, Vector256<double> square, ref double first, ref double second)
    {
        sum = Vector256.MultiplyAddEstimate(sum, square, Pairs(ref first, ref second, 8));
        sum = Vector256.MultiplyAddEstimate(sum, square, Pairs(ref first, ref second, 6));
        sum = Vector256.MultiplyAddEstimate(sum, square, Pairs(ref first, ref second, 4));
        sum = Vector256.MultiplyAddEstimate(sum, square, Pairs(ref first, ref second, 2));
        return Vector256.MultiplyAddEstimate(sum, square, Pairs(ref first, ref second, 0));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Evaluate(Vector256<double> v, ref double a, ref double b, ref double c, ref double d)
    {
        Vector256<double> ac = Pairs(ref a, ref c, 10), bd = Pairs(ref b, ref d, 10), x = v - Interleave(ac, bd).Odds;
        (Vector256<double> acSquare, Vector256<double> bdSquare) = Interleave(x * x, x * x);

        // The origin lies where the coefficient of x¹¹ would.
        Vector256<double> evenLanes = Vector256.Create(-1, 0, -1, 0L).AsDouble();
        (Vector256<double> even, Vector256<double> odd) = Interleave(Horner(ac & evenLanes, acSquare, ref a, ref c), Horner(bd & evenLanes, bdSquare, ref b, ref d));
        return Vector256.MultiplyAddEstimate(odd, x, even);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void LocateAll(ReadOnlySpan<Vector256<double>> values, double scale, Span<Vector256<double>> distances, Span<Vector256<long>> cells)
    {
        for (int i = 0; i < values.Length; i++)
        {
            (distances[i], cells[i]) = Locate(values[i] * scale);
        }
    }

    // Stops at the first four values that are not all ordinary. With no call in it, this loop keeps its constants in registers.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int EvaluateOrdinary(ReadOnlySpan<Vector256<double>> distances, ReadOnlySpan<Vector256<long>> cells, Span<Vector256<double>> rhos, int start)
    {
        // The cells are read as integers from memory, since moving them out of a vector register is slow.
        ref long cell = ref Unsafe.As<Vector256<long>, long>(ref MemoryMarshal.GetReference(cells[start..rhos.Length]));
        ref Vector256<double> distance = ref MemoryMarshal.GetReference(distances[..rhos.Length]);
        ref int rowOf = ref MemoryMarshal.GetArrayDataReference(_rowOfCell);
        ref double rows = ref MemoryMarshal.GetArrayDataReference(_rows);
        for (; (uint)start < (uint)rhos.Length; start++, cell = ref Unsafe.Add(ref cell, Lanes))
        {
            Vector256<double> rho = Evaluate(
                Unsafe.Add(ref distance, (uint)start),
                ref Unsafe.Add(ref rows, (uint)Unsafe.Add(ref rowOf, (nint)cell)),
                ref Unsafe.Add(ref rows, (uint)Unsafe.Add(ref rowOf, (nint)Unsafe.Add(ref cell, 1))),
                ref Unsafe.Add(ref rows, (uint)Unsafe.Add(ref rowOf, (nint)Unsafe.Add(ref cell, 2))),
                ref Unsafe.Add(ref rows, (uint)Unsafe.Add(ref rowOf, (nint)Unsafe.Add(ref cell, 3))));
            if (!Vector256.LessThanOrEqualAll(Vector256.Abs(rho), Vector256<double>.One))
            {
                break;
            }

            rhos[start] = rho;
        }

        return start;
    }

    // The distance is NaN, so that the exact solver answers, for NaN and at or past a limit.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Vector256<double> Distance, Vector256<long> Cell) Locate(Vector256<double> mean)
    {
        Vector256<double> signal = mean - Vector256.Create(_zero), isBelow = Vector256.LessThan(signal, Vector256<double>.Zero);
        Vector256<double> perRange = Vector256.ConditionalSelect(isBelow, Vector256.Create(_below.PerRange), Vector256.Create(_above.PerRange));
        Vector256<double> limit = Vector256.ConditionalSelect(isBelow, Vector256.Create(_below.Limit), Vector256.Create(_above.Limit));
        Vector256<double> fromZero = signal * perRange, toLimit = (limit - mean) * perRange, isNearLimit = Vector256.LessThan(toLimit, fromZero);
        Vector256<double> v = Vector256.ConditionalSelect(isNearLimit, toLimit, fromZero);

        // Selecting, unlike the native maximum, removes NaN on every processor, so the cell is always inside the table.
        Vector256<double> clamped = Vector256.ConditionalSelect(Vector256.GreaterThan(v, Vector256.Create(s_smallest)), v, Vector256.Create(s_smallest));
        Vector256<long> cell = (Vector256.MinNative(clamped, Vector256.Create(s_largest)).AsInt64() >>> CellShift) - Vector256.Create(s_firstCell)
            + (isNearLimit.AsInt64() & Vector256.Create((long)CellsPerBranch)) + (isBelow.AsInt64() & Vector256.Create(2L * CellsPerBranch));

        // All bits set is a NaN.
        return (v | ~Vector256.GreaterThan(toLimit, Vector256<double>.Zero), cell);
    }

    private void Add(List<double> rows, int branch, List<InverseFit.Piece> pieces, int sign)
    {
        foreach ((double low, double high, double[] coefficients) in pieces)
        {
            _rowOfCell.AsSpan(branch * CellsPerBranch)[CellOf(low)..CellOf(high)].Fill(rows.Count);
            rows.AddRange(Array.ConvertAll(coefficients, coefficient => sign * coefficient));
            rows.Add(low);
        }
    }
}
