using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CorrelationStats.Recordings;

/// <summary>A number of bits to shift by, known only at run time.</summary>
/// <remarks>
/// x86 takes such a number from a vector register. Keeping it in a vector saves a loop from moving it there on every
/// turn.
/// </remarks>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct ShiftCount(int bits)
{
    /// <summary>The number in the first lane, and zeros in the others.</summary>
    public readonly Vector128<short> InVector = Vector128.CreateScalar((short)bits);
}
