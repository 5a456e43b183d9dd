using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CorrelationStats.Recordings;

/// <summary>32 bytes in a 256-bit vector.</summary>
internal readonly struct ByteLanes256 : IByteLanes<ByteLanes256>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector256<byte> _bytes;

    [MethodImpl(Inline)]
    private ByteLanes256(Vector256<byte> bytes) => _bytes = bytes;

    public static int Count => Vector256<byte>.Count;

    private Vector256<short> Int16 { [MethodImpl(Inline)] get => _bytes.AsInt16(); }

    private Vector256<int> Int32 { [MethodImpl(Inline)] get => _bytes.AsInt32(); }

    private Vector256<long> Int64 { [MethodImpl(Inline)] get => _bytes.AsInt64(); }

    [MethodImpl(Inline)]
    public static ByteLanes256 Bytes(byte value) => new(Vector256.Create(value));

    [MethodImpl(Inline)]
    public static ByteLanes256 Shorts(short value) => new(Vector256.Create(value).AsByte());

    [MethodImpl(Inline)]
    public static ByteLanes256 Table(ReadOnlySpan<byte> entries) => new(Vector256.Create(Vector128.Create(entries)));

    [MethodImpl(Inline)]
    public static ByteLanes256 Load(ref byte source, nint offset) =>
        new(Vector256.LoadUnsafe(ref source, (nuint)offset));

    [MethodImpl(Inline)]
    public static void Store(ByteLanes256 value, ref byte destination, nint offset) =>
        value._bytes.StoreUnsafe(ref destination, (nuint)offset);

    [MethodImpl(Inline)]
    public static ByteLanes256 operator &(ByteLanes256 a, ByteLanes256 b) => new(a._bytes & b._bytes);

    [MethodImpl(Inline)]
    public static ByteLanes256 operator |(ByteLanes256 a, ByteLanes256 b) => new(a._bytes | b._bytes);

    [MethodImpl(Inline)]
    public static ByteLanes256 operator ^(ByteLanes256 a, ByteLanes256 b) => new(a._bytes ^ b._bytes);

    [MethodImpl(Inline)]
    public static ByteLanes256 operator +(ByteLanes256 a, ByteLanes256 b) => new(a._bytes + b._bytes);

    [MethodImpl(Inline)]
    public static ByteLanes256 operator -(ByteLanes256 a, ByteLanes256 b) => new(a._bytes - b._bytes);

    [MethodImpl(Inline)]
    public static ByteLanes256 operator <<(ByteLanes256 a, int bits) => new((a.Int16 << bits).AsByte());

    [MethodImpl(Inline)]
    public static ByteLanes256 operator >>>(ByteLanes256 a, int bits) => new((a.Int16 >>> bits).AsByte());

    [MethodImpl(Inline)]
    public static ByteLanes256 operator >>(ByteLanes256 a, int bits) => new((a.Int16 >> bits).AsByte());

    [MethodImpl(Inline)]
    public static ByteLanes256 ShiftRight16(ByteLanes256 a, ShiftCount bits) => Avx2.IsSupported
        ? new(Avx2.ShiftRightLogical(a.Int16, bits.InVector).AsByte())
        : a >>> bits.InVector.ToScalar();

    [MethodImpl(Inline)]
    public static ByteLanes256 Select(ByteLanes256 mask, ByteLanes256 a, ByteLanes256 b) =>
        new(Vector256.ConditionalSelect(mask._bytes, a._bytes, b._bytes));

    [MethodImpl(Inline)]
    public static ByteLanes256 Lookup(ByteLanes256 table, ByteLanes256 indices) => Avx2.IsSupported
        ? new(Avx2.Shuffle(table._bytes, indices._bytes))
        : new(Vector256.Shuffle(table._bytes, indices._bytes));

    [MethodImpl(Inline)]
    public static ByteLanes256 LookupLow(ByteLanes256 table, ByteLanes256 indices) =>
        Lookup(table, indices & Bytes(0x0F));

    [MethodImpl(Inline)]
    public static ByteLanes256 EvenBytes(ByteLanes256 a, ByteLanes256 b)
    {
        if (!Avx2.IsSupported)
        {
            return new(Vector256.Narrow(a._bytes.AsUInt16(), b._bytes.AsUInt16()));
        }

        // AVX2 packs each 128-bit half apart, which leaves the quarters as a, b, a, b. The middle two change places.
        Vector256<byte> packed = Avx2.PackUnsignedSaturate((a & Shorts(0xFF)).Int16, (b & Shorts(0xFF)).Int16);
        return new(Avx2.Permute4x64(packed.AsInt64(), 0b11_01_10_00).AsByte());
    }

    [MethodImpl(Inline)]
    public static ByteLanes256 Add16(ByteLanes256 a, ByteLanes256 b) => new((a.Int16 + b.Int16).AsByte());

    [MethodImpl(Inline)]
    public static ByteLanes256 Multiply16(ByteLanes256 a, ByteLanes256 b) => new((a.Int16 * b.Int16).AsByte());

    [MethodImpl(Inline)]
    public static ByteLanes256 MultiplyPairs(ByteLanes256 a, ByteLanes256 b) => Avx2.IsSupported
        ? new(Avx2.MultiplyAddAdjacent(a.Int16, b.Int16).AsByte())
        : MultiplyPairsByShifts(a, b);

    [MethodImpl(Inline)]
    public static ByteLanes256 Add32(ByteLanes256 a, ByteLanes256 b) => new((a.Int32 + b.Int32).AsByte());

    [MethodImpl(Inline)]
    public static ByteLanes256 Subtract32(ByteLanes256 a, ByteLanes256 b) => new((a.Int32 - b.Int32).AsByte());

    [MethodImpl(Inline)]
    public static long Total32(ByteLanes256 a) =>
        Vector256.Sum(Vector256.WidenLower(a.Int32) + Vector256.WidenUpper(a.Int32));

    [MethodImpl(Inline)]
    public static ByteLanes256 SumBytes(ByteLanes256 a) => Avx2.IsSupported
        ? new(Avx2.SumAbsoluteDifferences(a._bytes, Vector256<byte>.Zero).AsByte())
        : SumBytesByShifts(a);

    [MethodImpl(Inline)]
    public static ByteLanes256 Add64(ByteLanes256 a, ByteLanes256 b) => new((a.Int64 + b.Int64).AsByte());

    [MethodImpl(Inline)]
    public static ByteLanes256 ShiftLeft64(ByteLanes256 a, int bits) => new((a.Int64 << bits).AsByte());

    [MethodImpl(Inline)]
    public static long Total64(ByteLanes256 a) => Vector256.Sum(a.Int64);

    [MethodImpl(Inline)]
    private static ByteLanes256 MultiplyPairsByShifts(ByteLanes256 a, ByteLanes256 b)
    {
        Vector256<int> lower = ((a.Int32 << 16) >> 16) * ((b.Int32 << 16) >> 16);
        Vector256<int> upper = (a.Int32 >> 16) * (b.Int32 >> 16);
        return new((lower + upper).AsByte());
    }

    [MethodImpl(Inline)]
    private static ByteLanes256 SumBytesByShifts(ByteLanes256 a)
    {
        // Sums of two, four and eight bytes in turn, each in the low 16 bits of its lane.
        Vector256<long> sums = Add16(a & Shorts(0xFF), a >>> 8).Int64;
        sums += sums >>> 16;
        return new(((sums + (sums >>> 32)) & Vector256.Create(0xFFFFL)).AsByte());
    }
}
