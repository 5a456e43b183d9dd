using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;

namespace CorrelationStats.Recordings;

/// <summary>Writes samples as VDIF frames, with full headers that can give the sample rate.</summary>
/// <remarks>The stream is neither flushed nor closed. Not safe to share between threads.</remarks>
public sealed class VdifWriter
{
    private const int HeaderBytes = VdifHeader.FullBytes;

    // A header has 24 bits for the length of the frame, and 30 for the seconds from the epoch.
    private const int MaxPayloadBytes = (VdifHeader.LengthUnit * ((1 << 24) - 1)) - HeaderBytes;
    private const long MaxSeconds = 1 << 30;

    // Word 4 of EDV 1 and 3 has 23 bits for the rate, and above them a flag for MHz in place of kHz. Word 5 is fixed.
    private const int MegahertzFlag = 1 << 23;
    private const int SyncWord = unchecked((int)0xACABFEED);

    private static readonly DateTimeOffset s_firstEpoch = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly Stream _stream;
    private readonly int _bits;
    private readonly int _channels;
    private readonly bool _isComplex;
    private readonly int _epoch;
    private readonly long _firstSecond;
    private readonly byte[] _frame;
    private readonly byte[] _partlyPacked;

    /// <summary>Describes the frames; <see cref="WriteFrame"/> writes each.</summary>
    /// <param name="stream">Where the frames go.</param>
    /// <param name="bitsPerSample">The bits of a real sample, or of each part of a complex one: 1, 2, 4 or 8.</param>
    /// <param name="isComplex">Whether each sample has a real and an imaginary part.</param>
    /// <param name="channels">
    /// The channels of each thread: a power of 2. <see cref="VdifReader"/> reads up to 65536.
    /// </param>
    /// <param name="payloadBytes">
    /// The bytes of a frame after its header: a multiple of 8 below 2²⁷ − 32 that holds whole samples of all channels.
    /// <see cref="VdifReader"/> reads up to 2²¹ − 32.
    /// </param>
    public VdifWriter(
        Stream stream, int bitsPerSample, bool isComplex = false, int channels = 1, int payloadBytes = 8000)
    {
        if (!Require.NotNull(stream).CanWrite)
        {
            throw Require.Invalid(nameof(stream), $"stream cannot be written to.");
        }

        if (bitsPerSample is not (1 or 2 or 4 or 8))
        {
            throw Require.OutOfRange(nameof(bitsPerSample), bitsPerSample, "1, 2, 4 or 8");
        }

        if (!int.IsPow2(channels))
        {
            throw Require.OutOfRange(nameof(channels), channels, "a power of 2");
        }

        // A payload holds whole units of length and whole time steps. Both are powers of two, so the larger decides.
        long bitsPerTimeStep = (long)bitsPerSample * channels * (isComplex ? 2 : 1);
        long unit = Math.Max(VdifHeader.LengthUnit, bitsPerTimeStep / 8);
        if (Require.InRange(payloadBytes, VdifHeader.LengthUnit, MaxPayloadBytes) % unit != 0)
        {
            throw Require.OutOfRange(nameof(payloadBytes), payloadBytes, $"a multiple of {unit}");
        }

        _stream = stream;
        _bits = bitsPerSample;
        _channels = channels;
        _isComplex = isComplex;
        SamplesPerFrame = (int)(8L * payloadBytes / bitsPerTimeStep);
        CodesPerFrame = 8 / bitsPerSample * payloadBytes;
        _frame = new byte[HeaderBytes + payloadBytes];
        _partlyPacked = new byte[CodesPerFrame / 2];
    }

    /// <summary>The samples of one channel in a frame, a complex one counting once; at least 1.</summary>
    public int SamplesPerFrame { get; }

    /// <summary>
    /// The codes that <see cref="WriteFrame"/> takes: one for each part of each sample of each channel; at least 8.
    /// </summary>
    public int CodesPerFrame { get; }

    /// <summary>The bytes of a frame, with its header: a multiple of 8, at least 40.</summary>
    public int FrameBytes => _frame.Length;

