using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CorrelationStats;

/// <summary>The short series of a block of baselines, stored term by term so that each lane of a vector solves one baseline.</summary>
internal readonly ref struct WeakBlock
{
    /// <summary>The most baselines in a block; a whole number of vectors of any width.</summary>
    public const int Size = 64;

    /// <summary>The doubles of storage that a block needs.</summary>
    public const int Storage = Size * InputTable.MaxWidth;

    private const int MaxSteps = 5;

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
        InputTable table = _table;
        int last = first.Length - 1, width = table.Width;
        for (int at = 0; at <= last; at += 4)
        {
            int b = Math.Min(at + 1, last), c = Math.Min(at + 2, last), d = Math.Min(at + 3, last);
            ref double x0 = ref Start(table, first[at]), x1 = ref Start(table, first[b]), x2 = ref Start(table, first[c]), x3 = ref Start(table, first[d]);
            ref double y0 = ref Start(table, second[at]), y1 = ref Start(table, second[b]), y2 = ref Start(table, second[c]), y3 = ref Start(table, second[d]);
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
    /// <remarks>Both spans hold <see cref="Size"/> values. A lane stops when it has converged, so no result depends on its neighbours.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(ReadOnlySpan<double> means, Span<double> rhos, int count, bool oddPart)
    {
        bool hasEven = !oddPart && _table.Width == InputTable.MaxWidth;
        Vector<double> one = Vector<double>.One;
        for (int at = 0; at < count; at += Vector<double>.Count)
        {
            ref double lanes = ref _columns[..Size][at];
            Vector<double> mean = new(means[at..]);
            Vector<double> target = (oddPart ? mean : mean - Column(ref lanes, InputTable.Mean)) * Column(ref lanes, InputTable.Gain);

            // The reverted series to fifth order, after which one step is usually enough.
            Vector<double> third = Column(ref lanes, InputTable.Odd), square = target * target;
            Vector<double> rho = target - target * square * (third - square * (3 * third * third - Column(ref lanes, InputTable.Odd + 1)));
            rho -= hasEven ? square * Column(ref lanes, InputTable.Even) : default;
            Vector<long> moving = Vector<long>.AllBitsSet;
            for (int i = 0; i < MaxSteps && moving != Vector<long>.Zero; i++)
            {
                square = rho * rho;
                (Vector<double> odd, Vector<double> oddSlope) = Horner(ref lanes, InputTable.Odd, square);
                Vector<double> excess = Vector.MultiplyAddEstimate(rho * square, odd, rho - target), slope = one + square * (3 * odd + 2 * square * oddSlope);
                if (hasEven)
                {
                    (Vector<double> even, Vector<double> evenSlope) = Horner(ref lanes, InputTable.Even, square);
                    excess += square * even;
                    slope += 2 * rho * (even + square * evenSlope);
                }

                Vector<double> step = Vector.AsVectorDouble(moving) & (excess / slope);
                rho -= step;
                moving = Vector.GreaterThan(Vector.Abs(step), LastStep * Vector.Abs(rho));
            }

            square = rho * rho;
            Vector<double> eighth = square * square * (square * square);
            Vector<double> leftOut = Column(ref lanes, InputTable.Tail) * eighth * eighth * (hasEven ? Vector.Abs(rho) : square);
            Vector<long> good = Vector.AndNot(Vector.LessThanOrEqual(leftOut, new Vector<double>(Truncation)), moving);
            Vector.ConditionalSelect(good, rho, new Vector<double>(double.NaN)).CopyTo(rhos[at..]);
        }
    }

    // Row checks its bounds, and every width is a multiple of four.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double Start(InputTable table, int input) => ref MemoryMarshal.GetReference(table.Row(input));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Column(ref double lanes, int column) => Vector.LoadUnsafe(ref lanes, (nuint)(column * Size));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<double> Value, Vector<double> Slope) Horner(ref double lanes, int start, Vector<double> u)
    {
        Vector<double> value = Column(ref lanes, start + InputTable.Terms - 1), slope = default;
        for (int term = InputTable.Terms - 2; term >= 0; term--)
        {
            slope = Vector.MultiplyAddEstimate(slope, u, value);
            value = Vector.MultiplyAddEstimate(value, u, Column(ref lanes, start + term));
        }

        return (value, slope);
    }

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
