using System.Buffers.Binary;
using System.Globalization;

namespace CorrelationStats.Recordings;

/// <summary>Which headers can be read, and the words for those that cannot.</summary>
internal static class HeaderRules
{
    /// <summary>Far above any network packet. It bounds the look-ahead, and so the memory.</summary>
    public const int MaxFrameBytes = 1 << 21;

    private const int MaxLog2Channels = 16;

    public static bool HasPossibleLength(in VdifHeader header) => header.PayloadBytes > 0 && header.FrameBytes <= MaxFrameBytes;

    /// <summary>The first offset after 0 at which the length field does not rule a header out, or where the search stopped.</summary>
    public static int NextCandidate(ReadOnlySpan<byte> bytes)
    {
        // Short searches let the caller see fill, which it skips faster.
        int end = Math.Min(4096, bytes.Length - VdifHeader.LegacyBytes);
        int offset = 1;
        while (offset < end && (BinaryPrimitives.ReadInt32LittleEndian(bytes[(offset + 8)..]) & 0xFF_FFFF) is 0 or > MaxFrameBytes / 8)
        {
            offset++;
        }

        return offset;
    }

    public static bool IsReadable(in VdifHeader header) =>
        HasPossibleLength(header) && HasKnownDepth(header) && header.Log2Channels <= MaxLog2Channels && HoldsWholeSamples(header);

    /// <summary>Completes "the header ..." for one that is not readable.</summary>
    public static FormattableString Fault(in VdifHeader header)
    {
        if (!HasPossibleLength(header))
        {
            return $"gives a frame length of {header.FrameBytes} bytes, but it must be in [{header.HeaderBytes + 8}, {MaxFrameBytes}]";
        }

        if (header.Log2Channels > MaxLog2Channels)
        {
            return $"gives {1L << header.Log2Channels} channels, but at most {1 << MaxLog2Channels} can be read";
        }

        if (!HasKnownDepth(header))
        {
            return $"gives {header.BitsPerSample} bits a sample, but only 1, 2, 4 and 8 can be read";
        }

        return $"gives {header.Channels} channels, or {header.BitsPerInstant} bits for a sample of each, which do not divide its payload of {header.PayloadBytes} bytes";
    }

    /// <summary>Completes "the header ..." for one that contradicts the other frames of its thread.</summary>
    public static FormattableString Change(in VdifHeader header, in VdifHeader usual) =>
        $"gives thread {header.Thread} {Describe(header)}, but the thread has {Describe(usual)}, and its layout must not change";

    public static InvalidDataException Refusal(long offset, FormattableString fault) =>
        new(string.Create(CultureInfo.InvariantCulture, $"The VDIF header at byte {offset} {fault}."));

    /// <summary>The error for a file without frames, from what its first bytes say as a header.</summary>
    public static InvalidDataException NotVdif(long searched, in VdifHeader first)
    {
        FormattableString fault = IsReadable(first)
            ? $"gives a frame length of {first.FrameBytes} bytes, but neither a header nor the end of the file follows there"
            : Fault(first);
        return new(searched switch
        {
            0 => "The recording is empty: there is no VDIF header at byte 0.",
            < VdifHeader.LegacyBytes => string.Create(CultureInfo.InvariantCulture, $"The recording has {searched} bytes, too few for a VDIF header at byte 0."),
            _ => string.Create(CultureInfo.InvariantCulture, $"No VDIF frame was found in {searched} bytes: the header at byte 0 {fault}."),
        });
    }

    private static bool HasKnownDepth(in VdifHeader header) => header.BitsPerSample is 1 or 2 or 4 or 8;

    // With a known depth, the bits of an instant are a power of two.
    private static bool HoldsWholeSamples(in VdifHeader header) => ((header.PayloadBytes * 8L) & (header.BitsPerInstant - 1)) == 0;

    private static FormattableString Describe(in VdifHeader header) =>
        $"a frame length of {header.FrameBytes} bytes ({header.Channels} channels, {header.BitsPerSample}-bit {(header.IsComplex ? "complex" : "real")}, {(header.IsLegacy ? "legacy header" : $"EDV {header.ExtendedDataVersion}")}, station {header.Station})";
}
