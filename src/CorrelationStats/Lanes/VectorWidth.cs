using System.Runtime.Intrinsics;

namespace CorrelationStats;

/// <summary>The vector widths that the kernels are instantiated for.</summary>
internal static class VectorWidth
{
    /// <summary>The widest vector, in bits, that the runtime accelerates on this processor.</summary>
    public static int Best => Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;
}
