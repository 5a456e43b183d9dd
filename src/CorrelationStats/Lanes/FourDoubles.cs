using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CorrelationStats;

/// <summary>Four doubles, for kernels that look up one row of a table for each lane.</summary>
/// <remarks>
/// The width is fixed, because such a kernel is limited by its loads and not by its arithmetic. The members named
/// for integers read each lane's 64 bits as one.
/// </remarks>
internal readonly struct FourDoubles
{
    public const int Count = 4;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector256<double> _lanes;

    [MethodImpl(Inline)]
    private FourDoubles(Vector256<double> lanes) => _lanes = lanes;

    public double First => _lanes.ToScalar();

    public long FirstInteger => _lanes.AsInt64().ToScalar();

    [MethodImpl(Inline)]
    public static FourDoubles operator +(FourDoubles a, FourDoubles b) => new(a._lanes + b._lanes);

    [MethodImpl(Inline)]
    public static FourDoubles operator -(FourDoubles a, FourDoubles b) => new(a._lanes - b._lanes);

    [MethodImpl(Inline)]
    public static FourDoubles operator *(FourDoubles a, FourDoubles b) => new(a._lanes * b._lanes);

    [MethodImpl(Inline)]
    public static FourDoubles operator &(FourDoubles a, FourDoubles b) => new(a._lanes & b._lanes);

    /// <summary>Shifts zeros into each integer.</summary>
    [MethodImpl(Inline)]
    public static FourDoubles operator <<(FourDoubles a, int bits) => new((a._lanes.AsInt64() << bits).AsDouble());

    [MethodImpl(Inline)]
    public static FourDoubles All(double value) => new(Vector256.Create(value));

    [MethodImpl(Inline)]
    public static FourDoubles AllIntegers(long value) => new(Vector256.Create(value).AsDouble());

    [MethodImpl(Inline)]
    public static FourDoubles Load(ReadOnlySpan<double> source) => new(Vector256.Create(source));

    [MethodImpl(Inline)]
    public void CopyTo(Span<double> destination) => _lanes.CopyTo(destination);

    /// <summary>Reads without a bounds check.</summary>
    [MethodImpl(Inline)]
    public static FourDoubles Load(ref double source, nuint offset) => new(Vector256.LoadUnsafe(ref source, offset));

    /// <summary>Writes without a bounds check.</summary>
    [MethodImpl(Inline)]
    public void Store(ref double destination, nuint offset) => _lanes.StoreUnsafe(ref destination, offset);

    /// <summary>
    /// Two neighbouring entries from each of two rows, without a bounds check. It is quicker than a gather.
    /// </summary>
    [MethodImpl(Inline)]
    public static FourDoubles LoadPairs(ref double first, ref double second, nuint offset) =>
        new(Vector256.Create(Vector128.LoadUnsafe(ref first, offset), Vector128.LoadUnsafe(ref second, offset)));

    [MethodImpl(Inline)]
    public static FourDoubles AddIntegers(FourDoubles a, FourDoubles b) =>
        new((a._lanes.AsInt64() + b._lanes.AsInt64()).AsDouble());

    /// <summary>a·b + c, fused where the processor can.</summary>
    [MethodImpl(Inline)]
    public static FourDoubles MultiplyAdd(FourDoubles a, FourDoubles b, FourDoubles c) =>
        new(Vector256.MultiplyAddEstimate(a._lanes, b._lanes, c._lanes));

    /// <summary>Not for NaN, on which processors differ.</summary>
    [MethodImpl(Inline)]
    public static FourDoubles Min(FourDoubles a, FourDoubles b) => new(Vector256.MinNative(a._lanes, b._lanes));

    /// <inheritdoc cref="Min"/>
    [MethodImpl(Inline)]
    public static FourDoubles Max(FourDoubles a, FourDoubles b) => new(Vector256.MaxNative(a._lanes, b._lanes));

    /// <summary>Whether every lane is in [−1, 1], and so none is NaN.</summary>
    [MethodImpl(Inline)]
    public static bool AllWithinOne(FourDoubles a) =>
        Vector256.LessThanOrEqualAll(Vector256.Abs(a._lanes), Vector256<double>.One);

    /// <summary>(a₀, b₀, a₂, b₂).</summary>
    [MethodImpl(Inline)]
    public static FourDoubles InterleaveEven(FourDoubles a, FourDoubles b) => new(Avx.IsSupported
        ? Avx.UnpackLow(a._lanes, b._lanes)
        : Vector256.Create(a._lanes[0], b._lanes[0], a._lanes[2], b._lanes[2]));

    /// <summary>(a₁, b₁, a₃, b₃).</summary>
    [MethodImpl(Inline)]
    public static FourDoubles InterleaveOdd(FourDoubles a, FourDoubles b) => new(Avx.IsSupported
        ? Avx.UnpackHigh(a._lanes, b._lanes)
        : Vector256.Create(a._lanes[1], b._lanes[1], a._lanes[3], b._lanes[3]));

    /// <summary>Writes a₀, b₀, a₁, b₁ … a₃, b₃, without a bounds check.</summary>
    [MethodImpl(Inline)]
    public static void StoreInterleaved(FourDoubles a, FourDoubles b, ref double destination)
    {
        Vector256<double> even = InterleaveEven(a, b)._lanes, odd = InterleaveOdd(a, b)._lanes;
        Vector256.Create(even.GetLower(), odd.GetLower()).StoreUnsafe(ref destination);
        Vector256.Create(even.GetUpper(), odd.GetUpper()).StoreUnsafe(ref destination, Count);
    }

    /// <summary>Writes (aᵢ, bᵢ, cᵢ, dᵢ) at i times the stride, for each lane i, without a bounds check.</summary>
    [MethodImpl(Inline)]
    public static void StoreTransposed(
        FourDoubles a, FourDoubles b, FourDoubles c, FourDoubles d, ref double destination, nuint stride)
    {
        if (Avx.IsSupported)
        {
            const byte LowerHalves = 0x20, UpperHalves = 0x31;
            Vector256<double> abEven = Avx.UnpackLow(a._lanes, b._lanes), abOdd = Avx.UnpackHigh(a._lanes, b._lanes);
            Vector256<double> cdEven = Avx.UnpackLow(c._lanes, d._lanes), cdOdd = Avx.UnpackHigh(c._lanes, d._lanes);
            Avx.Permute2x128(abEven, cdEven, LowerHalves).StoreUnsafe(ref destination);
            Avx.Permute2x128(abOdd, cdOdd, LowerHalves).StoreUnsafe(ref destination, stride);
            Avx.Permute2x128(abEven, cdEven, UpperHalves).StoreUnsafe(ref destination, 2 * stride);
            Avx.Permute2x128(abOdd, cdOdd, UpperHalves).StoreUnsafe(ref destination, 3 * stride);
            return;
        }

        for (int lane = 0; lane < Count; lane++)
        {
            Vector256.Create(a._lanes[lane], b._lanes[lane], c._lanes[lane], d._lanes[lane])
                .StoreUnsafe(ref destination, (nuint)lane * stride);
        }
    }
}
