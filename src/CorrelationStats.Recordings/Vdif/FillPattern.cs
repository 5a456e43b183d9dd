using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace CorrelationStats.Recordings;

/// <summary>What recorders write in place of data that never came: zeros, or the word 0x11223344.</summary>
internal static class FillPattern
{
    private const ulong MarkerTwice = 0x11223344_11223344;

    /// <summary>Whether fill starts or ends a payload. Zeros do not count: a stuck sampler gives them too.</summary>
    public static bool StartsOrEnds(ReadOnlySpan<byte> payload) =>
        BinaryPrimitives.ReadUInt64LittleEndian(payload) == MarkerTwice
        || BinaryPrimitives.ReadUInt64LittleEndian(payload[^8..]) == MarkerTwice;

    /// <summary>The bytes of fill at the start, in whole groups of 8.</summary>
    public static int Length(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < 8
        || BinaryPrimitives.ReadUInt64LittleEndian(bytes) is not (0 or MarkerTwice))
        {
            return 0;
        }

        ReadOnlySpan<ulong> groups = MemoryMarshal.Cast<byte, ulong>(bytes);
        int other = groups.IndexOfAnyExcept(groups[0]);
        return 8 * (other < 0 ? groups.Length : other);
    }
}
