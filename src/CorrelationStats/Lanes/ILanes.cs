using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace CorrelationStats;

/// <summary>A vector of 32-bit lanes, each read as a float or as an integer.</summary>
/// <remarks>
/// A kernel is written once over this interface. Each width is a struct, so the JIT compiles the kernel for each.
/// Every operation is lane by lane, and exact or correctly rounded, so no result depends on the width or the
/// processor. Arithmetic operators read floats; shifts and bitwise operators read integers.
/// </remarks>
internal interface ILanes<T> : IFusedLanes<T, T>
    where T : struct, ILanes<T>
{
    /// <summary>The number of lanes.</summary>
    static abstract int Count { get; }

    /// <summary>The same integer in every lane.</summary>
    static abstract T Integer(int value);

    /// <summary>Reads without a bounds check.</summary>
    static abstract T Load(ref float source, int offset);

    /// <summary>Writes without a bounds check.</summary>
    static abstract void Store(T value, ref float destination, int offset);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator &(T a, T b);

    static abstract T operator |(T a, T b);

    static abstract T operator ^(T a, T b);

    static abstract T operator <<(T a, int bits);

    /// <summary>Shifts the sign in.</summary>
    static abstract T operator >>(T a, int bits);

    /// <summary>a ^ b ^ c, in one instruction where there is one. The JIT does not find it unaided.</summary>
    static abstract T Xor(T a, T b, T c);

    /// <summary>(a &amp; mask) | b, likewise.</summary>
    static abstract T AndOr(T a, T mask, T b);

    static abstract T Sqrt(T a);

    /// <summary>For positive numbers only: processors differ on NaN and signed zeros.</summary>
    static abstract T Min(T a, T b);

    /// <summary><paramref name="then"/> where the float a ≥ b, and <paramref name="otherwise"/> elsewhere.</summary>
    static abstract T IfAtLeast(T a, T b, T then, T otherwise);

    static abstract T AddIntegers(T a, T b);

    static abstract T SubtractIntegers(T a, T b);

    /// <summary>The low 32 bits of each product.</summary>
    static abstract T MultiplyIntegers(T a, T b);

    /// <summary>The integer, negated where the sign bit of <paramref name="sign"/> is set.</summary>
    static abstract T ApplySign(T integer, T sign);

    static abstract T RotateLeft(T a, [ConstantExpected] byte bits);

    /// <summary>The float nearest to each integer.</summary>
    static abstract T ToFloat(T integer);

    /// <summary>Rounds towards zero. The result must fit an integer: processors differ on overflow.</summary>
    static abstract T ToInteger(T value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static T IFusedLanes<T, T>.From(T floats) => floats;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static T IFusedLanes<T, T>.ToLanes(T a) => a;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static T IFusedLanes<T, T>.ScaleAndAdd(T a, T powerOfTwo, T c) => T.Fma(a, powerOfTwo, c);
}
