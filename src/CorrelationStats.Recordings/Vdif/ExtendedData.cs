using System.Buffers.Binary;

namespace CorrelationStats.Recordings;

/// <summary>Words 4 to 7 of a header, whose meaning depends on the extended data version (EDV).</summary>
/// <remarks>
/// EDV 1 and 3 give a rate, and EDV 4 a validity mask. All three have a sync word, without which the other words are
/// not believed.
/// </remarks>
/// <param name="words">The 16 bytes, or none for a legacy header.</param>
internal readonly ref struct ExtendedData(ReadOnlySpan<byte> words)
{
    public const int SampleRateVersion = 1;
    public const int BandwidthVersion = 3;
    public const int MaskVersion = 4;

    private const uint SyncWord = 0xACAB_FEED;

    // The rate is the low 23 bits of word 4, in kHz unless the next bit is set.
    private const int MegahertzFlag = 1 << 23;

    private readonly ReadOnlySpan<byte> _words = words;

    /// <summary>The number in the rate field, in Hz; 0 if there is none.</summary>
    public long StatedHertz
    {
        get
        {
            if (Version is not (SampleRateVersion or BandwidthVersion) || !HasSyncWord)
            {
                return 0;
            }

            int word = BinaryPrimitives.ReadInt32LittleEndian(_words);
            long unit = (word & MegahertzFlag) != 0 ? 1_000_000 : 1000;
            return (word & (MegahertzFlag - 1)) * unit;
        }
    }

    /// <summary>Whether the EDV promises a mask, but the sync word or the mask's length is wrong.</summary>
    public bool HasUnreadableMask => Version == MaskVersion && !HasMask;

    private bool HasMask =>
        Version == MaskVersion && HasSyncWord && MaskLength is >= 1 and <= VdifChannelMask.MaxLength;

    private int Version => _words.IsEmpty ? 0 : _words[3];

    private int MaskLength => _words[2];

    private bool HasSyncWord => BinaryPrimitives.ReadUInt32LittleEndian(_words[4..]) == SyncWord;

    public VdifChannelMask Mask(int channels) => HasMask
        ? new(channels, MaskLength, BinaryPrimitives.ReadUInt64LittleEndian(_words[8..]))
        : VdifChannelMask.None(channels);
}
