using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CorrelationStats.Recordings;

/// <summary>64 bytes in a 512-bit vector.</summary>
internal readonly struct ByteLanes512 : IByteLanes<ByteLanes512>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector512<byte> _bytes;

    [MethodImpl(Inline)]
    private ByteLanes512(Vector512<byte> bytes) => _bytes = bytes;

    public static int Count => Vector512<byte>.Count;

    private Vector512<short> Int16 { [MethodImpl(Inline)] get => _bytes.AsInt16(); }

    private Vector512<int> Int32 { [MethodImpl(Inline)] get => _bytes.AsInt32(); }

    private Vector512<long> Int64 { [MethodImpl(Inline)] get => _bytes.AsInt64(); }

    [MethodImpl(Inline)]
    public static ByteLanes512 Bytes(byte value) => new(Vector512.Create(value));

    [MethodImpl(Inline)]
    public static ByteLanes512 Shorts(short value) => new(Vector512.Create(value).AsByte());

    [MethodImpl(Inline)]
    public static ByteLanes512 Table(ReadOnlySpan<byte> entries) => new(Vector512.Create(Vector128.Create(entries)));

    [MethodImpl(Inline)]
    public static ByteLanes512 Load(ref byte source, nint offset) =>
        new(Vector512.LoadUnsafe(ref source, (nuint)offset));

    [MethodImpl(Inline)]
    public static void Store(ByteLanes512 value, ref byte destination, nint offset) =>
        value._bytes.StoreUnsafe(ref destination, (nuint)offset);

    [MethodImpl(Inline)]
    public static ByteLanes512 operator &(ByteLanes512 a, ByteLanes512 b) => new(a._bytes & b._bytes);

    [MethodImpl(Inline)]
    public static ByteLanes512 operator |(ByteLanes512 a, ByteLanes512 b) => new(a._bytes | b._bytes);

    [MethodImpl(Inline)]
    public static ByteLanes512 operator ^(ByteLanes512 a, ByteLanes512 b) => new(a._bytes ^ b._bytes);

    [MethodImpl(Inline)]
    public static ByteLanes512 operator +(ByteLanes512 a, ByteLanes512 b) => new(a._bytes + b._bytes);

    [MethodImpl(Inline)]
    public static ByteLanes512 operator -(ByteLanes512 a, ByteLanes512 b) => new(a._bytes - b._bytes);

    [MethodImpl(Inline)]
    public static ByteLanes512 operator <<(ByteLanes512 a, int bits) => new((a.Int16 << bits).AsByte());

    [MethodImpl(Inline)]
    public static ByteLanes512 operator >>>(ByteLanes512 a, int bits) => new((a.Int16 >>> bits).AsByte());

    [MethodImpl(Inline)]
    public static ByteLanes512 operator >>(ByteLanes512 a, int bits) => new((a.Int16 >> bits).AsByte());

    [MethodImpl(Inline)]
    public static ByteLanes512 ShiftRight16(ByteLanes512 a, ShiftCount bits) => Avx512BW.IsSupported
        ? new(Avx512BW.ShiftRightLogical(a.Int16, bits.InVector).AsByte())
        : a >>> bits.InVector.ToScalar();

    [MethodImpl(Inline)]
    public static ByteLanes512 Select(ByteLanes512 mask, ByteLanes512 a, ByteLanes512 b) =>
        new(Vector512.ConditionalSelect(mask._bytes, a._bytes, b._bytes));

    [MethodImpl(Inline)]
    public static ByteLanes512 Lookup(ByteLanes512 table, ByteLanes512 indices) => Avx512BW.IsSupported
        ? new(Avx512BW.Shuffle(table._bytes, indices._bytes))
        : new(Vector512.Shuffle(table._bytes, indices._bytes));

    [MethodImpl(Inline)]
    public static ByteLanes512 LookupLow(ByteLanes512 table, ByteLanes512 indices) => Avx512Vbmi.IsSupported
        ? new(Avx512Vbmi.PermuteVar64x8(table._bytes, indices._bytes))
        : Lookup(table, indices & Bytes(0x0F));

    [MethodImpl(Inline)]
    public static ByteLanes512 EvenBytes(ByteLanes512 a, ByteLanes512 b) => Avx512Vbmi.IsSupported
        ? new(Avx512Vbmi.PermuteVar64x8x2(a._bytes, Vector512.CreateSequence<byte>(0, 2), b._bytes))
        : new(Vector512.Narrow(a._bytes.AsUInt16(), b._bytes.AsUInt16()));

    [MethodImpl(Inline)]
    public static ByteLanes512 Add16(ByteLanes512 a, ByteLanes512 b) => new((a.Int16 + b.Int16).AsByte());

    [MethodImpl(Inline)]
    public static ByteLanes512 Multiply16(ByteLanes512 a, ByteLanes512 b) => new((a.Int16 * b.Int16).AsByte());

    [MethodImpl(Inline)]
    public static ByteLanes512 MultiplyPairs(ByteLanes512 a, ByteLanes512 b) => Avx512BW.IsSupported
        ? new(Avx512BW.MultiplyAddAdjacent(a.Int16, b.Int16).AsByte())
        : MultiplyPairsByShifts(a, b);

    [MethodImpl(Inline)]
    public static ByteLanes512 Add32(ByteLanes512 a, ByteLanes512 b) => new((a.Int32 + b.Int32).AsByte());

    [MethodImpl(Inline)]
    public static ByteLanes512 Subtract32(ByteLanes512 a, ByteLanes512 b) => new((a.Int32 - b.Int32).AsByte());

    [MethodImpl(Inline)]
    public static long Total32(ByteLanes512 a) =>
        Vector512.Sum(Vector512.WidenLower(a.Int32) + Vector512.WidenUpper(a.Int32));

    [MethodImpl(Inline)]
    public static ByteLanes512 SumBytes(ByteLanes512 a) => Avx512BW.IsSupported
        ? new(Avx512BW.SumAbsoluteDifferences(a._bytes, Vector512<byte>.Zero).AsByte())
        : SumBytesByShifts(a);

    [MethodImpl(Inline)]
    public static ByteLanes512 Add64(ByteLanes512 a, ByteLanes512 b) => new((a.Int64 + b.Int64).AsByte());

    [MethodImpl(Inline)]
    public static ByteLanes512 ShiftLeft64(ByteLanes512 a, int bits) => new((a.Int64 << bits).AsByte());

    [MethodImpl(Inline)]
    public static long Total64(ByteLanes512 a) => Vector512.Sum(a.Int64);

    [MethodImpl(Inline)]
    private static ByteLanes512 MultiplyPairsByShifts(ByteLanes512 a, ByteLanes512 b)
    {
        Vector512<int> lower = ((a.Int32 << 16) >> 16) * ((b.Int32 << 16) >> 16);
        Vector512<int> upper = (a.Int32 >> 16) * (b.Int32 >> 16);
        return new((lower + upper).AsByte());
    }

    [MethodImpl(Inline)]
    private static ByteLanes512 SumBytesByShifts(ByteLanes512 a)
    {
        // Sums of two, four and eight bytes in turn, each in the low 16 bits of its lane.
        Vector512<long> sums = Add16(a & Shorts(0xFF), a >>> 8).Int64;
        sums += sums >>> 16;
        return new(((sums + (sums >>> 32)) & Vector512.Create(0xFFFFL)).AsByte());
    }
}
