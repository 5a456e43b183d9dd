using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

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
/// The columns start on cache lines, so that no vector straddles two.
/// </para>
/// </remarks>
internal readonly ref struct ShortSeriesBlock
{
    /// <summary>
    /// The most baselines in a block: a whole number of vectors of any width, that fits the first-level cache.
    /// </summary>
    public const int Size = 64;

    /// <summary>The doubles of storage that a block needs.</summary>
    public const int Storage = Size * (GuessColumn + 1) + AlignedBuffer.SpareDoubles;

    // Two columns more than the table has hold the right-hand side and the latest guess at ρ.
    private const int TargetColumn = InputTable.MaxWidth;
    private const int GuessColumn = TargetColumn + 1;

    // A result is kept if, relative to ρ, the terms left out and the last of Newton's steps are within these. Both
    // leave ρ good to about 1e-13 of itself, since the error after a step is of the order of the step squared.
    private const double LargestTruncation = 1e-13;
    private const double LargestLastStep = 1e-7;

    private readonly InputTable _table;
    private readonly Span<double> _columns;

    public ShortSeriesBlock(InputTable table, Span<double> storage)
    {
        _table = table;
        _columns = AlignedBuffer.Align(storage[..Storage]);
    }

    /// <summary>σ₁σ₂ for each baseline.</summary>
    public ReadOnlySpan<double> SigmaProducts => _columns.Slice(InputTable.SigmaColumn * Size, Size);

    /// <summary>
    /// Multiplies the rows of the next baselines, at most <see cref="Size"/> of them, and stores them by column.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<int> first, ReadOnlySpan<int> second)
    {
        double[] rows = _table.Rows;
        int width = _table.Width, at = 0;
        ref double columns = ref _columns[0];
        ArgumentOutOfRangeException.ThrowIfGreaterThan(first.Length, Size);
        for (; at <= first.Length - FourDoubles.Count; at += FourDoubles.Count)
        {
            ReadOnlySpan<int> x = first.Slice(at, FourDoubles.Count), y = second.Slice(at, FourDoubles.Count);
            LoadFour(rows, width, x, y, ref Unsafe.Add(ref columns, at));
        }

        if (at < first.Length)
        {
            LoadRest(first[at..], second[at..], ref Unsafe.Add(ref columns, at));
        }
    }

    /// <summary>
    /// ρ for each of the first <paramref name="count"/> means; NaN wherever the short series is not accurate.
    /// </summary>
    /// <remarks>
    /// Both spans hold <see cref="Size"/> values, and may be the same. No result depends on its neighbours. The guess
    /// and each step are passes of their own, which lets the processor overlap the vectors. Set
    /// <paramref name="oddPart"/> for the imaginary part of a complex correlation, whose mean has only the odd powers
    /// of ρ.
    /// </remarks>
    public void Solve(ReadOnlySpan<double> means, Span<double> rhos, int count, bool oddPart)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Size);
        bool hasEven = !oddPart && _table.Width == InputTable.MaxWidth;
        Guess(means[..Size], count, oddPart, hasEven);
        if (!TryFinish(rhos[..Size], count, hasEven))
        {
            // What has not converged after a second step stays NaN.
            TryFinish(rhos[..Size], count, hasEven);
        }
    }

    // Four baselines, a to d. The table holds whole rows, so a row whose start is checked lies inside it. Every width
    // is a multiple of four.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void LoadFour(double[] rows, int width, ReadOnlySpan<int> x, ReadOnlySpan<int> y, ref double lanes)
    {
        ref double xa = ref rows[x[0] * width], ya = ref rows[y[0] * width];
        ref double xb = ref rows[x[1] * width], yb = ref rows[y[1] * width];
        ref double xc = ref rows[x[2] * width], yc = ref rows[y[2] * width];
        ref double xd = ref rows[x[3] * width], yd = ref rows[y[3] * width];
        for (nint column = width - FourDoubles.Count; column >= 0; column -= FourDoubles.Count)
        {
            FourDoubles.StoreTransposed(
                FourDoubles.Load(ref xa, (nuint)column) * FourDoubles.Load(ref ya, (nuint)column),
                FourDoubles.Load(ref xb, (nuint)column) * FourDoubles.Load(ref yb, (nuint)column),
                FourDoubles.Load(ref xc, (nuint)column) * FourDoubles.Load(ref yc, (nuint)column),
                FourDoubles.Load(ref xd, (nuint)column) * FourDoubles.Load(ref yd, (nuint)column),
                ref Unsafe.Add(ref lanes, column * Size),
                stride: Size);
        }
    }

    // One to three baselines, with the last repeated to make four.
    private void LoadRest(ReadOnlySpan<int> x, ReadOnlySpan<int> y, ref double lanes)
    {
        int middle = x.Length / 2;
        LoadFour(
            _table.Rows, _table.Width, [x[0], x[middle], x[^1], x[^1]], [y[0], y[middle], y[^1], y[^1]], ref lanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Guess(ReadOnlySpan<double> means, int count, bool oddPart, bool hasEven)
    {
        ref double columns = ref _columns[0], values = ref MemoryMarshal.GetReference(means);
        for (nuint at = 0; at < (nuint)count; at += (nuint)Vector<double>.Count)
        {
            ref double lanes = ref Unsafe.Add(ref columns, at);
            Vector<double> mean = Vector.LoadUnsafe(ref values, at);
            Vector<double> signal = oddPart ? mean : mean - Column(ref lanes, InputTable.MeanColumn);
            Vector<double> target = signal * Column(ref lanes, InputTable.InverseSlopeColumn);
            Vector<double> guess = hasEven ? GeneralGuess(ref lanes, target) : OddGuess(ref lanes, target);
            target.StoreUnsafe(ref lanes, TargetColumn * Size);
            guess.StoreUnsafe(ref lanes, GuessColumn * Size);
        }
    }

    // Takes one of Newton's steps from each guess, and says whether all were small enough to be the last. A baseline
    // whose step was not gets NaN and a better guess. The others keep theirs, so a second call gives them the same ρ.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryFinish(Span<double> rhos, int count, bool hasEven)
    {
        ref double columns = ref _columns[0], results = ref rhos[0];
        bool isFinished = true;
        for (nuint at = 0; at < (nuint)count; at += (nuint)Vector<double>.Count)
        {
            ref double lanes = ref Unsafe.Add(ref columns, at);
            Vector<double> guess = Column(ref lanes, GuessColumn);
            Vector<double> leftOut = TruncationBound(ref lanes, guess, hasEven);
            Vector<double> step = NewtonStep(ref lanes, guess, hasEven);
            Vector<double> rho = IfAtMost(leftOut, new(LargestTruncation), guess - step, new(double.NaN));
            Vector<double> size = Vector.Abs(step), limit = LargestLastStep * Vector.Abs(guess);
            if (Vector.GreaterThanAny(size, limit))
            {
                IfAtMost(size, limit, guess, guess - step).StoreUnsafe(ref lanes, GuessColumn * Size);
                rho = IfAtMost(size, limit, rho, new(double.NaN));
                isFinished = false;
            }

            rho.StoreUnsafe(ref results, at);
        }

        return isFinished;
    }

    // The target t stands for ρ in the next two terms: ρ ≈ t − t²·(b₂ + b₃·t).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> GeneralGuess(ref double lanes, Vector<double> t)
    {
        Vector<double> b2 = Column(ref lanes, InputTable.EvenColumns), b3 = Column(ref lanes, InputTable.OddColumns);
        return t - t * t * MultiplyAdd(t, b3, b2);
    }

    // The reversion of an odd series: ρ ≈ t − b₃·t³ − (b₅ − 3b₃²)·t⁵ − (b₇ − 8b₃b₅ + 12b₃³)·t⁷. At a good input level
    // it leaves only one of Newton's steps to take.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> OddGuess(ref double lanes, Vector<double> t)
    {
        Vector<double> b3 = Column(ref lanes, InputTable.OddColumns);
        Vector<double> b5 = Column(ref lanes, InputTable.OddColumns + 1);
        Vector<double> b7 = Column(ref lanes, InputTable.OddColumns + 2);
        Vector<double> b3Squared = b3 * b3, square = t * t;
        Vector<double> fifth = MultiplyAdd(b3Squared, new(-3), b5);
        Vector<double> seventh = MultiplyAdd(MultiplyAdd(b3Squared, new(12), -8 * b5), b3, b7);
        return t - t * square * MultiplyAdd(MultiplyAdd(seventh, square, fifth), square, b3);
    }

    // Relative to ρ, the first term left out has the power 17, or 18 if the series has only odd terms.
    // That power of |ρ| times the tail column bounds all the terms left out.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> TruncationBound(ref double lanes, Vector<double> rho, bool hasEven)
    {
        Vector<double> square = rho * rho, eighth = square * square * (square * square);
        return Column(ref lanes, InputTable.TailColumn) * (hasEven ? Vector.Abs(rho) : square) * (eighth * eighth);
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

    // `then` where a ≤ b, and `otherwise` elsewhere, as for NaN.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> IfAtMost(
        Vector<double> a, Vector<double> b, Vector<double> then, Vector<double> otherwise) =>
        Vector.ConditionalSelect(Vector.LessThanOrEqual(a, b), then, otherwise);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> MultiplyAdd(Vector<double> a, Vector<double> b, Vector<double> c) =>
        Vector.MultiplyAddEstimate(a, b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Column(ref double lanes, int column) =>
        Vector.LoadUnsafe(ref lanes, (nuint)(column * Size));
}
