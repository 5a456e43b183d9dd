using System.Buffers.Binary;

namespace CorrelationStats.Recordings;

/// <summary>The time, origin and layout of one VDIF frame. Immutable.</summary>
public readonly record struct VdifHeader
{
    internal const int LegacyBytes = 16;
    internal const int FullBytes = 32;

    // Words 0 and 1, words 2 and 3, and the top byte of word 4.
    private readonly ulong _time;
    private readonly ulong _format;
    private readonly byte _extendedDataVersion;

    /// <summary>Takes any 16 bytes or more for a header; nothing is checked.</summary>
    internal VdifHeader(ReadOnlySpan<byte> bytes)
    {
        _time = BinaryPrimitives.ReadUInt64LittleEndian(bytes);
        _format = BinaryPrimitives.ReadUInt64LittleEndian(bytes[8..]);
        _extendedDataVersion = IsLegacy || bytes.Length < 20 ? default : bytes[19];
    }

    /// <summary>Seconds elapsed since 2000-01-01 00:00 UTC, leap seconds included, whatever the frame's reference epoch; from 0 to under 2³¹.</summary>
    public long Second => VdifClock.StartOf((int)(_time >> 56) & 63) + (long)(_time & 0x3FFF_FFFF);

    /// <summary>The UTC at which the frame's second starts. A leap second reads as 23:59:59 again.</summary>
    public DateTime Time => VdifClock.ToUtc(Second);

    /// <summary>The frame's place within its second, from 0 to 2²⁴ − 1.</summary>
    public int FrameNumber => (int)(_time >> 32) & 0xFF_FFFF;

    /// <summary>The thread, from 0 to 1023.</summary>
    public int Thread => (int)(_format >> 48) & 1023;

    /// <summary>The station: a number from 0 to 65535, or two ASCII characters with the first in the high byte.</summary>
    public int Station => (ushort)(_format >> 32);

    /// <summary>The channels interleaved in the payload: a power of two, from 1 to 65536.</summary>
    public int Channels => 1 << Log2Channels;

    /// <summary>The bits of a real sample, or of each part of a complex one: 1, 2, 4 or 8.</summary>
    public int BitsPerSample => ((int)(_format >> 58) & 31) + 1;

    /// <summary>The samples of each channel in one frame, at least 1. A complex sample counts once.</summary>
    public int SamplesPerFrame => (int)(PayloadBytes * 8L / BitsPerInstant);

    /// <summary>The extended data version (EDV), from 0 to 255; 0 for a legacy header.</summary>
    public int ExtendedDataVersion => _extendedDataVersion;

    /// <summary>Whether each sample is a real part followed by an imaginary part.</summary>
    public bool IsComplex => (long)_format < 0;

    /// <summary>Whether the header has 16 bytes, not 32.</summary>
    public bool IsLegacy => (_time & (1u << 30)) != 0;

    internal bool IsInvalid => (_time & (1u << 31)) != 0;

    internal int Log2Channels => (int)(_format >> 24) & 31;

    internal int FrameBytes => ((int)_format & 0xFF_FFFF) * 8;

    internal int HeaderBytes => IsLegacy ? LegacyBytes : FullBytes;

    internal int PayloadBytes => FrameBytes - HeaderBytes;

    /// <summary>The bits that one sample of every channel takes.</summary>
    internal long BitsPerInstant => (long)BitsPerSample << (Log2Channels + (IsComplex ? 1 : 0));

    /// <summary>Whether all that a thread must keep from frame to frame is the same: layout, thread, station and EDV.</summary>
    internal bool HasFormatOf(in VdifHeader other) =>
        _format == other._format && IsLegacy == other.IsLegacy && _extendedDataVersion == other._extendedDataVersion;

    /// <summary>Whether layout and station are the same, in whichever threads.</summary>
    internal bool HasLayoutOf(in VdifHeader other) => ((_format ^ other._format) & ~(1023UL << 48)) == 0 && IsLegacy == other.IsLegacy;

    /// <summary>Whether both come from one station at about one time, which chance all but never brings about.</summary>
    internal bool IsNeighbourOf(in VdifHeader other) =>
        Station == other.Station && Math.Abs(Second - other.Second) <= VdifClock.MaxPause;
}
