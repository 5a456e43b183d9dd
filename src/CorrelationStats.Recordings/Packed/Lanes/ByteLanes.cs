using System.Runtime.CompilerServices;

namespace CorrelationStats.Recordings;

/// <summary>What the kernels of every vector width share.</summary>
internal static class ByteLanes
{
    /// <summary>Bytes in the widest vector.</summary>
    public const int MaxCount = 64;

    /// <summary>Entries in a look-up table: one for each value of a nibble.</summary>
    public const int TableLength = 16;

    /// <summary>How a kernel's loop is compiled.</summary>
    /// <remarks>
    /// It is optimized from the first call, since without inlining every operation on lanes is a call of its own.
    /// It is kept out of its callers, so that it has all the registers to itself.
    /// </remarks>
    public const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>Zeroed memory that starts on a cache line, so that no vector in it straddles two.</summary>
    public static ArraySegment<byte> Allocate(int length)
    {
        byte[] bytes = GC.AllocateArray<byte>(length + MaxCount, pinned: true);
        return new(bytes, ToBoundary(ref bytes[0], MaxCount), length);
    }

    /// <summary>The largest multiple of <paramref name="size"/>, a power of two, that is at most the length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int RoundDown(int length, int size) => length & -size;

    /// <summary>
    /// The bytes from here to the next address that is a multiple of <paramref name="size"/>, a power of two.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ToBoundary(ref byte place, int size)
    {
        nint minusAddress = Unsafe.ByteOffset(ref place, ref Unsafe.NullRef<byte>());
        return (int)minusAddress & (size - 1);
    }
}
