using System.Text;
using static System.FormattableString;

namespace CorrelationStats.Recordings;

/// <summary>Recognises, by its first bytes, a file that is plainly not VDIF that can be read.</summary>
/// <remarks>
/// The start alone does not condemn a file, since readable frames may follow another format's header.
/// </remarks>
internal static class OtherFormats
{
    private const int Mark5BFrameBytes = 10_016;

    // The usual size of a DADA header.
    private const int TextHeaderBytes = 4096;

    // A GUPPI header is made of FITS cards: a key padded to 8 bytes, "= ", and a value.
    private const int CardBytes = 80;
    private const int CardKeyBytes = 8;

    // Room for a packet number, or for the headers of Ethernet, IP and UDP as well.
    private const int MaxPacketPrefixBytes = 64;

    // Real frames behind another format's header fill the file. Those that its samples mimic are few and far between.
    private const int JunkPerChanceFrameByte = 4;

    // The word 0xABADDEED.
    private static ReadOnlySpan<byte> Mark5BSync => [0xED, 0xDE, 0xAD, 0xAB];

    /// <summary>The refusal that names what the window starts with; null if that is not known.</summary>
    public static InvalidDataException? Refusal(StreamWindow window)
    {
        if (StartsWithTwoFrames(window))
        {
            return null;
        }

        // A Mark 5B file that was cut anywhere shows two sync words within this.
        window.TryFill((2 * Mark5BFrameBytes) + Mark5BSync.Length);
        return NameOf(window.Bytes) is { } name
            ? new($"The recording is {name}, not VDIF, to judge by its start at byte 0.")
            : UnreadableBehindPrefixes(window);
    }

    /// <summary>Whether the frames found in a file that starts as another format are too few to be real.</summary>
    public static bool AreChanceFrames(long frameBytes, long junkBytes) =>
        junkBytes - TextHeaderBytes > JunkPerChanceFrameByte * frameBytes;

    // This spares an ordinary recording the look-ahead.
    private static bool StartsWithTwoFrames(StreamWindow window)
    {
        VdifHeader first = window.TryFill(VdifHeader.FullBytes) ? new VdifHeader(window.Bytes) : default;
        return HeaderRules.IsReadable(first)
            && window.TryFill(first.FrameBytes + VdifHeader.FullBytes)
            && Follows(new VdifHeader(window.Bytes[first.FrameBytes..]), first);
    }

    private static string? NameOf(ReadOnlySpan<byte> head) => head switch
    {
        _ when IsMark5B(head) => "Mark 5B",
        _ when head.StartsWith("SIMPLE  ="u8) => "FITS",
        _ when IsCard(head) && IsCard(head[CardBytes..]) => "GUPPI raw",
        _ when IsDada(head) => "DADA",
        [12, 0, 0, 0, .. var rest] when rest.StartsWith("HEADER_START"u8) => "a SIGPROC filterbank",
        [0x89, .. var rest] when rest.StartsWith("HDF\r\n"u8) => "HDF5",
        [0x93, .. var rest] when rest.StartsWith("NUMPY"u8) => "a NumPy array",
        [0x1F, 0x8B, 8, ..] => "a gzip archive",
        [0x50, 0x4B, 3, 4, ..] => "a zip archive",
        _ => null,
    };

    private static bool IsMark5B(ReadOnlySpan<byte> head)
    {
        int first = head.IndexOf(Mark5BSync);
        int second = first + Mark5BFrameBytes;
        return first == 0 || (first > 0 && second < head.Length && head[second..].StartsWith(Mark5BSync));
    }

    private static bool IsCard(ReadOnlySpan<byte> bytes) =>
        bytes.Length >= CardBytes
        && bytes[CardKeyBytes..].StartsWith("= "u8)
        && !bytes[..CardBytes].ContainsAnyExceptInRange((byte)' ', (byte)'~');

    // The keys come in any order, but this one is required.
    private static bool IsDada(ReadOnlySpan<byte> head)
    {
        int key = head[..Math.Min(head.Length, TextHeaderBytes)].IndexOf("HDR_SIZE"u8);
        return key >= 0 && Ascii.IsValid(head[..key]);
    }

    /// <summary>The refusal of frames that cannot be read and each follow a prefix, as a packet number.</summary>
    /// <remarks>The header at byte 0 is then part prefix, and what it says of depth or length is nonsense.</remarks>
    private static InvalidDataException? UnreadableBehindPrefixes(StreamWindow window)
    {
        for (int prefix = 1; prefix <= MaxPacketPrefixBytes && window.TryFill(prefix + VdifHeader.FullBytes); prefix++)
        {
            var header = new VdifHeader(window.Bytes[prefix..]);
            if (!HeaderRules.HasPossibleLength(header) || HeaderRules.IsReadable(header))
            {
                continue;
            }

            int next = prefix + header.FrameBytes + prefix;
            if (window.TryFill(next + VdifHeader.FullBytes) && Follows(new VdifHeader(window.Bytes[next..]), header))
            {
                string cause = HeaderErrors.Unreadable(prefix, header).Message;
                return new(Invariant($"{cause} Each frame has {prefix} bytes before it, such as a packet number."));
            }
        }

        return null;
    }

    // Bytes that merely repeat give equal headers, but two frames differ in time or thread.
    private static bool Follows(in VdifHeader next, in VdifHeader header) =>
        next.HasLayoutOf(header) && next.IsNeighbourOf(header) && next != header;
}
