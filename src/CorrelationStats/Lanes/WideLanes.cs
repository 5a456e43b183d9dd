using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.Arm;
using X86Fma = System.Runtime.Intrinsics.X86.Fma;

namespace CorrelationStats;

/// <summary>A vector of 64-bit lanes, each read as a double or as an integer, at the runtime's own width.</summary>
/// <remarks>
/// As in <see cref="ILanes{T}"/>, every operation is exact or correctly rounded, so no result depends on the width.
/// Arithmetic operators read doubles; shifts and bitwise operators read integers.
/// </remarks>
internal readonly struct WideLanes
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector<double> _doubles;

    [MethodImpl(Inline)]
    private WideLanes(Vector<double> doubles) => _doubles = doubles;

    [MethodImpl(Inline)]
    private WideLanes(Vector<long> bits) => _doubles = bits.As<long, double>();

    public static int Count => Vector<double>.Count;

    private Vector<long> Bits { [MethodImpl(Inline)] get => _doubles.As<double, long>(); }

    /// <summary>Makes 64-bit integers from their high and their low halves, two vectors at a time.</summary>
    [MethodImpl(Inline)]
    public static void JoinHalves(ReadOnlySpan<int> high, ReadOnlySpan<int> low, Span<double> joined)
    {
        for (int i = 0; i < joined.Length; i += 2 * Count)
        {
            Vector<uint> highs = new Vector<int>(high[i..]).As<int, uint>();
            Vector<uint> lows = new Vector<int>(low[i..]).As<int, uint>();
            Vector<ulong> first = (Vector.WidenLower(highs) << 32) | Vector.WidenLower(lows);
            Vector<ulong> second = (Vector.WidenUpper(highs) << 32) | Vector.WidenUpper(lows);
            first.As<ulong, double>().CopyTo(joined[i..]);
            second.As<ulong, double>().CopyTo(joined[(i + Count)..]);
        }
    }

    [MethodImpl(Inline)]
    public static WideLanes Load(ReadOnlySpan<double> source) => new(new Vector<double>(source));

    [MethodImpl(Inline)]
    public static void Store(WideLanes value, Span<double> destination) => value._doubles.CopyTo(destination);

    [MethodImpl(Inline)]
    public static WideLanes Double(double value) => new(new Vector<double>(value));

    [MethodImpl(Inline)]
    public static WideLanes Integer(long value) => new(new Vector<long>(value));

    [MethodImpl(Inline)]
    public static WideLanes operator +(WideLanes a, WideLanes b) => new(a._doubles + b._doubles);

    [MethodImpl(Inline)]
    public static WideLanes operator -(WideLanes a, WideLanes b) => new(a._doubles - b._doubles);

    [MethodImpl(Inline)]
    public static WideLanes operator *(WideLanes a, WideLanes b) => new(a._doubles * b._doubles);

    [MethodImpl(Inline)]
    public static WideLanes operator /(WideLanes a, WideLanes b) => new(a._doubles / b._doubles);

    [MethodImpl(Inline)]
    public static WideLanes operator &(WideLanes a, WideLanes b) => new(a._doubles & b._doubles);

    [MethodImpl(Inline)]
    public static WideLanes operator |(WideLanes a, WideLanes b) => new(a._doubles | b._doubles);

    /// <summary>Shifts the sign in.</summary>
    [MethodImpl(Inline)]
    public static WideLanes operator >>(WideLanes a, int bits) => new(a.Bits >> bits);

    /// <summary>a·b + c, rounded once. Each must be zero, or from 10⁻¹⁰⁰ to 10¹⁰⁰ in size.</summary>
    [MethodImpl(Inline)]
    public static WideLanes Fma(WideLanes a, WideLanes b, WideLanes c) =>
        X86Fma.IsSupported || AdvSimd.Arm64.IsSupported
            ? new(Vector.FusedMultiplyAdd(a._doubles, b._doubles, c._doubles))
            : new(SoftwareFma.MultiplyAdd(a._doubles, b._doubles, c._doubles));

    [MethodImpl(Inline)]
    public static WideLanes Sqrt(WideLanes a) => new(Vector.SquareRoot(a._doubles));

    [MethodImpl(Inline)]
    public static WideLanes Abs(WideLanes a) => new(Vector.Abs(a._doubles));

    [MethodImpl(Inline)]
    public static WideLanes AddIntegers(WideLanes a, WideLanes b) => new(a.Bits + b.Bits);

    [MethodImpl(Inline)]
    public static WideLanes SubtractIntegers(WideLanes a, WideLanes b) => new(a.Bits - b.Bits);

    /// <summary>The double nearest to each integer.</summary>
    [MethodImpl(Inline)]
    public static WideLanes ToDouble(WideLanes integer) => new(Vector.ConvertToDouble(integer.Bits));
}
