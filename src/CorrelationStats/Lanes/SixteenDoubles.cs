using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CorrelationStats;

/// <summary>Sixteen doubles: the values of a function at all the nodes of one panel of a quadrature.</summary>
/// <remarks>They are held as four vectors, whose operations do not wait for each other.</remarks>
internal readonly struct SixteenDoubles
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    // Below this the runtime's exponential leaves its vector path, and the result is under 1e-304 anyway.
    private const double LowestExponent = -700;

    private readonly Vector256<double> _a, _b, _c, _d;

    public SixteenDoubles(ReadOnlySpan<double> values)
        : this(
            Vector256.Create(values),
            Vector256.Create(values[4..]),
            Vector256.Create(values[8..]),
            Vector256.Create(values[12..]))
    {
    }

    [MethodImpl(Inline)]
    private SixteenDoubles(Vector256<double> a, Vector256<double> b, Vector256<double> c, Vector256<double> d)
    {
        _a = a;
        _b = b;
        _c = c;
        _d = d;
    }

    /// <summary>The same value in every lane.</summary>
    [MethodImpl(Inline)]
    public static implicit operator SixteenDoubles(double value)
    {
        Vector256<double> all = Vector256.Create(value);
        return new(all, all, all, all);
    }

    [MethodImpl(Inline)]
    public static SixteenDoubles operator +(SixteenDoubles x, SixteenDoubles y) =>
        new(x._a + y._a, x._b + y._b, x._c + y._c, x._d + y._d);

    [MethodImpl(Inline)]
    public static SixteenDoubles operator -(SixteenDoubles x, SixteenDoubles y) =>
        new(x._a - y._a, x._b - y._b, x._c - y._c, x._d - y._d);

    [MethodImpl(Inline)]
    public static SixteenDoubles operator *(SixteenDoubles x, SixteenDoubles y) =>
        new(x._a * y._a, x._b * y._b, x._c * y._c, x._d * y._d);

    [MethodImpl(Inline)]
    public static SixteenDoubles operator /(SixteenDoubles x, SixteenDoubles y) =>
        new(x._a / y._a, x._b / y._b, x._c / y._c, x._d / y._d);

    /// <summary>x·y + z, fused if the processor can.</summary>
    [MethodImpl(Inline)]
    public static SixteenDoubles MultiplyAdd(SixteenDoubles x, SixteenDoubles y, SixteenDoubles z) => new(
        Vector256.MultiplyAddEstimate(x._a, y._a, z._a),
        Vector256.MultiplyAddEstimate(x._b, y._b, z._b),
        Vector256.MultiplyAddEstimate(x._c, y._c, z._c),
        Vector256.MultiplyAddEstimate(x._d, y._d, z._d));

    /// <summary>Σ x·y over the lanes.</summary>
    [MethodImpl(Inline)]
    public static double Dot(SixteenDoubles x, SixteenDoubles y) => Vector256.Sum(
        Vector256.MultiplyAddEstimate(x._a, y._a, x._b * y._b) + Vector256.MultiplyAddEstimate(x._c, y._c, x._d * y._d));

    [MethodImpl(Inline)]
    public static SixteenDoubles Abs(SixteenDoubles x) =>
        new(Vector256.Abs(x._a), Vector256.Abs(x._b), Vector256.Abs(x._c), Vector256.Abs(x._d));

    /// <summary>The exponential of values that are at most 0.</summary>
    [MethodImpl(Inline)]
    public static SixteenDoubles Exp(SixteenDoubles x) => new(Exp(x._a), Exp(x._b), Exp(x._c), Exp(x._d));

    /// <summary>In each lane, one of two values, by the sign of a third.</summary>
    [MethodImpl(Inline)]
    public static SixteenDoubles BySign(SixteenDoubles test, SixteenDoubles ifNegative, SixteenDoubles otherwise) => new(
        Vector256.ConditionalSelect(Vector256.IsNegative(test._a), ifNegative._a, otherwise._a),
        Vector256.ConditionalSelect(Vector256.IsNegative(test._b), ifNegative._b, otherwise._b),
        Vector256.ConditionalSelect(Vector256.IsNegative(test._c), ifNegative._c, otherwise._c),
        Vector256.ConditionalSelect(Vector256.IsNegative(test._d), ifNegative._d, otherwise._d));

    [MethodImpl(Inline)]
    private static Vector256<double> Exp(Vector256<double> x) =>
        Vector256.Exp(Vector256.MaxNative(x, Vector256.Create(LowestExponent)));
}
