using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics;
using static CorrelationStats.EightFloats;

namespace CorrelationStats;

/// <summary>Corrects the weak values of one slice in single precision, one to a vector lane, in any order.</summary>
/// <remarks>
/// <para>
/// This is the series of <see cref="ShortSeriesBlock"/>, cut at ρ¹¹ so that an input's odd terms fit one vector:
/// ρ·(1 + S(ρ)) = t, with S = b₂·ρ + … + b₁₁·ρ¹⁰ and the target t = (r̂ − Υ(0))/Υ′(0). It is solved for the shortfall
/// d in ρ = t·(1 − d), by one of Newton's steps from d = S(t). As d is small, its rounding does not show. The series
/// reaches about 0.3 in each part of ρ.
/// </para>
/// <para>It holds the rows of one slice, and must not be shared between threads.</para>
/// </remarks>
internal sealed class WeakVisibilities
{
    /// <summary>The values that are corrected at once: one for each bit of a mask.</summary>
    public const int BlockSize = 64;

    // The columns of an input's row. Two rows, multiplied column by column, describe their baseline.
    private const int GainColumn = 0; // σ/c₁; NaN for an input with no σ
    private const int TargetColumn = 1; // √scale/c₁
    private const int TailColumn = 2; // the root sum of squares of a₁₂ onwards
    private const int OddColumns = 3; // a₃, a₅ … a₁₁

    // A curve that is not antisymmetric has a second row.
    private const int MeanColumn = Count; // c₀/√scale
    private const int EvenColumns = Count + 1; // a₂, a₄ … a₁₀
    private const int Terms = 5;

    // After the products of the rows, a block has these columns for each part of its values.
    private const int Linear = 0; // the covariance if d were 0
    private const int Shortfall = 1; // the first guess at d
    private const int Rho = 2; // the ρ of that guess
    private const int Step = 3; // what Newton's method adds to d
    private const int ColumnsOfPart = 4;
    private const int RealColumns = 2 * Count;
    private const int ImaginaryColumns = RealColumns + ColumnsOfPart;

    // A result is kept if the terms left out and Newton's step are within these, relative to ρ. Each then leaves less
    // than half an ulp, since the error after a step is a fraction of the step squared.
    private const float LargestTruncation = 2e-8f;
    private const float LargestStep = 3e-4f;

    // Two parts whose squares are below this lie inside the unit disc.
    private const float LargestSquare = 0.49f;

    // The product of two factors within this of 1 neither overflows nor underflows as a float.
    private const double LargestFactor = 1e18;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const MethodImplOptions Pass = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    private readonly SliceLayout _layout;
    private readonly bool _hasEven;
    private readonly AlignedBuffer _oddRows;
    private readonly AlignedBuffer _evenRows;

    // Each column of the products of rows, for all the baselines of a block together.
    private readonly AlignedBuffer _columns = new((ImaginaryColumns + ColumnsOfPart) * BlockSize);
    private readonly Complex32[] _lastBlock = new Complex32[BlockSize];

    public WeakVisibilities(SliceLayout layout, FoldedCurve curve)
    {
        _layout = layout;
        _hasEven = !curve.IsAntisymmetric;
        _oddRows = new(layout.Inputs * Count);
        _evenRows = new(_hasEven ? layout.Inputs * Count : 0);
    }

    /// <summary>Marks an input as having no σ.</summary>
    public void Flag(int input) => _oddRows.Floats[input * Count + GainColumn] = float.NaN;

    /// <summary>
    /// Takes an input's row of <see cref="InputTable"/>, for values that times scale are mean products.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(int input, ReadOnlySpan<double> row, double rootOfScale)
    {
        ReadOnlySpan<double> oddTerms = row[InputTable.OddColumns..InputTable.EvenColumns];
        ReadOnlySpan<double> evenTerms = row[InputTable.EvenColumns..];
        Span<float> odd = _oddRows.Floats.Slice(input * Count, Count);
        double tailSquared = row[InputTable.TailColumn] * row[InputTable.TailColumn];
        tailSquared += KeepTerms(oddTerms, odd[OddColumns..]);
        if (_hasEven)
        {
            Span<float> even = _evenRows.Floats.Slice(input * Count, Count);
            even[MeanColumn - Count] = (float)(row[InputTable.MeanColumn] / rootOfScale);
            tailSquared += KeepTerms(evenTerms, even[(EvenColumns - Count)..]);
        }

        // An infinite tail leaves all of an input's values to the caller.
        double gain = row[InputTable.SigmaColumn] * row[InputTable.InverseSlopeColumn];
        double toTarget = rootOfScale * row[InputTable.InverseSlopeColumn];
        bool fitsFloats = FitsFloats(gain) && FitsFloats(toTarget);
        odd[GainColumn] = fitsFloats ? (float)gain : 1;
        odd[TargetColumn] = (float)toTarget;
        odd[TailColumn] = fitsFloats ? (float)Math.Sqrt(tailSquared) : float.PositiveInfinity;
    }

