using System.Buffers.Binary;

namespace CorrelationStats.Recordings;

/// <summary>Which headers can be read, each judged by itself.</summary>
internal static class HeaderRules
{
    /// <summary>Far above any network packet. It bounds the look-ahead, and so the memory.</summary>
    public const int MaxFrameBytes = 1 << 21;

    /// <summary>The standard allows 2³¹ channels, but each channel needs memory for its counts.</summary>
    public const int MaxLog2Channels = 16;

    // A search for a candidate stops this soon so that its caller can look for fill, which is skipped faster.
    private const int MaxSearchBytes = 4096;

    public static bool IsReadable(in VdifHeader header) =>
        HasPossibleLength(header)
        && HasSupportedBits(header)
        && header.Log2Channels <= MaxLog2Channels
        && HoldsWholeSamples(header);

    public static bool HasPossibleLength(in VdifHeader header) =>
        header.PayloadBytes > 0 && header.FrameBytes <= MaxFrameBytes;

    public static bool HasSupportedBits(in VdifHeader header) => header.BitsPerSample is 1 or 2 or 4 or 8;

    /// <summary>
    /// The first offset after 0 at which the length field does not rule a header out, or where the search stopped.
    /// </summary>
    public static int NextCandidate(ReadOnlySpan<byte> bytes)
    {
        int end = Math.Min(MaxSearchBytes, bytes.Length - VdifHeader.LegacyBytes);
        int offset = 1;
        for (; offset < end; offset++)
        {
            int word = BinaryPrimitives.ReadInt32LittleEndian(bytes[(offset + VdifHeader.LengthOffset)..]);
            if (VdifHeader.FrameBytesIn(word) is > 0 and <= MaxFrameBytes)
            {
                break;
            }
        }

        return offset;
    }

    // With supported bits a sample, the divisor is a power of two, and a mask gives the remainder.
    private static bool HoldsWholeSamples(in VdifHeader header) =>
        ((header.PayloadBytes * 8L) & (header.BitsPerTimeStep - 1)) == 0;
}
