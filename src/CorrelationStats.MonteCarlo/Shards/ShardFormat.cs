using System.Buffers.Binary;
using System.Numerics;

namespace CorrelationStats.MonteCarlo;

/// <summary>The constants of a stored shard. Any change to its layout needs a new version.</summary>
/// <remarks>
/// A shard has three sections: the preamble, the head (settings, moments and label), and the kept realizations.
/// After each stands a CRC-32C of all the sections so far, without their checksums. Numbers are little-endian.
/// </remarks>
internal static class ShardFormat
{
    /// <summary>The layout for white signals, which every release reads.</summary>
    public const uint WhiteVersion = 1;

    /// <summary>The layout for all other signals, whose description follows the correlator's.</summary>
    public const uint ColouredVersion = 2;

    /// <summary>Names the rule that turns a seed into samples. Shards of different rules must not be merged.</summary>
    public const uint RandomStreamVersion = 1;

    /// <summary>Magic number, version and length of the head. Every version starts with these.</summary>
    public const int PreambleBytes = 16;

    /// <summary>In characters: ample for a name, and small enough to keep the head within its limit.</summary>
    public const int LongestLabel = 16_384;

    /// <summary>A head that claims to be longer is refused before memory is allocated for it.</summary>
    /// <remarks>The largest true head, with a product table of 256 by 256 and the longest label, is 0.6 MB.</remarks>
    public const int MostHeadBytes = 1 << 20;

    /// <summary>The same for coloured signals, whose longest lags take another 8.4 MB.</summary>
    public const int MostColouredHeadBytes = 10 << 20;

    public const int ComplexBytes = 2 * sizeof(double);

    /// <summary>The quantized correlation, then the unquantized one.</summary>
    public const int RealizationBytes = 2 * ComplexBytes;

    /// <summary>Realizations pass through a buffer of 64 KiB. Its size does not show in the file.</summary>
    public const int BufferRealizations = 2048;

    /// <summary>The high bit and the line end reveal a file that was copied as text.</summary>
    public static ReadOnlySpan<byte> Magic =>
        [0x89, (byte)'S', (byte)'H', (byte)'A', (byte)'R', (byte)'D', (byte)'\r', (byte)'\n'];

    /// <summary>CRC-32C, continued from that of the bytes before; 0 at the start.</summary>
    public static uint Checksum(uint before, ReadOnlySpan<byte> bytes)
    {
        // CRC-32C inverts its bits at the start and at the end. Eight bytes at a time is only for speed.
        uint crc = ~before;
        while (bytes.Length >= sizeof(ulong))
        {
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
            bytes = bytes[sizeof(ulong)..];
        }

        foreach (byte leftover in bytes)
        {
            crc = BitOperations.Crc32C(crc, leftover);
        }

        return ~crc;
    }
}