    /// <summary>
    /// Replaces the weak values of one block by their covariances, and leaves the others as they are.
    /// </summary>
    /// <param name="slice">The whole slice.</param>
    /// <param name="start">Where the block starts; a multiple of <see cref="BlockSize"/>.</param>
    /// <returns>A bit for each value that was left: because an input has no σ, or for any other reason.</returns>
    public (ulong Flagged, ulong Unsolved) CorrectBlock(Span<Complex32> slice, int start)
    {
        MultiplyRows(ref _oddRows.First, start, ref _columns.First);
        if (_hasEven)
        {
            MultiplyRows(ref _evenRows.First, start, ref _columns.Floats[Count * BlockSize]);
        }

        Span<Complex32> rest = slice[start..];
        if (rest.Length >= BlockSize)
        {
            return Solve(rest);
        }

        rest.CopyTo(_lastBlock);
        (ulong flagged, ulong unsolved) = Solve(_lastBlock);
        _lastBlock.AsSpan(0, rest.Length).CopyTo(rest);
        ulong present = (1UL << rest.Length) - 1;
        return (flagged & present, unsolved & present);
    }

    private static bool FitsFloats(double factor) => Math.Abs(factor) is > 1 / LargestFactor and < LargestFactor;

    // Copies the first terms, and returns the sum of the squares of the others.
    [MethodImpl(Inline)]
    private static double KeepTerms(ReadOnlySpan<double> terms, Span<float> kept)
    {
        double leftOut = 0;
        for (int i = 0; i < terms.Length; i++)
        {
            if (i < Terms)
            {
                kept[i] = (float)terms[i];
            }
            else
            {
                leftOut += terms[i] * terms[i];
            }
        }

        return leftOut;
    }

    // The layout is padded to whole blocks, and names only inputs that have rows.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyRows(ref float rows, int start, ref float columns)
    {
        ref int first = ref _layout.First.AsSpan(start, BlockSize)[0];
        ref int second = ref _layout.Second.AsSpan(start, BlockSize)[0];
        for (nuint at = 0; at < BlockSize; at += Count)
        {
            ref int x = ref Unsafe.Add(ref first, at), y = ref Unsafe.Add(ref second, at);
            StoreTransposed(
                Product(ref rows, ref x, ref y, 0),
                Product(ref rows, ref x, ref y, 1),
                Product(ref rows, ref x, ref y, 2),
                Product(ref rows, ref x, ref y, 3),
                Product(ref rows, ref x, ref y, 4),
                Product(ref rows, ref x, ref y, 5),
                Product(ref rows, ref x, ref y, 6),
                Product(ref rows, ref x, ref y, 7),
                ref Unsafe.Add(ref columns, at),
                stride: BlockSize);
        }

        [MethodImpl(Inline)]
        static EightFloats Product(ref float rows, ref int x, ref int y, int lane) =>
            Load(ref rows, (uint)Unsafe.Add(ref x, lane) * Count) * Load(ref rows, (uint)Unsafe.Add(ref y, lane) * Count);
    }

    // Each stage is a pass of its own over the block, which lets the processor overlap the vectors. Each is a
    // method of its own too: without 256-bit vectors, all three together are more than the compiler will inline.
    private (ulong Flagged, ulong Unsolved) Solve(Span<Complex32> block)
    {
        ref float parts = ref MemoryMarshal.Cast<Complex32, float>(block[..BlockSize])[0];
        GuessAll(ref parts, ref _columns.First, _hasEven);
        StepAll(ref _columns.First, _hasEven);
        return StoreAccurate(ref parts, ref _columns.First, _hasEven);
    }

    [MethodImpl(Pass)]
    private static void GuessAll(ref float parts, ref float columns, bool hasEven)
    {
        for (int at = 0; at < BlockSize; at += Count)
        {
            ref float lanes = ref Unsafe.Add(ref columns, at);
            LoadComplex(ref Unsafe.Add(ref parts, 2 * at), out EightFloats real, out EightFloats imaginary);

            // The mean of the imaginary part has only the odd powers of ρ.
            Guess(ref lanes, RealColumns, hasEven ? real - Column(ref lanes, MeanColumn) : real, hasEven);
            Guess(ref lanes, ImaginaryColumns, imaginary, hasEven: false);
        }
    }

    [MethodImpl(Pass)]
    private static void StepAll(ref float columns, bool hasEven)
    {
        for (int at = 0; at < BlockSize; at += Count)
        {
            NewtonStep(ref Unsafe.Add(ref columns, at), RealColumns, hasEven);
            NewtonStep(ref Unsafe.Add(ref columns, at), ImaginaryColumns, hasEven: false);
        }
    }

