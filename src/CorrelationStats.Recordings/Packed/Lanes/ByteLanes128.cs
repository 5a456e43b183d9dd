using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CorrelationStats.Recordings;

/// <summary>16 bytes in a 128-bit vector.</summary>
internal readonly struct ByteLanes128 : IByteLanes<ByteLanes128>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector128<byte> _bytes;

    [MethodImpl(Inline)]
    private ByteLanes128(Vector128<byte> bytes) => _bytes = bytes;

    public static int Count => Vector128<byte>.Count;

    private Vector128<short> Int16 { [MethodImpl(Inline)] get => _bytes.AsInt16(); }

    private Vector128<int> Int32 { [MethodImpl(Inline)] get => _bytes.AsInt32(); }

    private Vector128<long> Int64 { [MethodImpl(Inline)] get => _bytes.AsInt64(); }

    [MethodImpl(Inline)]
    public static ByteLanes128 Bytes(byte value) => new(Vector128.Create(value));

    [MethodImpl(Inline)]
    public static ByteLanes128 Shorts(short value) => new(Vector128.Create(value).AsByte());

    [MethodImpl(Inline)]
    public static ByteLanes128 Table(ReadOnlySpan<byte> entries) => new(Vector128.Create(entries));

    [MethodImpl(Inline)]
    public static ByteLanes128 Load(ref byte source, nint offset) =>
        new(Vector128.LoadUnsafe(ref source, (nuint)offset));

    [MethodImpl(Inline)]
    public static void Store(ByteLanes128 value, ref byte destination, nint offset) =>
        value._bytes.StoreUnsafe(ref destination, (nuint)offset);

    [MethodImpl(Inline)]
    public static ByteLanes128 operator &(ByteLanes128 a, ByteLanes128 b) => new(a._bytes & b._bytes);

    [MethodImpl(Inline)]
    public static ByteLanes128 operator |(ByteLanes128 a, ByteLanes128 b) => new(a._bytes | b._bytes);

    [MethodImpl(Inline)]
    public static ByteLanes128 operator ^(ByteLanes128 a, ByteLanes128 b) => new(a._bytes ^ b._bytes);

    [MethodImpl(Inline)]
    public static ByteLanes128 operator +(ByteLanes128 a, ByteLanes128 b) => new(a._bytes + b._bytes);

    [MethodImpl(Inline)]
    public static ByteLanes128 operator -(ByteLanes128 a, ByteLanes128 b) => new(a._bytes - b._bytes);

    [MethodImpl(Inline)]
    public static ByteLanes128 operator <<(ByteLanes128 a, int bits) => new((a.Int16 << bits).AsByte());

    [MethodImpl(Inline)]
    public static ByteLanes128 operator >>>(ByteLanes128 a, int bits) => new((a.Int16 >>> bits).AsByte());

    [MethodImpl(Inline)]
    public static ByteLanes128 operator >>(ByteLanes128 a, int bits) => new((a.Int16 >> bits).AsByte());

    [MethodImpl(Inline)]
    public static ByteLanes128 ShiftRight16(ByteLanes128 a, ShiftCount bits) => Sse2.IsSupported
        ? new(Sse2.ShiftRightLogical(a.Int16, bits.InVector).AsByte())
        : a >>> bits.InVector.ToScalar();

    [MethodImpl(Inline)]
    public static ByteLanes128 Select(ByteLanes128 mask, ByteLanes128 a, ByteLanes128 b) =>
        new(Vector128.ConditionalSelect(mask._bytes, a._bytes, b._bytes));

    /// <remarks>Native AOT compiles ShuffleNative for x86 as a loop over the bytes.</remarks>
    [MethodImpl(Inline)]
    public static ByteLanes128 Lookup(ByteLanes128 table, ByteLanes128 indices) => Ssse3.IsSupported
        ? new(Ssse3.Shuffle(table._bytes, indices._bytes))
        : new(Vector128.ShuffleNative(table._bytes, indices._bytes));

    [MethodImpl(Inline)]
    public static ByteLanes128 LookupLow(ByteLanes128 table, ByteLanes128 indices) =>
        Lookup(table, indices & Bytes(0x0F));

    [MethodImpl(Inline)]
    public static ByteLanes128 EvenBytes(ByteLanes128 a, ByteLanes128 b) =>
        new(Vector128.Narrow(a._bytes.AsUInt16(), b._bytes.AsUInt16()));

    [MethodImpl(Inline)]
    public static ByteLanes128 Add16(ByteLanes128 a, ByteLanes128 b) => new((a.Int16 + b.Int16).AsByte());

    [MethodImpl(Inline)]
    public static ByteLanes128 Multiply16(ByteLanes128 a, ByteLanes128 b) => new((a.Int16 * b.Int16).AsByte());

    [MethodImpl(Inline)]
    public static ByteLanes128 MultiplyPairs(ByteLanes128 a, ByteLanes128 b) => Sse2.IsSupported
        ? new(Sse2.MultiplyAddAdjacent(a.Int16, b.Int16).AsByte())
        : MultiplyPairsByShifts(a, b);

    [MethodImpl(Inline)]
    public static ByteLanes128 Add32(ByteLanes128 a, ByteLanes128 b) => new((a.Int32 + b.Int32).AsByte());

    [MethodImpl(Inline)]
    public static ByteLanes128 Subtract32(ByteLanes128 a, ByteLanes128 b) => new((a.Int32 - b.Int32).AsByte());

    [MethodImpl(Inline)]
    public static long Total32(ByteLanes128 a) =>
        Vector128.Sum(Vector128.WidenLower(a.Int32) + Vector128.WidenUpper(a.Int32));

    [MethodImpl(Inline)]
    public static ByteLanes128 SumBytes(ByteLanes128 a) => Sse2.IsSupported
        ? new(Sse2.SumAbsoluteDifferences(a._bytes, Vector128<byte>.Zero).AsByte())
        : SumBytesByShifts(a);

    [MethodImpl(Inline)]
    public static ByteLanes128 Add64(ByteLanes128 a, ByteLanes128 b) => new((a.Int64 + b.Int64).AsByte());

    [MethodImpl(Inline)]
    public static ByteLanes128 ShiftLeft64(ByteLanes128 a, int bits) => new((a.Int64 << bits).AsByte());

    [MethodImpl(Inline)]
    public static long Total64(ByteLanes128 a) => Vector128.Sum(a.Int64);

    [MethodImpl(Inline)]
    private static ByteLanes128 MultiplyPairsByShifts(ByteLanes128 a, ByteLanes128 b)
    {
        Vector128<int> lower = ((a.Int32 << 16) >> 16) * ((b.Int32 << 16) >> 16);
        Vector128<int> upper = (a.Int32 >> 16) * (b.Int32 >> 16);
        return new((lower + upper).AsByte());
    }

    [MethodImpl(Inline)]
    private static ByteLanes128 SumBytesByShifts(ByteLanes128 a)
    {
        // Sums of two, four and eight bytes in turn, each in the low 16 bits of its lane.
        Vector128<long> sums = Add16(a & Shorts(0xFF), a >>> 8).Int64;
        sums += sums >>> 16;
        return new(((sums + (sums >>> 32)) & Vector128.Create(0xFFFFL)).AsByte());
    }
}
