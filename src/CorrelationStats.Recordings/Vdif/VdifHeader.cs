using System.Buffers.Binary;

namespace CorrelationStats.Recordings;

/// <summary>The time, origin and layout of one VDIF frame. Immutable.</summary>
public readonly record struct VdifHeader
{
    internal const int LegacyBytes = 16;
    internal const int FullBytes = 32;

    /// <summary>A header gives the length of its frame in units of this many bytes.</summary>
    internal const int LengthUnit = 8;
    internal const int ShortestFrameBytes = LegacyBytes + LengthUnit;
    internal const int MaxThreads = 1 << 10;
    internal const int MaxFramesPerSecond = 1 << 24;

    // The byte offsets of the fields that are read without the rest of the header.
    internal const int LengthOffset = 8;
    internal const int StationOffset = 12;
    private const int ExtendedDataVersionOffset = 19;

    private const ulong ThreadBits = (MaxThreads - 1UL) << 48;

    // Words 0 and 1 of the header, by bits: 0–29 seconds from the epoch, 30 legacy, 31 invalid, 32–55 frame number,
    // 56–61 epoch.
    private readonly ulong _time;

    // Words 2 and 3, by bits: 0–23 frame length, 24–28 log₂ channels, 29–31 VDIF version, 32–47 station, 48–57 thread,
    // 58–62 bits a sample less one, 63 complex.
    private readonly ulong _format;
    private readonly byte _extendedDataVersion;

    /// <summary>Takes any 16 bytes or more for a header; nothing is checked.</summary>
    internal VdifHeader(ReadOnlySpan<byte> bytes)
    {
        _time = BinaryPrimitives.ReadUInt64LittleEndian(bytes);
        _format = BinaryPrimitives.ReadUInt64LittleEndian(bytes[8..]);
        bool hasExtendedData = !IsLegacy && bytes.Length > ExtendedDataVersionOffset;
        _extendedDataVersion = hasExtendedData ? bytes[ExtendedDataVersionOffset] : default;
    }

    /// <summary>
    /// Seconds elapsed since 2000-01-01 00:00 UTC, leap seconds included, whatever the frame's reference epoch; from 0
    /// to under 2³¹.
    /// </summary>
    public long Second => VdifClock.StartOf(Epoch) + (long)(_time & 0x3FFF_FFFF) + LeapSecondsLeftOut;

    /// <summary>The reference epoch from which the writer counted: half-years since 2000, from 0 to 63.</summary>
    public int Epoch => (int)(_time >> 56) & 63;

    /// <summary>The UTC at which the frame's second starts. A leap second reads as 23:59:59 again.</summary>
    /// <remarks>The last leap second known is that at the end of 2016.</remarks>
    public DateTime Time => VdifClock.ToUtc(Second);

    /// <summary>The frame's place within its second, from 0 to 2²⁴ − 1.</summary>
    public int FrameNumber => (int)(_time >> 32) & 0xFF_FFFF;

    /// <summary>The thread, from 0 to 1023.</summary>
    public int Thread => (int)(_format >> 48) & 1023;

    /// <summary>
    /// The station: a number from 0 to 65535, or two ASCII characters with the first in the high byte.
    /// </summary>
    public int Station => (ushort)(_format >> 32);

    /// <summary>The channels interleaved in the payload: a power of two, from 1 to 65536.</summary>
    public int Channels => 1 << Log2Channels;

    /// <summary>The bits of a real sample, or of each part of a complex one: 1, 2, 4 or 8.</summary>
    public int BitsPerSample => ((int)(_format >> 58) & 31) + 1;

    /// <summary>The samples of each channel in one frame, at least 1. A complex sample counts once.</summary>
    public int SamplesPerFrame => (int)(PayloadBytes * 8L / BitsPerTimeStep);

    /// <summary>The extended data version (EDV), from 0 to 255; 0 for a legacy header.</summary>
    public int ExtendedDataVersion => _extendedDataVersion;

    /// <summary>Whether each sample is a real part followed by an imaginary part.</summary>
    public bool IsComplex => (long)_format < 0;

    /// <summary>Whether the header has 16 bytes, not 32.</summary>
    public bool IsLegacy => (_time & (1u << 30)) != 0;

    /// <summary>What is added to the stored seconds, for a writer that ignores leap seconds.</summary>
    internal byte LeapSecondsLeftOut { get; init; }

    internal bool IsInvalid => (_time & (1u << 31)) != 0;

    internal int Log2Channels => (int)(_format >> 24) & 31;

    internal int FrameBytes => FrameBytesIn((int)_format);

    internal int HeaderBytes => IsLegacy ? LegacyBytes : FullBytes;

    internal int PayloadBytes => FrameBytes - HeaderBytes;

    /// <summary>The bits that one sample of every channel takes.</summary>
    internal long BitsPerTimeStep => (long)BitsPerSample << (Log2Channels + (IsComplex ? 1 : 0));

    /// <summary>Such as "2-bit real".</summary>
    internal string SampleType =>
        FormattableString.Invariant($"{BitsPerSample}-bit {(IsComplex ? "complex" : "real")}");

    /// <summary>
    /// The header in one line, in any culture, such as
    /// "thread 0, frame 7 of 2020-01-01 00:16:40 UTC, station 16706, 1 channel, 2-bit real, 256 samples a frame".
    /// </summary>
    public override string ToString()
    {
        if (FrameBytes == 0)
        {
            return "no header";
        }

        string time = VdifText.FrameTime(FrameNumber, Time);
        string channels = VdifText.Count(Channels, "channel");
        string samples = VdifText.Count(SamplesPerFrame, "sample");
        return FormattableString.Invariant(
            $"thread {Thread}, {time}, station {Station}, {channels}, {SampleType}, {samples} a frame");
    }

    /// <summary>The length of a frame, from word 2 of its header.</summary>
    internal static int FrameBytesIn(int word) => (word & 0xFF_FFFF) * LengthUnit;

    /// <summary>
    /// Whether all that a thread must keep from frame to frame is the same: layout, thread, station and EDV.
    /// </summary>
    internal bool HasFormatOf(in VdifHeader other) =>
        _format == other._format && IsLegacy == other.IsLegacy && _extendedDataVersion == other._extendedDataVersion;

    /// <summary>Whether layout and station are the same, in whichever threads.</summary>
    internal bool HasLayoutOf(in VdifHeader other) =>
        ((_format ^ other._format) & ~ThreadBits) == 0 && IsLegacy == other.IsLegacy;

    /// <summary>
    /// Whether both come from one station at about one time, which chance all but never brings about.
    /// </summary>
    internal bool IsNeighbourOf(in VdifHeader other) =>
        Station == other.Station && Math.Abs(Second - other.Second) <= VdifClock.MaxPauseSeconds;
}
