using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CorrelationStats;

/// <summary>Eight floats, for kernels that look up one row of a table for each lane.</summary>
/// <remarks>
/// The width is fixed, as that of <see cref="FourDoubles"/> is and for the same reason. A comparison gives a mask,
/// which has all bits set in the lanes where it holds. No load or store checks its bounds.
/// </remarks>
internal readonly struct EightFloats
{
    public const int Count = 8;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    // Controls of the shuffles: two bits choose each element, the lowest first.
    private const byte EvenElements = 0b10_00_10_00;
    private const byte OddElements = 0b11_01_11_01;
    private const byte LowerPairs = 0b01_00_01_00;
    private const byte UpperPairs = 0b11_10_11_10;
    private const byte SwapMiddle = 0b11_01_10_00;
    private const byte LowerHalves = 0x20;
    private const byte UpperHalves = 0x31;

    private readonly Vector256<float> _lanes;

    [MethodImpl(Inline)]
    private EightFloats(Vector256<float> lanes) => _lanes = lanes;

    /// <summary>Of a mask: bit i is set if lane i is.</summary>
    public uint Bits { [MethodImpl(Inline)] get => _lanes.ExtractMostSignificantBits(); }

    /// <summary>The same value in every lane.</summary>
    [MethodImpl(Inline)]
    public static implicit operator EightFloats(float value) => new(Vector256.Create(value));

    [MethodImpl(Inline)]
    public static EightFloats operator +(EightFloats a, EightFloats b) => new(a._lanes + b._lanes);

    [MethodImpl(Inline)]
    public static EightFloats operator -(EightFloats a, EightFloats b) => new(a._lanes - b._lanes);

    [MethodImpl(Inline)]
    public static EightFloats operator *(EightFloats a, EightFloats b) => new(a._lanes * b._lanes);

    [MethodImpl(Inline)]
    public static EightFloats operator /(EightFloats a, EightFloats b) => new(a._lanes / b._lanes);

    [MethodImpl(Inline)]
    public static EightFloats operator &(EightFloats a, EightFloats b) => new(a._lanes & b._lanes);

    [MethodImpl(Inline)]
    public static EightFloats Load(ref float source, nuint offset) => new(Vector256.LoadUnsafe(ref source, offset));

    [MethodImpl(Inline)]
    public static void Store(EightFloats a, ref float destination, nuint offset) =>
        a._lanes.StoreUnsafe(ref destination, offset);

    /// <summary>a·b + c, fused where the processor can.</summary>
    [MethodImpl(Inline)]
    public static EightFloats MultiplyAdd(EightFloats a, EightFloats b, EightFloats c) =>
        new(Vector256.MultiplyAddEstimate(a._lanes, b._lanes, c._lanes));

    [MethodImpl(Inline)]
    public static EightFloats Abs(EightFloats a) => new(Vector256.Abs(a._lanes));

    /// <summary>The mask of a ≤ b, which is false for NaN.</summary>
    [MethodImpl(Inline)]
    public static EightFloats AtMost(EightFloats a, EightFloats b) =>
        new(Vector256.LessThanOrEqual(a._lanes, b._lanes));

    [MethodImpl(Inline)]
    public static EightFloats IsNaN(EightFloats a) => new(Vector256.IsNaN(a._lanes));

    [MethodImpl(Inline)]
    public static EightFloats Select(EightFloats mask, EightFloats then, EightFloats otherwise) =>
        new(Vector256.ConditionalSelect(mask._lanes, then._lanes, otherwise._lanes));

    /// <summary>Reads eight complex numbers, and parts them.</summary>
    [MethodImpl(Inline)]
    public static void LoadComplex(ref float source, out EightFloats real, out EightFloats imaginary)
    {
        Vector256<float> a = Vector256.LoadUnsafe(ref source), b = Vector256.LoadUnsafe(ref source, Count);
        if (Avx2.IsSupported)
        {
            real = new(SwapMiddlePairs(Avx.Shuffle(a, b, EvenElements)));
            imaginary = new(SwapMiddlePairs(Avx.Shuffle(a, b, OddElements)));
            return;
        }

        // The real part is the low half of a little-endian 64-bit number.
        real = new(Vector256.Narrow(a.AsUInt64(), b.AsUInt64()).AsSingle());
        imaginary = new(Vector256.Narrow(a.AsUInt64() >> 32, b.AsUInt64() >> 32).AsSingle());
    }

    /// <summary>Writes eight complex numbers.</summary>
    [MethodImpl(Inline)]
    public static void StoreComplex(EightFloats real, EightFloats imaginary, ref float destination)
    {
        if (Avx2.IsSupported)
        {
            Vector256<float> a = SwapMiddlePairs(real._lanes), b = SwapMiddlePairs(imaginary._lanes);
            Avx.UnpackLow(a, b).StoreUnsafe(ref destination);
            Avx.UnpackHigh(a, b).StoreUnsafe(ref destination, Count);
            return;
        }

        FourFloats.StoreInterleaved(real._lanes.GetLower(), imaginary._lanes.GetLower(), ref destination);
        FourFloats.StoreInterleaved(
            real._lanes.GetUpper(), imaginary._lanes.GetUpper(), ref Unsafe.Add(ref destination, Count));
    }

    /// <summary>Writes (aᵢ, bᵢ … hᵢ) at i times the stride, for each lane i.</summary>
    [MethodImpl(Inline)]
    public static void StoreTransposed(
        EightFloats a, EightFloats b, EightFloats c, EightFloats d,
        EightFloats e, EightFloats f, EightFloats g, EightFloats h,
        ref float destination, nuint stride)
    {
        if (Avx.IsSupported)
        {
            StoreFourColumns(
                Avx.Permute2x128(a._lanes, e._lanes, LowerHalves),
                Avx.Permute2x128(b._lanes, f._lanes, LowerHalves),
                Avx.Permute2x128(c._lanes, g._lanes, LowerHalves),
                Avx.Permute2x128(d._lanes, h._lanes, LowerHalves),
                ref destination,
                stride);
            StoreFourColumns(
                Avx.Permute2x128(a._lanes, e._lanes, UpperHalves),
                Avx.Permute2x128(b._lanes, f._lanes, UpperHalves),
                Avx.Permute2x128(c._lanes, g._lanes, UpperHalves),
                Avx.Permute2x128(d._lanes, h._lanes, UpperHalves),
                ref Unsafe.Add(ref destination, 4 * stride),
                stride);
            return;
        }

        StoreFourRows(a, b, c, d, ref destination, stride);
        StoreFourRows(e, f, g, h, ref Unsafe.Add(ref destination, FourFloats.Count), stride);
    }

    [MethodImpl(Inline)]
    private static void StoreFourRows(
        EightFloats a, EightFloats b, EightFloats c, EightFloats d, ref float destination, nuint stride)
    {
        FourFloats.StoreTransposed(
            a._lanes.GetLower(), b._lanes.GetLower(), c._lanes.GetLower(), d._lanes.GetLower(),
            ref destination, stride);
        FourFloats.StoreTransposed(
            a._lanes.GetUpper(), b._lanes.GetUpper(), c._lanes.GetUpper(), d._lanes.GetUpper(),
            ref Unsafe.Add(ref destination, FourFloats.Count * stride), stride);
    }

    // Transposes four by four within each half.
    [MethodImpl(Inline)]
    private static void StoreFourColumns(
        Vector256<float> a, Vector256<float> b, Vector256<float> c, Vector256<float> d,
        ref float destination, nuint stride)
    {
        Vector256<float> abLow = Avx.UnpackLow(a, b), abHigh = Avx.UnpackHigh(a, b);
        Vector256<float> cdLow = Avx.UnpackLow(c, d), cdHigh = Avx.UnpackHigh(c, d);
        Avx.Shuffle(abLow, cdLow, LowerPairs).StoreUnsafe(ref destination);
        Avx.Shuffle(abLow, cdLow, UpperPairs).StoreUnsafe(ref destination, stride);
        Avx.Shuffle(abHigh, cdHigh, LowerPairs).StoreUnsafe(ref destination, 2 * stride);
        Avx.Shuffle(abHigh, cdHigh, UpperPairs).StoreUnsafe(ref destination, 3 * stride);
    }

    [MethodImpl(Inline)]
    private static Vector256<float> SwapMiddlePairs(Vector256<float> a) =>
        Avx2.Permute4x64(a.AsDouble(), SwapMiddle).AsSingle();
}
