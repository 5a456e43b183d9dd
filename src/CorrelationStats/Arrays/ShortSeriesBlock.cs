using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrelationStats;

/// <summary>
/// Corrects a block of weakly correlated baselines at once, one to a vector lane, from a short series for Υ.
/// </summary>
/// <remarks>
/// <para>
/// Each baseline solves ρ + b₂·ρ² + … + b₁₇·ρ¹⁷ = (r̂ − Υ(0))/Υ′(0) by Newton's method, where r̂ is its measured
/// mean product and Υ(ρ) the expected one. The right-hand side is called the target. The bₙ are the products of the
/// baseline's two rows of <see cref="InputTable"/>. This is Gwinn (2004), eq. 40, carried to a higher order. It reaches
/// about |ρ| = 0.2, which is where nearly all the baselines of a real array lie.
/// </para>
/// <para>
/// The block stores each column of those products for all its baselines together, so that a load fills a vector.
/// </para>
/// </remarks>
internal readonly ref struct ShortSeriesBlock
{
    /// <summary>
    /// The most baselines in a block: a whole number of vectors of any width, that fits the first-level cache.
    /// </summary>
    public const int Size = 64;

    /// <summary>The doubles of storage that a block needs.</summary>
    public const int Storage = Size * (TargetColumn + 1);

    // One column more than the table has holds the right-hand side.
    private const int TargetColumn = InputTable.MaxWidth;

    // A result is kept if, relative to ρ, the terms left out and the last of Newton's steps are within these. Both
    // leave ρ good to about 1e-13 of itself, since the error after a step is of the order of the step squared.
    private const double LargestTruncation = 1e-13;
    private const double LargestLastStep = 1e-7;

    private readonly InputTable _table;
    private readonly Span<double> _columns;

    public ShortSeriesBlock(InputTable table, Span<double> storage)
    {
        _table = table;
        _columns = storage[..Storage];
    }

    /// <summary>σ₁σ₂ for each baseline.</summary>
    public ReadOnlySpan<double> SigmaProducts => _columns.Slice(InputTable.SigmaColumn * Size, Size);

    /// <summary>
    /// Multiplies the rows of the next baselines, at most <see cref="Size"/> of them, and stores them by column.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<int> first, ReadOnlySpan<int> second)
    {
        // The table holds whole rows, so a row whose start is checked lies inside it. Every width is a multiple of
        // four.
        double[] rows = _table.Rows;
        int last = first.Length - 1, width = _table.Width;
        for (int a = 0; a <= last; a += FourDoubles.Count)
        {
            // Four baselines, a to d. Past the end, the last one is repeated.
            int b = Math.Min(a + 1, last), c = Math.Min(a + 2, last), d = Math.Min(a + 3, last);
            ref double xa = ref rows[first[a] * width], ya = ref rows[second[a] * width];
            ref double xb = ref rows[first[b] * width], yb = ref rows[second[b] * width];
            ref double xc = ref rows[first[c] * width], yc = ref rows[second[c] * width];
            ref double xd = ref rows[first[d] * width], yd = ref rows[second[d] * width];
            ref double destination = ref _columns[..Size][a];
            for (nuint column = 0; column < (nuint)width; column += FourDoubles.Count)
            {
                FourDoubles.StoreTransposed(
                    FourDoubles.Load(ref xa, column) * FourDoubles.Load(ref ya, column),
                    FourDoubles.Load(ref xb, column) * FourDoubles.Load(ref yb, column),
                    FourDoubles.Load(ref xc, column) * FourDoubles.Load(ref yc, column),
                    FourDoubles.Load(ref xd, column) * FourDoubles.Load(ref yd, column),
                    ref Unsafe.Add(ref destination, column * Size),
                    stride: Size);
            }
        }
    }

    /// <summary>
    /// ρ for each of the first <paramref name="count"/> means; NaN wherever the short series is not accurate.
    /// </summary>
    /// <remarks>
    /// Both spans hold <see cref="Size"/> values, and may be the same. Every lane takes two of Newton's steps, so no
    /// result depends on its neighbours. Each step is a pass of its own, which lets the processor overlap the vectors.
    /// Set <paramref name="oddPart"/> for the imaginary part of a complex correlation, whose mean has only the odd
    /// powers of ρ.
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
            Vector<double> signal = oddPart ? mean : mean - Column(ref lanes, InputTable.MeanColumn);
            Vector<double> target = signal * Column(ref lanes, InputTable.InverseSlopeColumn);
            target.StoreUnsafe(ref lanes, TargetColumn * Size);

            // The first guess puts the target t for ρ in the next two terms: ρ ≈ t − t²·(b₂ + b₃·t).
            Vector<double> b2 = hasEven ? Column(ref lanes, InputTable.EvenColumns) : default;
            Vector<double> bend = target * Column(ref lanes, InputTable.OddColumns) + b2;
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
            Vector<double> rho = Vector.LoadUnsafe(ref results, (nuint)at);
            Vector<double> step = NewtonStep(ref lanes, rho, hasEven);

            // Relative to ρ, the first term left out has the power 17, or 18 if the series has only odd terms.
            // That power of |ρ| times the tail column bounds all the terms left out.
            Vector<double> magnitude = Vector.Abs(rho), square = rho * rho;
            Vector<double> eighth = square * square * (square * square);
            Vector<double> leftOut =
                Column(ref lanes, InputTable.TailColumn) * (hasEven ? magnitude : square) * (eighth * eighth);
            Vector<long> isAccurate = Vector.LessThanOrEqual(leftOut, new Vector<double>(LargestTruncation))
                & Vector.LessThanOrEqual(Vector.Abs(step), LargestLastStep * magnitude);
            Vector<double> result = Vector.ConditionalSelect(isAccurate, rho - step, new Vector<double>(double.NaN));
            result.StoreUnsafe(ref results, (nuint)at);
        }
    }

    // f/f′ for f(ρ) = ρ + ρ³·odd(ρ²) + ρ²·even(ρ²) − target.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> NewtonStep(ref double lanes, Vector<double> rho, bool hasEven)
    {
        Vector<double> square = rho * rho, twiceSquare = square + square;
        (Vector<double> odd, Vector<double> oddSlope) = EightTerms(ref lanes, InputTable.OddColumns, square);
        Vector<double> excess = MultiplyAdd(rho * square, odd, rho - Column(ref lanes, TargetColumn));
        Vector<double> slope = MultiplyAdd(square, MultiplyAdd(twiceSquare, oddSlope, 3 * odd), Vector<double>.One);
        if (hasEven)
        {
            (Vector<double> even, Vector<double> evenSlope) = EightTerms(ref lanes, InputTable.EvenColumns, square);
            excess = MultiplyAdd(square, even, excess);
            slope = MultiplyAdd(rho, MultiplyAdd(twiceSquare, evenSlope, even + even), slope);
        }

        return excess / slope;
    }

    // c₀ + c₁·u + … + c₇·u⁷ and its derivative. Estrin's scheme is used for its short chain of dependence: it forms the
    // pairs pₖ = c₂ₖ + c₂ₖ₊₁·u, and then the cubic p₀ + p₁·v + p₂·v² + p₃·v³ in v = u².
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<double> Value, Vector<double> Slope) EightTerms(
        ref double lanes, int first, Vector<double> u)
    {
        Vector<double> c1 = Column(ref lanes, first + 1), c3 = Column(ref lanes, first + 3);
        Vector<double> c5 = Column(ref lanes, first + 5), c7 = Column(ref lanes, first + 7);
        Vector<double> p0 = MultiplyAdd(c1, u, Column(ref lanes, first));
        Vector<double> p1 = MultiplyAdd(c3, u, Column(ref lanes, first + 2));
        Vector<double> p2 = MultiplyAdd(c5, u, Column(ref lanes, first + 4));
        Vector<double> p3 = MultiplyAdd(c7, u, Column(ref lanes, first + 6));
        Vector<double> v = u * u, vSquared = v * v;
        Vector<double> upperHalf = MultiplyAdd(p3, v, p2);
        Vector<double> value = MultiplyAdd(upperHalf, vSquared, MultiplyAdd(p1, v, p0));

        // By the chain rule, u acts through each pair and through v.
        Vector<double> slopeThroughPairs = MultiplyAdd(MultiplyAdd(c7, v, c5), vSquared, MultiplyAdd(c3, v, c1));
        Vector<double> slopeInV = MultiplyAdd(upperHalf, v + v, MultiplyAdd(p3, vSquared, p1));
        return (value, MultiplyAdd(u + u, slopeInV, slopeThroughPairs));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> MultiplyAdd(Vector<double> a, Vector<double> b, Vector<double> c) =>
        Vector.MultiplyAddEstimate(a, b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Column(ref double lanes, int column) =>
        Vector.LoadUnsafe(ref lanes, (nuint)(column * Size));
}
