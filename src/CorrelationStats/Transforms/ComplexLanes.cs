using System.Runtime.CompilerServices;

namespace CorrelationStats;

/// <summary>One complex number in each lane.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct ComplexLanes<T>(T real, T imaginary)
    where T : struct, ILanes<T>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public readonly T Real = real;
    public readonly T Imaginary = imaginary;

    [MethodImpl(Inline)]
    public static ComplexLanes<T> operator +(ComplexLanes<T> a, ComplexLanes<T> b) =>
        new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(Inline)]
    public static ComplexLanes<T> operator -(ComplexLanes<T> a, ComplexLanes<T> b) =>
        new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(Inline)]
    public static ComplexLanes<T> operator *(ComplexLanes<T> a, ComplexLanes<T> b) => new(
        T.NegatedFma(a.Imaginary, b.Imaginary, a.Real * b.Real),
        T.Fma(a.Real, b.Imaginary, a.Imaginary * b.Real));

    /// <summary>a·b*.</summary>
    [MethodImpl(Inline)]
    public static ComplexLanes<T> TimesConjugate(ComplexLanes<T> a, ComplexLanes<T> b) => new(
        T.Fma(a.Imaginary, b.Imaginary, a.Real * b.Real),
        T.NegatedFma(a.Real, b.Imaginary, a.Imaginary * b.Real));

    /// <summary>a + i·b.</summary>
    [MethodImpl(Inline)]
    public static ComplexLanes<T> PlusITimes(ComplexLanes<T> a, ComplexLanes<T> b) =>
        new(a.Real - b.Imaginary, a.Imaginary + b.Real);

    /// <summary>a − i·b.</summary>
    [MethodImpl(Inline)]
    public static ComplexLanes<T> MinusITimes(ComplexLanes<T> a, ComplexLanes<T> b) =>
        new(a.Real + b.Imaginary, a.Imaginary - b.Real);

    /// <summary>Reads from separate arrays of real and imaginary parts, without a bounds check.</summary>
    [MethodImpl(Inline)]
    public static ComplexLanes<T> Load(ref float real, ref float imaginary, int offset) =>
        new(T.Load(ref real, offset), T.Load(ref imaginary, offset));

    /// <summary>Writes likewise.</summary>
    [MethodImpl(Inline)]
    public static void Store(ComplexLanes<T> value, ref float real, ref float imaginary, int offset)
    {
        T.Store(value.Real, ref real, offset);
        T.Store(value.Imaginary, ref imaginary, offset);
    }
}
