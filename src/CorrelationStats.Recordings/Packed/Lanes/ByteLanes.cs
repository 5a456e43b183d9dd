using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CorrelationStats.Recordings;

/// <summary>What the kernels of every vector width share.</summary>
internal static class ByteLanes
{
    /// <summary>Bytes in the widest vector.</summary>
    public const int MaxCount = 64;

    /// <summary>For a kernel's loop, which would crawl until the runtime had seen enough calls to optimize it.</summary>
    public const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>The widest vector, in bits, that the runtime accelerates on this processor.</summary>
    public static int BestWidth => Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;

    /// <summary>Zeroed memory that starts on a cache line, so that no vector in it straddles two.</summary>
    public static ArraySegment<byte> Allocate(int length)
    {
        byte[] bytes = GC.AllocateArray<byte>(length + MaxCount, pinned: true);
        return new(bytes, ToBoundary(ref bytes[0], MaxCount), length);
    }

    /// <summary>The bytes from here to the next address that is a multiple of <paramref name="size"/>, a power of two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ToBoundary(ref byte place, int size) => (int)Unsafe.ByteOffset(ref place, ref Unsafe.NullRef<byte>()) & (size - 1);
}
