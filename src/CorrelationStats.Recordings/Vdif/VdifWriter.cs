using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CorrelationStats.Recordings;

/// <summary>Writes samples as VDIF frames, with full headers and no extended data (EDV 0).</summary>
/// <remarks>The stream is neither flushed nor closed. Not safe to share between threads.</remarks>
public sealed class VdifWriter
{
    private const int HeaderBytes = 32, MostPayloadBytes = 8 * ((1 << 24) - 1) - HeaderBytes, LastEpoch = 63;
    private const long MostSeconds = 1 << 30;

    private static readonly DateTimeOffset s_firstEpoch = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly Stream _stream;
    private readonly int _bits, _channels, _epoch;
    private readonly bool _isComplex;
    private readonly long _firstSecond;
    private readonly byte[] _frame, _partlyPacked;

    /// <summary>Describes the frames; <see cref="WriteFrame"/> writes each.</summary>
    /// <param name="stream">Where the frames go.</param>
    /// <param name="bitsPerSample">The bits of a real sample, or of each part of a complex one: 1, 2, 4 or 8.</param>
    /// <param name="isComplex">Whether each sample has a real and an imaginary part.</param>
    /// <param name="channels">The channels of each thread: a power of 2. <see cref="VdifReader"/> reads up to 65536.</param>
    /// <param name="payloadBytes">The bytes of a frame after its header: a multiple of 8 below 2²⁷ − 32 that holds whole samples of all channels. <see cref="VdifReader"/> reads up to 2²¹ − 32.</param>
    public VdifWriter(Stream stream, int bitsPerSample, bool isComplex = false, int channels = 1, int payloadBytes = 8000)
    {
        _stream = Require.NotNull(stream).CanWrite ? stream : throw Require.Invalid(nameof(stream), $"stream cannot be written to.");
        _bits = bitsPerSample is 1 or 2 or 4 or 8 ? bitsPerSample : throw Require.OutOfRange(nameof(bitsPerSample), bitsPerSample, "1, 2, 4 or 8");
        _channels = int.IsPow2(channels) ? channels : throw Require.OutOfRange(nameof(channels), channels, "a power of 2");
        _isComplex = isComplex;
        long sampleBits = (long)bitsPerSample * channels * (isComplex ? 2 : 1), unit = Math.Max(8, sampleBits / 8);
        if (Require.InRange(payloadBytes, 8, MostPayloadBytes) % unit != 0)
        {
            throw Require.OutOfRange(nameof(payloadBytes), payloadBytes, $"a multiple of {unit}");
        }

        (SamplesPerFrame, CodesPerFrame) = ((int)(8L * payloadBytes / sampleBits), 8 / bitsPerSample * payloadBytes);
        (_frame, _partlyPacked) = (new byte[HeaderBytes + payloadBytes], new byte[CodesPerFrame / 2]);
    }

    /// <summary>The samples of one channel in a frame, a complex one counting once; at least 1.</summary>
    public int SamplesPerFrame { get; }

    /// <summary>The codes that <see cref="WriteFrame"/> takes: one for each part of each sample of each channel; at least 8.</summary>
    public int CodesPerFrame { get; }

    /// <summary>The bytes of a frame, with its header: a multiple of 8, at least 40.</summary>
    public int FrameBytes => _frame.Length;

    /// <summary>The frames of one thread in a second, in [1, 2²⁴]. The default is 1000.</summary>
    public int FramesPerSecond { get; init => field = Require.InRange(value, 1, 1 << 24, nameof(FramesPerSecond)); } = 1000;

    /// <summary>The station's number, in [0, 65535], or its two letters with the first in the high byte. The default is 0.</summary>
    public int Station { get; init => field = Require.InRange(value, 0, ushort.MaxValue, nameof(Station)); }

    /// <summary>The time of frame 0: a whole second in the years 2000 to 2064. The default is the start of 2000, UTC.</summary>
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
            _epoch = Math.Min(2 * (utc.Year - 2000) + (utc.Month - 1) / 6, LastEpoch);
            _firstSecond = (utc - EpochStart).Ticks / TimeSpan.TicksPerSecond;
        }
    }

    private DateTimeOffset EpochStart => s_firstEpoch.AddMonths(6 * _epoch);

    /// <summary>Packs and writes one frame.</summary>
    /// <param name="thread">The thread, in [0, 1023].</param>
    /// <param name="frame">The frame's place in its thread, from 0 at <see cref="Start"/>, and less than 2³⁰ seconds from the header's epoch.</param>
    /// <param name="codes">
    /// <see cref="CodesPerFrame"/> codes in [0, 2^bits − 1], one a byte, 0 being the lowest voltage: earliest first, channels interleaved, the real part first.
    /// </param>
    public void WriteFrame(int thread, long frame, ReadOnlySpan<byte> codes)
    {
        Require.InRange(thread, 0, 1023);
        Require.InRange(frame, 0, (MostSeconds - _firstSecond) * FramesPerSecond - 1);
        if (codes.Length != CodesPerFrame)
        {
            throw Require.Invalid(nameof(codes), $"codes has {codes.Length} values, but a frame holds {CodesPerFrame}.");
        }

        byte highest = (byte)((1 << _bits) - 1);
        if (codes.IndexOfAnyExceptInRange((byte)0, highest) is >= 0 and int wrong)
        {
            throw Require.Invalid(nameof(codes), $"codes[{wrong}] is {codes[wrong]}, but must be in [0, {highest}].");
        }

        WriteWord(0, (int)(_firstSecond + frame / FramesPerSecond));
        WriteWord(1, _epoch << 24 | (int)(frame % FramesPerSecond));
        WriteWord(2, int.Log2(_channels) << 24 | FrameBytes / 8);
        WriteWord(3, (_isComplex ? 1 << 31 : 0) | (_bits - 1) << 26 | thread << 16 | Station);
        for (int bits = _bits; bits < 8; bits *= 2)
        {
            JoinPairs(codes, bits, _partlyPacked);
            codes = _partlyPacked.AsSpan(0, codes.Length / 2);
        }

        codes.CopyTo(_frame.AsSpan(HeaderBytes));
        _stream.Write(_frame);
    }

    // Makes one byte of each two, the earlier in the low bits. It writes behind where it reads, so it can work in place.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void JoinPairs(ReadOnlySpan<byte> source, int bits, Span<byte> joined)
    {
        ReadOnlySpan<Vector<ushort>> pairs = MemoryMarshal.Cast<byte, Vector<ushort>>(source);
        Span<Vector<byte>> vectors = MemoryMarshal.Cast<byte, Vector<byte>>(joined)[..(BitConverter.IsLittleEndian ? pairs.Length / 2 : 0)];
        for (int i = 0; i < vectors.Length; i++)
        {
            Vector<ushort> first = pairs[2 * i], second = pairs[2 * i + 1];
            vectors[i] = Vector.Narrow(first | first >> (8 - bits), second | second >> (8 - bits));
        }

        for (int i = vectors.Length * Vector<byte>.Count; i < source.Length / 2; i++)
        {
            joined[i] = (byte)(source[2 * i] | source[2 * i + 1] << bits);
        }
    }

    private void WriteWord(int index, int word) => BinaryPrimitives.WriteInt32LittleEndian(_frame.AsSpan(4 * index), word);
}
