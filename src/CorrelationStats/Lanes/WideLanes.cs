using System.Numerics;
using System.Runtime.CompilerServices;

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

    /// <summary>Reads two vectors of 64-bit integers, from their high and their low 32-bit halves.</summary>
    [MethodImpl(Inline)]
    public static void LoadHalves(
        ReadOnlySpan<int> high, ReadOnlySpan<int> low, out WideLanes first, out WideLanes second)
    {
        Vector.Widen(new Vector<int>(high), out Vector<long> firstHigh, out Vector<long> secondHigh);
        Vector.Widen(new Vector<int>(low).As<int, uint>(), out Vector<ulong> firstLow, out Vector<ulong> secondLow);
        first = new((firstHigh << 32) | firstLow.As<ulong, long>());
        second = new((secondHigh << 32) | secondLow.As<ulong, long>());
    }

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
    public static WideLanes Fma(WideLanes a, WideLanes b, WideLanes c) => SoftwareFma.IsNeeded
        ? new(SoftwareFma.MultiplyAdd(a._doubles, b._doubles, c._doubles))
        : new(Vector.FusedMultiplyAdd(a._doubles, b._doubles, c._doubles));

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
