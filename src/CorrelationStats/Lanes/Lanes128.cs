using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using X86Fma = System.Runtime.Intrinsics.X86.Fma;

namespace CorrelationStats;

/// <summary>4 lanes in a 128-bit vector.</summary>
internal readonly struct Lanes128 : ILanes<Lanes128>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    // TernaryLogic takes a truth table: the wanted function, applied to these patterns for its three operands.
    private const byte First = 0b1111_0000;
    private const byte Second = 0b1100_1100;
    private const byte Third = 0b1010_1010;

    private readonly Vector128<float> _floats;

    [MethodImpl(Inline)]
    public Lanes128(Vector128<float> floats) => _floats = floats;

    [MethodImpl(Inline)]
    private Lanes128(Vector128<int> bits) => _floats = bits.AsSingle();

    public static int Count => Vector128<float>.Count;

    public Vector128<float> Floats { [MethodImpl(Inline)] get => _floats; }

    private Vector128<int> Bits { [MethodImpl(Inline)] get => _floats.AsInt32(); }

    [MethodImpl(Inline)]
    public static Lanes128 Float(float value) => new(Vector128.Create(value));

    [MethodImpl(Inline)]
    public static Lanes128 Integer(int value) => new(Vector128.Create(value));

    [MethodImpl(Inline)]
    public static Lanes128 Load(ref float source, int offset) => new(Vector128.LoadUnsafe(ref source, (uint)offset));

    [MethodImpl(Inline)]
    public static void Store(Lanes128 value, ref float destination, int offset) =>
        value._floats.StoreUnsafe(ref destination, (uint)offset);

    [MethodImpl(Inline)]
    public static Lanes128 operator +(Lanes128 a, Lanes128 b) => new(a._floats + b._floats);

    [MethodImpl(Inline)]
    public static Lanes128 operator -(Lanes128 a, Lanes128 b) => new(a._floats - b._floats);

    [MethodImpl(Inline)]
    public static Lanes128 operator *(Lanes128 a, Lanes128 b) => new(a._floats * b._floats);

    [MethodImpl(Inline)]
    public static Lanes128 operator &(Lanes128 a, Lanes128 b) => new(a._floats & b._floats);

    [MethodImpl(Inline)]
    public static Lanes128 operator |(Lanes128 a, Lanes128 b) => new(a._floats | b._floats);

    [MethodImpl(Inline)]
    public static Lanes128 operator ^(Lanes128 a, Lanes128 b) => new(a._floats ^ b._floats);

    [MethodImpl(Inline)]
    public static Lanes128 operator <<(Lanes128 a, int bits) => new(a.Bits << bits);

    [MethodImpl(Inline)]
    public static Lanes128 operator >>(Lanes128 a, int bits) => new(a.Bits >> bits);

    [MethodImpl(Inline)]
    public static Lanes128 Xor(Lanes128 a, Lanes128 b, Lanes128 c) => Avx512F.VL.IsSupported
        ? new(Avx512F.VL.TernaryLogic(a.Bits, b.Bits, c.Bits, First ^ Second ^ Third))
        : a ^ b ^ c;

    [MethodImpl(Inline)]
    public static Lanes128 AndOr(Lanes128 a, Lanes128 mask, Lanes128 b) => Avx512F.VL.IsSupported
        ? new(Avx512F.VL.TernaryLogic(a.Bits, b.Bits, mask.Bits, (First & Third) | Second))
        : (a & mask) | b;

    [MethodImpl(Inline)]
    public static Lanes128 Fma(Lanes128 a, Lanes128 b, Lanes128 c) => X86Fma.IsSupported || AdvSimd.Arm64.IsSupported
        ? new(Vector128.FusedMultiplyAdd(a._floats, b._floats, c._floats))
        : new(SoftwareFma.MultiplyAdd(a._floats, b._floats, c._floats));

    [MethodImpl(Inline)]
    public static Lanes128 NegatedFma(Lanes128 a, Lanes128 b, Lanes128 c) => X86Fma.IsSupported
        ? new(X86Fma.MultiplyAddNegated(a._floats, b._floats, c._floats))
        : Fma(new(-a._floats), b, c);

    [MethodImpl(Inline)]
    public static Lanes128 Sqrt(Lanes128 a) => new(Vector128.Sqrt(a._floats));

    [MethodImpl(Inline)]
    public static Lanes128 Min(Lanes128 a, Lanes128 b) => new(Vector128.MinNative(a._floats, b._floats));

    [MethodImpl(Inline)]
    public static Lanes128 IfAtLeast(Lanes128 a, Lanes128 b, Lanes128 then, Lanes128 otherwise) =>
        new(Vector128.ConditionalSelect(
            Vector128.GreaterThanOrEqual(a._floats, b._floats), then._floats, otherwise._floats));

    [MethodImpl(Inline)]
    public static Lanes128 AddIntegers(Lanes128 a, Lanes128 b) => new(a.Bits + b.Bits);

    [MethodImpl(Inline)]
    public static Lanes128 SubtractIntegers(Lanes128 a, Lanes128 b) => new(a.Bits - b.Bits);

    [MethodImpl(Inline)]
    public static Lanes128 MultiplyIntegers(Lanes128 a, Lanes128 b) => new(a.Bits * b.Bits);

    // The instruction gives 0 where all the bits of the sign are 0, so the lowest is set.
    [MethodImpl(Inline)]
    public static Lanes128 ApplySign(Lanes128 integer, Lanes128 sign) => Ssse3.IsSupported
        ? new(Ssse3.Sign(integer.Bits, (sign | Integer(1)).Bits))
        : new(Vector128.ConditionalSelect(
            Vector128.LessThan(sign.Bits, Vector128<int>.Zero), Vector128<int>.Zero - integer.Bits, integer.Bits));

    [MethodImpl(Inline)]
    public static Lanes128 RotateLeft(Lanes128 a, [ConstantExpected] byte bits) => Avx512F.VL.IsSupported
        ? new(Avx512F.VL.RotateLeft(a.Bits, bits))
        : new((a.Bits << bits) | (a.Bits >>> (32 - bits)));

    [MethodImpl(Inline)]
    public static Lanes128 ToFloat(Lanes128 integer) => new(Vector128.ConvertToSingle(integer.Bits));

    [MethodImpl(Inline)]
    public static Lanes128 ToInteger(Lanes128 value) => new(Vector128.ConvertToInt32Native(value._floats));
}
