using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CorrelationStats;

/// <summary>Four floats held as doubles, for a chain of multiply-adds without the fused instruction.</summary>
/// <remarks>
/// <see cref="SoftwareFma"/> converts and tests at every step. Here each sum is rounded to a float's precision where
/// it lies. One that falls halfway between two floats may already have been rounded there, so it becomes NaN, and the
/// caller repeats the chain with <see cref="Lanes128"/>. Every result must be zero or in the range of normal floats.
/// </remarks>
internal readonly struct WidenedFloats : IFusedLanes<WidenedFloats, Lanes128>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    // A float's last place, in the bits of a double.
    private const long LastPlace = 1L << 29;

    private readonly Vector128<double> _lower, _upper;

    [MethodImpl(Inline)]
    private WidenedFloats(Vector128<double> lower, Vector128<double> upper)
    {
        _lower = lower;
        _upper = upper;
    }

    [MethodImpl(Inline)]
    public static WidenedFloats Float(float value) =>
        new(Vector128.Create((double)value), Vector128.Create((double)value));

    [MethodImpl(Inline)]
    public static WidenedFloats From(Lanes128 floats) =>
        new(Vector128.WidenLower(floats.Floats), Vector128.WidenUpper(floats.Floats));

    [MethodImpl(Inline)]
    public static Lanes128 ToLanes(WidenedFloats a) => new(Vector128.Narrow(a._lower, a._upper));

    [MethodImpl(Inline)]
    public static WidenedFloats Fma(WidenedFloats a, WidenedFloats b, WidenedFloats c) =>
        new(Round(a._lower * b._lower + c._lower), Round(a._upper * b._upper + c._upper));

    [MethodImpl(Inline)]
    public static WidenedFloats NegatedFma(WidenedFloats a, WidenedFloats b, WidenedFloats c) =>
        new(Round(c._lower - a._lower * b._lower), Round(c._upper - a._upper * b._upper));

    [MethodImpl(Inline)]
    public static Lanes128 ScaleAndAdd(Lanes128 a, Lanes128 powerOfTwo, Lanes128 c) => a * powerOfTwo + c;

    /// <summary>Whether the chain that gave these results must be repeated.</summary>
    [MethodImpl(Inline)]
    public static bool IsInDoubt(Lanes128 results) => Vector128.IsNaN(results.Floats).ExtractMostSignificantBits() != 0;

    // Adds half of the last place and cuts off the rest. If there is nothing to cut off, the sum was halfway.
    [MethodImpl(Inline)]
    private static Vector128<double> Round(Vector128<double> sum)
    {
        Vector128<long> kept = Vector128.Create(-LastPlace);
        Vector128<long> raised = sum.AsInt64() + Vector128.Create(LastPlace / 2);
        Vector128<long> isHalfway = Vector128.Equals(raised & kept, raised);
        return ((raised | isHalfway) & kept).AsDouble();
    }
}
