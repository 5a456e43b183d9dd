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
    private const int DroppedBits = SoftwareFma.DroppedBits;
    private const long LastPlace = 1L << DroppedBits;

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

    // Adds half of the last place, and cuts off the rest.
    [MethodImpl(Inline)]
    private static Vector128<double> Round(Vector128<double> sum)
    {
        Vector128<long> rounded = (sum.AsInt64() + Vector128.Create(LastPlace / 2)) & Vector128.Create(-LastPlace);

        // SSE2 compares only 32-bit words. The dropped bits move to the high word, where a match sets all bits and so
        // makes a NaN. The low word becomes 0, and never matches the 1 that it meets.
        Vector128<int> dropped = (sum.AsInt64() << (64 - DroppedBits)).AsInt32();
        Vector128<int> isHalfway = Vector128.Equals(dropped, Vector128.Create(long.MinValue + 1).AsInt32());
        return (rounded | isHalfway.AsInt64()).AsDouble();
    }
}
