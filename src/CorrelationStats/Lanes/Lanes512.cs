using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CorrelationStats;

/// <summary>16 lanes in a 512-bit vector.</summary>
internal readonly struct Lanes512 : ILanes<Lanes512>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    // TernaryLogic takes a truth table: the wanted function, applied to these patterns for its three operands.
    private const byte First = 0b1111_0000;
    private const byte Second = 0b1100_1100;
    private const byte Third = 0b1010_1010;

    private readonly Vector512<float> _floats;

    [MethodImpl(Inline)]
    private Lanes512(Vector512<float> floats) => _floats = floats;

    [MethodImpl(Inline)]
    private Lanes512(Vector512<int> bits) => _floats = bits.AsSingle();

    public static int Count => Vector512<float>.Count;

    private Vector512<int> Bits { [MethodImpl(Inline)] get => _floats.AsInt32(); }

    [MethodImpl(Inline)]
    public static Lanes512 Float(float value) => new(Vector512.Create(value));

    [MethodImpl(Inline)]
    public static Lanes512 Integer(int value) => new(Vector512.Create(value));

    [MethodImpl(Inline)]
    public static Lanes512 Load(ref float source, int offset) => new(Vector512.LoadUnsafe(ref source, (uint)offset));

    [MethodImpl(Inline)]
    public static void Store(Lanes512 value, ref float destination, int offset) =>
        value._floats.StoreUnsafe(ref destination, (uint)offset);

    [MethodImpl(Inline)]
    public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a._floats + b._floats);

    [MethodImpl(Inline)]
    public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a._floats - b._floats);

    [MethodImpl(Inline)]
    public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a._floats * b._floats);

    [MethodImpl(Inline)]
    public static Lanes512 operator &(Lanes512 a, Lanes512 b) => new(a._floats & b._floats);

    [MethodImpl(Inline)]
    public static Lanes512 operator |(Lanes512 a, Lanes512 b) => new(a._floats | b._floats);

    [MethodImpl(Inline)]
    public static Lanes512 operator ^(Lanes512 a, Lanes512 b) => new(a._floats ^ b._floats);

    [MethodImpl(Inline)]
    public static Lanes512 operator <<(Lanes512 a, int bits) => new(a.Bits << bits);

    [MethodImpl(Inline)]
    public static Lanes512 operator >>(Lanes512 a, int bits) => new(a.Bits >> bits);

    [MethodImpl(Inline)]
    public static Lanes512 Xor(Lanes512 a, Lanes512 b, Lanes512 c) => Avx512F.IsSupported
        ? new(Avx512F.TernaryLogic(a.Bits, b.Bits, c.Bits, First ^ Second ^ Third))
        : a ^ b ^ c;

    [MethodImpl(Inline)]
    public static Lanes512 AndOr(Lanes512 a, Lanes512 mask, Lanes512 b) => Avx512F.IsSupported
        ? new(Avx512F.TernaryLogic(a.Bits, b.Bits, mask.Bits, (First & Third) | Second))
        : (a & mask) | b;

    [MethodImpl(Inline)]
    public static Lanes512 Fma(Lanes512 a, Lanes512 b, Lanes512 c) =>
        new(Vector512.FusedMultiplyAdd(a._floats, b._floats, c._floats));

    [MethodImpl(Inline)]
    public static Lanes512 NegatedFma(Lanes512 a, Lanes512 b, Lanes512 c) => Avx512F.IsSupported
        ? new(Avx512F.FusedMultiplyAddNegated(a._floats, b._floats, c._floats))
        : new(Vector512.FusedMultiplyAdd(-a._floats, b._floats, c._floats));

    [MethodImpl(Inline)]
    public static Lanes512 Sqrt(Lanes512 a) => new(Vector512.Sqrt(a._floats));

    [MethodImpl(Inline)]
    public static Lanes512 Min(Lanes512 a, Lanes512 b) => new(Vector512.MinNative(a._floats, b._floats));

    [MethodImpl(Inline)]
    public static Lanes512 IfAtLeast(Lanes512 a, Lanes512 b, Lanes512 then, Lanes512 otherwise) =>
        new(Vector512.ConditionalSelect(
            Vector512.GreaterThanOrEqual(a._floats, b._floats), then._floats, otherwise._floats));

    [MethodImpl(Inline)]
    public static Lanes512 AddIntegers(Lanes512 a, Lanes512 b) => new(a.Bits + b.Bits);

    [MethodImpl(Inline)]
    public static Lanes512 SubtractIntegers(Lanes512 a, Lanes512 b) => new(a.Bits - b.Bits);

    [MethodImpl(Inline)]
    public static Lanes512 MultiplyIntegers(Lanes512 a, Lanes512 b) => new(a.Bits * b.Bits);

    [MethodImpl(Inline)]
    public static Lanes512 ApplySign(Lanes512 integer, Lanes512 sign) =>
        new(Vector512.ConditionalSelect(
            Vector512.LessThan(sign.Bits, Vector512<int>.Zero), Vector512<int>.Zero - integer.Bits, integer.Bits));

    [MethodImpl(Inline)]
    public static Lanes512 RotateLeft(Lanes512 a, [ConstantExpected] byte bits) => Avx512F.IsSupported
        ? new(Avx512F.RotateLeft(a.Bits, bits))
        : new((a.Bits << bits) | (a.Bits >>> (32 - bits)));

    [MethodImpl(Inline)]
    public static Lanes512 ToFloat(Lanes512 integer) => new(Vector512.ConvertToSingle(integer.Bits));

    [MethodImpl(Inline)]
    public static Lanes512 ToInteger(Lanes512 value) => new(Vector512.ConvertToInt32Native(value._floats));
}
