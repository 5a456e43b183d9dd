using System.Buffers.Binary;
using System.Numerics;

namespace CorrelationStats.MonteCarlo;

/// <summary>The constants of a stored shard, whose layout is in docs/clusters.md. Any change to it needs a new version.</summary>
internal static class ShardFormat
{
    public const uint Version = 1;

    /// <summary>Names the rule that turns a seed into realizations. Shards drawn by different rules must never be merged.</summary>
    public const uint RandomStreamVersion = 1;

    /// <summary>Magic, version and the length of the head. These and their checksum are the same in every version.</summary>
    public const int PreambleBytes = 16;

    /// <summary>The largest head, with a product table of 256 by 256 and the longest label, is 0.6 MB.</summary>
    public const int MostHeadBytes = 1 << 20;

    public const int RealizationBytes = 32, BlockRealizations = 2048;

    // The high bit and the line end show a file that was copied as text.
    public static ReadOnlySpan<byte> Magic => [0x89, (byte)'S', (byte)'H', (byte)'A', (byte)'R', (byte)'D', (byte)'\r', (byte)'\n'];

    /// <summary>CRC-32C, continued from that of the bytes before; 0 at the start.</summary>
    public static uint Checksum(uint before, ReadOnlySpan<byte> bytes)
    {
        uint crc = ~before;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
        {
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (byte last in bytes)
        {
            crc = BitOperations.Crc32C(crc, last);
        }

        return ~crc;
    }
}
