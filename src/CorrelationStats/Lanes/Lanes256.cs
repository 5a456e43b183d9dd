using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using X86Fma = System.Runtime.Intrinsics.X86.Fma;

namespace CorrelationStats;

/// <summary>8 lanes in a 256-bit vector.</summary>
internal readonly struct Lanes256 : ILanes<Lanes256>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    // TernaryLogic takes a truth table: the wanted function, applied to these patterns for its three operands.
    private const byte First = 0b1111_0000;
    private const byte Second = 0b1100_1100;
    private const byte Third = 0b1010_1010;

    private readonly Vector256<float> _floats;

    [MethodImpl(Inline)]
    private Lanes256(Vector256<float> floats) => _floats = floats;

    [MethodImpl(Inline)]
    private Lanes256(Vector256<int> bits) => _floats = bits.AsSingle();

    public static int Count => Vector256<float>.Count;

    private Vector256<int> Bits { [MethodImpl(Inline)] get => _floats.AsInt32(); }

    [MethodImpl(Inline)]
    public static Lanes256 Float(float value) => new(Vector256.Create(value));

    [MethodImpl(Inline)]
    public static Lanes256 Integer(int value) => new(Vector256.Create(value));

    [MethodImpl(Inline)]
    public static Lanes256 Load(ref float source, int offset) => new(Vector256.LoadUnsafe(ref source, (uint)offset));

    [MethodImpl(Inline)]
    public static void Store(Lanes256 value, ref float destination, int offset) =>
        value._floats.StoreUnsafe(ref destination, (uint)offset);

    [MethodImpl(Inline)]
    public static Lanes256 operator +(Lanes256 a, Lanes256 b) => new(a._floats + b._floats);

    [MethodImpl(Inline)]
    public static Lanes256 operator -(Lanes256 a, Lanes256 b) => new(a._floats - b._floats);

    [MethodImpl(Inline)]
    public static Lanes256 operator *(Lanes256 a, Lanes256 b) => new(a._floats * b._floats);

    [MethodImpl(Inline)]
    public static Lanes256 operator &(Lanes256 a, Lanes256 b) => new(a._floats & b._floats);

    [MethodImpl(Inline)]
    public static Lanes256 operator |(Lanes256 a, Lanes256 b) => new(a._floats | b._floats);

    [MethodImpl(Inline)]
    public static Lanes256 operator ^(Lanes256 a, Lanes256 b) => new(a._floats ^ b._floats);

    [MethodImpl(Inline)]
    public static Lanes256 operator <<(Lanes256 a, int bits) => new(a.Bits << bits);

    [MethodImpl(Inline)]
    public static Lanes256 operator >>(Lanes256 a, int bits) => new(a.Bits >> bits);

    [MethodImpl(Inline)]
    public static Lanes256 Xor(Lanes256 a, Lanes256 b, Lanes256 c) => Avx512F.VL.IsSupported
        ? new(Avx512F.VL.TernaryLogic(a.Bits, b.Bits, c.Bits, First ^ Second ^ Third))
        : a ^ b ^ c;

    [MethodImpl(Inline)]
    public static Lanes256 AndOr(Lanes256 a, Lanes256 mask, Lanes256 b) => Avx512F.VL.IsSupported
        ? new(Avx512F.VL.TernaryLogic(a.Bits, b.Bits, mask.Bits, (First & Third) | Second))
        : (a & mask) | b;

    [MethodImpl(Inline)]
    public static Lanes256 Fma(Lanes256 a, Lanes256 b, Lanes256 c) =>
        new(Vector256.FusedMultiplyAdd(a._floats, b._floats, c._floats));

    [MethodImpl(Inline)]
    public static Lanes256 NegatedFma(Lanes256 a, Lanes256 b, Lanes256 c) => X86Fma.IsSupported
        ? new(X86Fma.MultiplyAddNegated(a._floats, b._floats, c._floats))
        : new(Vector256.FusedMultiplyAdd(-a._floats, b._floats, c._floats));

    [MethodImpl(Inline)]
    public static Lanes256 Sqrt(Lanes256 a) => new(Vector256.Sqrt(a._floats));

    [MethodImpl(Inline)]
    public static Lanes256 Min(Lanes256 a, Lanes256 b) => new(Vector256.MinNative(a._floats, b._floats));

    [MethodImpl(Inline)]
    public static Lanes256 IfAtLeast(Lanes256 a, Lanes256 b, Lanes256 then, Lanes256 otherwise) =>
        new(Vector256.ConditionalSelect(
            Vector256.GreaterThanOrEqual(a._floats, b._floats), then._floats, otherwise._floats));

    [MethodImpl(Inline)]
    public static Lanes256 AddIntegers(Lanes256 a, Lanes256 b) => new(a.Bits + b.Bits);

    [MethodImpl(Inline)]
    public static Lanes256 SubtractIntegers(Lanes256 a, Lanes256 b) => new(a.Bits - b.Bits);

    [MethodImpl(Inline)]
    public static Lanes256 MultiplyIntegers(Lanes256 a, Lanes256 b) => new(a.Bits * b.Bits);

    // The instruction gives 0 where all the bits of the sign are 0, so the lowest is set.
    [MethodImpl(Inline)]
    public static Lanes256 ApplySign(Lanes256 integer, Lanes256 sign) => Avx2.IsSupported
        ? new(Avx2.Sign(integer.Bits, (sign | Integer(1)).Bits))
        : new(Vector256.ConditionalSelect(
            Vector256.LessThan(sign.Bits, Vector256<int>.Zero), Vector256<int>.Zero - integer.Bits, integer.Bits));

    [MethodImpl(Inline)]
    public static Lanes256 RotateLeft(Lanes256 a, [ConstantExpected] byte bits) => Avx512F.VL.IsSupported
        ? new(Avx512F.VL.RotateLeft(a.Bits, bits))
        : new((a.Bits << bits) | (a.Bits >>> (32 - bits)));

    [MethodImpl(Inline)]
    public static Lanes256 ToFloat(Lanes256 integer) => new(Vector256.ConvertToSingle(integer.Bits));

    [MethodImpl(Inline)]
    public static Lanes256 ToInteger(Lanes256 value) => new(Vector256.ConvertToInt32Native(value._floats));
}
