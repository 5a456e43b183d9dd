using System.Runtime.Intrinsics;

namespace CorrelationStats;

/// <summary>The vector widths that the kernels are instantiated for.</summary>
internal static class VectorWidth
{
    /// <summary>The widest vector, in bits, that the runtime accelerates on this processor.</summary>
    public static int Best
    {
        get
        {
            if (Vector512.IsHardwareAccelerated)
            {
                return 512;
            }

            return Vector256.IsHardwareAccelerated ? 256 : 128;
        }
    }
}
