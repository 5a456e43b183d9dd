using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CorrelationStats;

/// <summary>The short series of a block of baselines, stored term by term so that each lane of a vector solves one baseline.</summary>
internal readonly ref struct WeakBlock
{
    /// <summary>The most baselines in a block; a whole number of vectors of any width.</summary>
    public const int Size = 64;

    /// <summary>The doubles of storage that a block needs.</summary>
    public const int Storage = Size * (Target + 1);

    // One column more than the table has holds the value that the series must reach.
    private const int Target = InputTable.MaxWidth;

    // Both leave ρ good to about 1e-13 of itself: the first directly, and the second as Newton's step squares it.
    private const double Truncation = 1e-13;
    private const double LastStep = 1e-7;

    private readonly InputTable _table;
    private readonly Span<double> _columns;

    public WeakBlock(InputTable table, Span<double> storage)
    {
        _table = table;
        _columns = storage[..Storage];
    }

    /// <summary>σ₁σ₂ for each baseline.</summary>
    public ReadOnlySpan<double> SigmaProducts => _columns.Slice(InputTable.Sigma * Size, Size);

    /// <summary>Takes up the next baselines, at most <see cref="Size"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<int> first, ReadOnlySpan<int> second)
    {
        // The table holds whole rows, so a row whose start is checked lies inside it; every width is a multiple of four.
        double[] rows = _table.Rows;
        int last = first.Length - 1, width = _table.Width;
        for (int at = 0; at <= last; at += 4)
        {
            int b = Math.Min(at + 1, last), c = Math.Min(at + 2, last), d = Math.Min(at + 3, last);
            ref double x0 = ref rows[first[at] * width], x1 = ref rows[first[b] * width], x2 = ref rows[first[c] * width], x3 = ref rows[first[d] * width];
            ref double y0 = ref rows[second[at] * width], y1 = ref rows[second[b] * width], y2 = ref rows[second[c] * width], y3 = ref rows[second[d] * width];
            ref double target = ref _columns[..Size][at];
            for (nuint column = 0; column < (nuint)width; column += 4)
            {
                StoreTransposed(
                    Vector256.LoadUnsafe(ref x0, column) * Vector256.LoadUnsafe(ref y0, column),
                    Vector256.LoadUnsafe(ref x1, column) * Vector256.LoadUnsafe(ref y1, column),
                    Vector256.LoadUnsafe(ref x2, column) * Vector256.LoadUnsafe(ref y2, column),
                    Vector256.LoadUnsafe(ref x3, column) * Vector256.LoadUnsafe(ref y3, column),
                    ref Unsafe.Add(ref target, column * Size));
            }
        }
    }

    /// <summary>ρ for each of the first <paramref name="count"/> means; NaN wherever the short series cannot vouch for it.</summary>
    /// <remarks>
    /// Both spans hold <see cref="Size"/> values, and may be the same. Every lane takes two of Newton's steps, so no result depends on
    /// its neighbours. Each step is a pass of its own, which lets the processor overlap the vectors.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(ReadOnlySpan<double> means, Span<double> rhos, int count, bool oddPart)
    {
        bool hasEven = !oddPart && _table.Width == InputTable.MaxWidth;
        ref double columns = ref _columns[0], results = ref rhos[..Size][0];
        for (int at = 0; at < count; at += Vector<double>.Count)
        {
            ref double lanes = ref Unsafe.Add(ref columns, at);
            Vector<double> mean = new(means[at..]);
            Vector<double> target = (oddPart ? mean : mean - Column(ref lanes, InputTable.Mean)) * Column(ref lanes, InputTable.Gain);
            target.StoreUnsafe(ref lanes, Target * Size);

            // The first guess is the start of the reverted series.
            Vector<double> bend = target * Column(ref lanes, InputTable.Odd) + (hasEven ? Column(ref lanes, InputTable.Even) : default);
            (target - target * target * bend).StoreUnsafe(ref results, (nuint)at);
        }

        for (int at = 0; at < count; at += Vector<double>.Count)
        {
            Vector<double> rho = Vector.LoadUnsafe(ref results, (nuint)at);
            (rho - NewtonStep(ref Unsafe.Add(ref columns, at), rho, hasEven)).StoreUnsafe(ref results, (nuint)at);
        }

        for (int at = 0; at < count; at += Vector<double>.Count)
        {
            ref double lanes = ref Unsafe.Add(ref columns, at);
            Vector<double> rho = Vector.LoadUnsafe(ref results, (nuint)at), step = NewtonStep(ref lanes, rho, hasEven);
            Vector<double> square = rho * rho, eighth = square * square * (square * square), size = Vector.Abs(rho);
            Vector<double> leftOut = Column(ref lanes, InputTable.Tail) * (hasEven ? size : square) * (eighth * eighth);
            Vector<long> good = Vector.LessThanOrEqual(leftOut, new Vector<double>(Truncation)) & Vector.LessThanOrEqual(Vector.Abs(step), LastStep * size);
            Vector.ConditionalSelect(good, rho - step, new Vector<double>(double.NaN)).StoreUnsafe(ref results, (nuint)at);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> NewtonStep(ref double lanes, Vector<double> rho, bool hasEven)
    {
        Vector<double> square = rho * rho, twice = square + square;
        (Vector<double> odd, Vector<double> oddSlope) = Series(ref lanes, InputTable.Odd, square);
        Vector<double> excess = MultiplyAdd(rho * square, odd, rho - Column(ref lanes, Target));
        Vector<double> slope = MultiplyAdd(square, MultiplyAdd(twice, oddSlope, 3 * odd), Vector<double>.One);
        if (hasEven)
        {
            (Vector<double> even, Vector<double> evenSlope) = Series(ref lanes, InputTable.Even, square);
            excess = MultiplyAdd(square, even, excess);
            slope = MultiplyAdd(rho, MultiplyAdd(twice, evenSlope, even + even), slope);
        }

        return excess / slope;
    }

    // The eight terms as a polynomial in u, and its derivative, by Estrin's scheme for its short chain of dependence.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<double> Value, Vector<double> Slope) Series(ref double lanes, int start, Vector<double> u)
    {
        Vector<double> c1 = Column(ref lanes, start + 1), c3 = Column(ref lanes, start + 3), c5 = Column(ref lanes, start + 5), c7 = Column(ref lanes, start + 7);
        Vector<double> p0 = MultiplyAdd(c1, u, Column(ref lanes, start)), p1 = MultiplyAdd(c3, u, Column(ref lanes, start + 2));
        Vector<double> p2 = MultiplyAdd(c5, u, Column(ref lanes, start + 4)), p3 = MultiplyAdd(c7, u, Column(ref lanes, start + 6));
        Vector<double> v = u * u, w = v * v, upper = MultiplyAdd(p3, v, p2);
        Vector<double> withinPairs = MultiplyAdd(MultiplyAdd(c7, v, c5), w, MultiplyAdd(c3, v, c1)), inV = MultiplyAdd(upper, v + v, MultiplyAdd(p3, w, p1));
        return (MultiplyAdd(upper, w, MultiplyAdd(p1, v, p0)), MultiplyAdd(u + u, inV, withinPairs));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> MultiplyAdd(Vector<double> a, Vector<double> b, Vector<double> c) => Vector.MultiplyAddEstimate(a, b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Column(ref double lanes, int column) => Vector.LoadUnsafe(ref lanes, (nuint)(column * Size));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreTransposed(Vector256<double> a, Vector256<double> b, Vector256<double> c, Vector256<double> d, ref double target)
    {
        if (Avx.IsSupported)
        {
            Vector256<double> abEven = Avx.UnpackLow(a, b), abOdd = Avx.UnpackHigh(a, b), cdEven = Avx.UnpackLow(c, d), cdOdd = Avx.UnpackHigh(c, d);
            Avx.Permute2x128(abEven, cdEven, 0x20).StoreUnsafe(ref target);
            Avx.Permute2x128(abOdd, cdOdd, 0x20).StoreUnsafe(ref target, Size);
            Avx.Permute2x128(abEven, cdEven, 0x31).StoreUnsafe(ref target, 2 * Size);
            Avx.Permute2x128(abOdd, cdOdd, 0x31).StoreUnsafe(ref target, 3 * Size);
            return;
        }

        for (int column = 0; column < 4; column++)
        {
            Vector256.Create(a[column], b[column], c[column], d[column]).StoreUnsafe(ref target, (nuint)(column * Size));
        }
    }
}
