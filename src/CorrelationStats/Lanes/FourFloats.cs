using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace CorrelationStats;

/// <summary>Shuffles of 128-bit vectors, from which <see cref="EightFloats"/> builds its own without AVX.</summary>
internal static class FourFloats
{
    public const int Count = 4;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Writes (aᵢ, bᵢ, cᵢ, dᵢ) at i times the stride, for each lane i, without a bounds check.</summary>
    [MethodImpl(Inline)]
    public static void StoreTransposed(
        Vector128<float> a, Vector128<float> b, Vector128<float> c, Vector128<float> d,
        ref float destination, nuint stride)
    {
        Vector128<float> acLow = InterleaveLower(a, c), bdLow = InterleaveLower(b, d);
        Vector128<float> acHigh = InterleaveUpper(a, c), bdHigh = InterleaveUpper(b, d);
        InterleaveLower(acLow, bdLow).StoreUnsafe(ref destination);
        InterleaveUpper(acLow, bdLow).StoreUnsafe(ref destination, stride);
        InterleaveLower(acHigh, bdHigh).StoreUnsafe(ref destination, 2 * stride);
        InterleaveUpper(acHigh, bdHigh).StoreUnsafe(ref destination, 3 * stride);
    }

    /// <summary>Writes a₀, b₀, a₁, b₁ … a₃, b₃, without a bounds check.</summary>
    [MethodImpl(Inline)]
    public static void StoreInterleaved(Vector128<float> a, Vector128<float> b, ref float destination)
    {
        InterleaveLower(a, b).StoreUnsafe(ref destination);
        InterleaveUpper(a, b).StoreUnsafe(ref destination, Count);
    }

    [MethodImpl(Inline)]
    private static Vector128<float> InterleaveLower(Vector128<float> a, Vector128<float> b)
    {
        if (Sse.IsSupported)
        {
            return Sse.UnpackLow(a, b);
        }

        return AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipLow(a, b) : Vector128.Create(a[0], b[0], a[1], b[1]);
    }

    [MethodImpl(Inline)]
    private static Vector128<float> InterleaveUpper(Vector128<float> a, Vector128<float> b)
    {
        if (Sse.IsSupported)
        {
            return Sse.UnpackHigh(a, b);
        }

        return AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipHigh(a, b) : Vector128.Create(a[2], b[2], a[3], b[3]);
    }
}