    /// <summary>The frames of one thread in a second, in [1, 2²⁴]. The default is 1000.</summary>
    public int FramesPerSecond
    {
        get;
        init => field = Require.InRange(value, 1, VdifHeader.MaxFramesPerSecond, nameof(FramesPerSecond));
    } = 1000;

    /// <summary>
    /// The extended data version (EDV): 0, the default, or 1 or 3, whose headers give the sample rate.
    /// </summary>
    /// <remarks>
    /// The header holds the bandwidth: <see cref="FramesPerSecond"/> × <see cref="SamplesPerFrame"/>, halved for real
    /// samples. It must be a whole number of kHz or MHz, below 2²³. Programs agree on that meaning for EDV 3, but
    /// expect it to have one channel and a payload of 5000 bytes. EDV 1 suits any layout, but some take its field for
    /// the rate of real samples.
    /// </remarks>
    public int ExtendedDataVersion
    {
        get;
        init => field = value is 0 or 1 or 3
            ? value
            : throw Require.OutOfRange(nameof(ExtendedDataVersion), value, "0, 1 or 3");
    }

    /// <summary>
    /// The station's number, in [0, 65535], or its two letters with the first in the high byte. The default is 0.
    /// </summary>
    public int Station { get; init => field = Require.InRange(value, 0, ushort.MaxValue, nameof(Station)); }

    /// <summary>
    /// The time of frame 0: a whole second in the years 2000 to 2064. The default is the start of 2000, UTC.
    /// </summary>
    public DateTimeOffset Start
    {
        get => EpochStart.AddSeconds(_firstSecond);
        init
        {
            DateTimeOffset utc = value.ToUniversalTime();
            if (utc.Year is < 2000 or > 2064 || utc.Ticks % TimeSpan.TicksPerSecond != 0)
            {
                throw Require.OutOfRange(nameof(Start), $"{utc:O}", "a whole second in the years 2000 to 2064");
            }

            // VDIF counts leap seconds, and none falls between a time and the start of its own half-year.
            int halfYears = (2 * (utc.Year - 2000)) + ((utc.Month - 1) / 6);
            _epoch = Math.Min(halfYears, VdifClock.Epochs - 1);
            _firstSecond = (utc - EpochStart).Ticks / TimeSpan.TicksPerSecond;
        }
    }

    private DateTimeOffset EpochStart => s_firstEpoch.AddMonths(6 * _epoch);

    /// <summary>Packs and writes one frame.</summary>
    /// <param name="thread">The thread, in [0, 1023].</param>
    /// <param name="frame">
    /// The frame's place in its thread, from 0 at <see cref="Start"/>, and less than 2³⁰ seconds from the header's
    /// epoch.
    /// </param>
    /// <param name="codes">
    /// <see cref="CodesPerFrame"/> codes in [0, 2^bits − 1], one a byte, 0 being the lowest voltage: earliest first,
    /// channels interleaved, the real part first.
    /// </param>
    /// <remarks>A complex sample takes two codes, so a frame takes twice as many codes as it has samples.</remarks>
    /// <exception cref="InvalidOperationException">
    /// The header of the <see cref="ExtendedDataVersion"/> cannot hold the sample rate. Nothing is written.
    /// </exception>
    public void WriteFrame(int thread, long frame, ReadOnlySpan<byte> codes)
    {
        Require.InRange(thread, 0, VdifHeader.MaxThreads - 1);
        Require.InRange(frame, 0, ((MaxSeconds - _firstSecond) * FramesPerSecond) - 1);
        CheckCodes(codes);
        SetHeader(thread, frame);
        SetPayload(codes);
        _stream.Write(_frame);
    }

    private void CheckCodes(ReadOnlySpan<byte> codes)
    {
        if (codes.Length != CodesPerFrame)
        {
            throw Require.Invalid(
                nameof(codes), $"codes has {codes.Length} values, but a frame holds {CodesPerFrame}.");
        }

        byte highest = (byte)((1 << _bits) - 1);
        int wrong = codes.IndexOfAnyExceptInRange((byte)0, highest);
        if (wrong >= 0)
        {
            throw Require.Invalid(nameof(codes), $"codes[{wrong}] is {codes[wrong]}, but must be in [0, {highest}].");
        }
    }