    [MethodImpl(Pass)]
    private static (ulong Flagged, ulong Unsolved) StoreAccurate(ref float parts, ref float columns, bool hasEven)
    {
        ulong flagged = 0, solved = 0;
        for (int at = 0; at < BlockSize; at += Count)
        {
            ref float lanes = ref Unsafe.Add(ref columns, at), values = ref Unsafe.Add(ref parts, 2 * at);
            EightFloats isFlagged = IsNaN(Column(ref lanes, GainColumn));
            EightFloats isAccurate =
                IsAccurate(ref lanes, RealColumns, hasEven) & IsAccurate(ref lanes, ImaginaryColumns, hasEven: false);
            EightFloats isSolved = Select(isFlagged, default, isAccurate);
            LoadComplex(ref values, out EightFloats real, out EightFloats imaginary);
            StoreComplex(
                Select(isSolved, Covariance(ref lanes, RealColumns), real),
                Select(isSolved, Covariance(ref lanes, ImaginaryColumns), imaginary),
                ref values);
            flagged |= (ulong)isFlagged.Bits << at;
            solved |= (ulong)isSolved.Bits << at;
        }

        return (flagged, ~(solved | flagged));
    }

    // d = S(t), for which the first two terms of each parity are enough.
    [MethodImpl(Inline)]
    private static void Guess(ref float lanes, int part, EightFloats signal, bool hasEven)
    {
        EightFloats target = signal * Column(ref lanes, TargetColumn), square = target * target;
        EightFloats shortfall = square * TwoTerms(ref lanes, OddColumns, square);
        if (hasEven)
        {
            shortfall = MultiplyAdd(target, TwoTerms(ref lanes, EvenColumns, square), shortfall);
        }

        SetColumn(ref lanes, part + Linear, signal * Column(ref lanes, GainColumn));
        SetColumn(ref lanes, part + Shortfall, shortfall);
        SetColumn(ref lanes, part + Rho, target - target * shortfall);
    }

    // Newton's method on f(d) = (1 − d)·S(ρ) − d, whose slope is −(1 + S + ρ·S′).
    [MethodImpl(Inline)]
    private static void NewtonStep(ref float lanes, int part, bool hasEven)
    {
        EightFloats rho = Column(ref lanes, part + Rho), square = rho * rho;
        EightFloats odd = FiveTerms(ref lanes, OddColumns, square, out EightFloats oddSlope);
        EightFloats series = square * odd;
        EightFloats slope = MultiplyAdd(square + square, MultiplyAdd(square, oddSlope, odd), series + 1);
        if (hasEven)
        {
            EightFloats even = FiveTerms(ref lanes, EvenColumns, square, out EightFloats evenSlope);
            series = MultiplyAdd(rho, even, series);
            slope = MultiplyAdd(rho + rho, MultiplyAdd(square, evenSlope, even), slope);
        }

        EightFloats shortfall = Column(ref lanes, part + Shortfall);
        SetColumn(ref lanes, part + Step, (series - MultiplyAdd(shortfall, series, shortfall)) / slope);
    }

    // Relative to ρ, the first term left out has the power 11, or 12 if the series has only odd terms.
    [MethodImpl(Inline)]
    private static EightFloats IsAccurate(ref float lanes, int part, bool hasEven)
    {
        EightFloats rho = Column(ref lanes, part + Rho), square = rho * rho, fourth = square * square;
        EightFloats leftOut = Column(ref lanes, TailColumn) * square * (hasEven ? Abs(rho) : square) * (fourth * fourth);
        return AtMost(leftOut, LargestTruncation)
            & AtMost(Abs(Column(ref lanes, part + Step)), LargestStep)
            & AtMost(square, LargestSquare);
    }

    [MethodImpl(Inline)]
    private static EightFloats Covariance(ref float lanes, int part)
    {
        EightFloats linear = Column(ref lanes, part + Linear);
        return linear - linear * (Column(ref lanes, part + Shortfall) + Column(ref lanes, part + Step));
    }

    [MethodImpl(Inline)]
    private static void SetColumn(ref float lanes, int column, EightFloats value) =>
        Store(value, ref lanes, (nuint)(column * BlockSize));

    [MethodImpl(Inline)]
    private static EightFloats TwoTerms(ref float lanes, int first, EightFloats u) =>
        MultiplyAdd(Column(ref lanes, first + 1), u, Column(ref lanes, first));

    // c₀ + c₁·u + … + c₄·u⁴ and its derivative, by Horner's rule.
    [MethodImpl(Inline)]
    private static EightFloats FiveTerms(ref float lanes, int first, EightFloats u, out EightFloats slope)
    {
        EightFloats from4 = Column(ref lanes, first + 4);
        EightFloats from3 = MultiplyAdd(from4, u, Column(ref lanes, first + 3));
        EightFloats from2 = MultiplyAdd(from3, u, Column(ref lanes, first + 2));
        EightFloats from1 = MultiplyAdd(from2, u, Column(ref lanes, first + 1));
        slope = MultiplyAdd(MultiplyAdd(MultiplyAdd(from4, u, from3), u, from2), u, from1);
        return MultiplyAdd(from1, u, Column(ref lanes, first));
    }

    [MethodImpl(Inline)]
    private static EightFloats Column(ref float lanes, int column) => Load(ref lanes, (nuint)(column * BlockSize));
}