    /// <summary>Sets words 0 to 3, whose fields <see cref="VdifHeader"/> lists, and any extended data.</summary>
    private void SetHeader(int thread, long frame)
    {
        (long seconds, long frameNumber) = Math.DivRem(frame, FramesPerSecond);
        int complexFlag = _isComplex ? 1 << 31 : 0;
        SetWord(0, (int)(_firstSecond + seconds));
        SetWord(1, (_epoch << 24) | (int)frameNumber);
        SetWord(2, (int.Log2(_channels) << 24) | (FrameBytes / VdifHeader.LengthUnit));
        SetWord(3, complexFlag | ((_bits - 1) << 26) | (thread << 16) | Station);
        if (ExtendedDataVersion != 0)
        {
            SetWord(4, (ExtendedDataVersion << 24) | BandwidthField());
            SetWord(5, SyncWord);
        }
    }

    /// <summary>The bandwidth in MHz, with its flag, if that is a whole number; otherwise in kHz.</summary>
    private int BandwidthField()
    {
        long sampleRate = (long)FramesPerSecond * SamplesPerFrame;
        long samplesPerKilohertz = _isComplex ? 1000 : 2000;
        (long kilohertz, long remainder) = Math.DivRem(sampleRate, samplesPerKilohertz);
        (long value, int unit) = kilohertz % 1000 == 0 ? (kilohertz / 1000, MegahertzFlag) : (kilohertz, 0);
        if (remainder != 0 || value >= MegahertzFlag)
        {
            throw new InvalidOperationException(
                FormattableString.Invariant($"EDV {ExtendedDataVersion} cannot give {sampleRate} samples a second: ")
                + "the bandwidth must be a whole number of kHz or MHz, below 2^23. Change FramesPerSecond.");
        }

        return unit | (int)value;
    }

    private void SetWord(int index, int word) =>
        BinaryPrimitives.WriteInt32LittleEndian(_frame.AsSpan(sizeof(int) * index), word);

    /// <summary>
    /// Packs the codes by joining neighbouring bytes, which doubles the bits in use, until the bytes are full.
    /// </summary>
    private void SetPayload(ReadOnlySpan<byte> codes)
    {
        for (int bits = _bits; bits < 8; bits *= 2)
        {
            JoinPairs(codes, bits, _partlyPacked);
            codes = _partlyPacked.AsSpan(0, codes.Length / 2);
        }

        codes.CopyTo(_frame.AsSpan(HeaderBytes));
    }

    /// <summary>Makes one byte of each two, the earlier in the low bits.</summary>
    /// <remarks>It writes behind where it reads, so it can work in place.</remarks>
    private static void JoinPairs(ReadOnlySpan<byte> source, int bits, Span<byte> joined)
    {
        // Read as a little-endian 16-bit lane, a pair has its later byte on top. A shift closes the gap between them.
        ReadOnlySpan<Vector<ushort>> pairs = MemoryMarshal.Cast<byte, Vector<ushort>>(source);
        int vectorCount = BitConverter.IsLittleEndian ? pairs.Length / 2 : 0;
        Span<Vector<byte>> vectors = MemoryMarshal.Cast<byte, Vector<byte>>(joined)[..vectorCount];
        int gap = 8 - bits;
        for (int i = 0; i < vectors.Length; i++)
        {
            Vector<ushort> first = pairs[2 * i];
            Vector<ushort> second = pairs[(2 * i) + 1];
            vectors[i] = Vector.Narrow(first | (first >> gap), second | (second >> gap));
        }

        for (int i = vectors.Length * Vector<byte>.Count; i < source.Length / 2; i++)
        {
            joined[i] = (byte)(source[2 * i] | (source[(2 * i) + 1] << bits));
        }
    }
}
