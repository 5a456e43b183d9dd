using System.Numerics;

namespace CorrelationStats.Recordings.Tests;

/// <summary>
/// Writes VDIF frames bit by bit, sharing nothing with the product. Set fields with <c>with</c>, make frames with
/// <see cref="Frame"/> or <see cref="Frames"/>, and make a file of them with <see cref="Join"/> or <see cref="Interleave"/>.
/// </summary>
internal sealed record VdifBuilder
{
    public const uint SyncWord = 0xACABFEED;

    public bool IsInvalid { get; init; }

    public bool IsLegacy { get; init; }

    /// <summary>Seconds from the epoch.</summary>
    public int Seconds { get; init; } = 1000;

    /// <summary>Half-years from 2000.</summary>
    public int Epoch { get; init; } = 40;

    public int FrameNumber { get; init; }

    public int Version { get; init; }

    public int Channels { get; init; } = 1;

    public bool IsComplex { get; init; }

    public int BitsPerSample { get; init; } = 2;

    public int Thread { get; init; }

    public int Station { get; init; } = 0x4142;

    public int ExtendedDataVersion { get; init; }

    /// <summary>The low 24 bits of word 4.</summary>
    public int ExtendedField { get; init; }

    public uint Sync { get; init; }

    public ulong Mask { get; init; }

    /// <summary>A frame length in bytes to write in place of the true one.</summary>
    public int? ClaimedBytes { get; init; }

    /// <summary>A log₂ of the channels to write in place of the true one.</summary>
    public int? ClaimedLog2Channels { get; init; }

    public static byte[] Join(params IEnumerable<byte[]> parts)
    {
        using var file = new MemoryStream();
        foreach (byte[] part in parts)
        {
            file.Write(part);
        }

        return file.ToArray();
    }

    /// <summary>One frame of each thread in turn, until all have run out.</summary>
    public static byte[] Interleave(params IReadOnlyList<byte[]>[] threads) =>
        Join(Enumerable.Range(0, threads.Max(frames => frames.Count))
            .SelectMany(i => threads.Where(frames => i < frames.Count).Select(frames => frames[i])));

    /// <summary>Packs codes, the earliest in the lowest bits.</summary>
    public static byte[] Pack(ReadOnlySpan<int> codes, int bits)
    {
        byte[] bytes = new byte[((codes.Length * bits) + 7) / 8];
        for (int bit = 0; bit < codes.Length * bits; bit++)
        {
            bytes[bit / 8] |= (byte)(((codes[bit / bits] >> (bit % bits)) & 1) << (bit % 8));
        }

        return bytes;
    }

    /// <summary>One frame of codes in stored order: by time, then channel, then real and imaginary part.</summary>
    public byte[] Frame(ReadOnlySpan<int> codes) => FrameOfBytes(Pack(codes, BitsPerSample));

    /// <summary>Consecutive frames of codes in stored order, starting at this builder's time.</summary>
    public List<byte[]> Frames(int[] codes, int samplesPerFrame, int framesPerSecond = 1 << 24) =>
    [
        .. codes.Chunk(samplesPerFrame * Channels * (IsComplex ? 2 : 1)).Select((chunk, i) => After(i, framesPerSecond).Frame(chunk)),
    ];

    /// <summary>The builder of the frame so many frames later.</summary>
    public VdifBuilder After(int frames, int framesPerSecond = 1 << 24) => this with
    {
        Seconds = Seconds + ((FrameNumber + frames) / framesPerSecond),
        FrameNumber = (FrameNumber + frames) % framesPerSecond,
    };

    public VdifBuilder WithMask(int length, ulong mask) => this with { ExtendedDataVersion = 4, ExtendedField = length << 16, Sync = SyncWord, Mask = mask };

    /// <summary>With a rate in kHz, or in MHz if bit 23 is set.</summary>
    public VdifBuilder WithRate(int version, int field) => this with { ExtendedDataVersion = version, ExtendedField = field, Sync = SyncWord };

    public byte[] FrameOfBytes(ReadOnlySpan<byte> payload)
    {
        if (payload.Length % 8 != 0)
        {
            throw new ArgumentException($"A payload of {payload.Length} bytes is not a multiple of 8.", nameof(payload));
        }

        int headerBytes = IsLegacy ? 16 : 32;
        byte[] frame = new byte[headerBytes + payload.Length];
        Put(0, 0, 30, Seconds);
        Put(0, 30, 1, IsLegacy ? 1 : 0);
        Put(0, 31, 1, IsInvalid ? 1 : 0);
        Put(1, 0, 24, FrameNumber);
        Put(1, 24, 6, Epoch);
        Put(2, 0, 24, (ClaimedBytes ?? frame.Length) / 8);
        Put(2, 24, 5, ClaimedLog2Channels ?? BitOperations.Log2((uint)Channels));
        Put(2, 29, 3, Version);
        Put(3, 0, 16, Station);
        Put(3, 16, 10, Thread);
        Put(3, 26, 5, BitsPerSample - 1);
        Put(3, 31, 1, IsComplex ? 1 : 0);
        if (!IsLegacy)
        {
            Put(4, 0, 24, ExtendedField);
            Put(4, 24, 8, ExtendedDataVersion);
            Put(5, 0, 32, (int)Sync);
            Put(6, 0, 32, (int)Mask);
            Put(7, 0, 32, (int)(Mask >> 32));
        }

        payload.CopyTo(frame.AsSpan(headerBytes));
        return frame;

        void Put(int word, int lowestBit, int bits, int value)
        {
            for (int i = 0; i < bits; i++)
            {
                int bit = (32 * word) + lowestBit + i;
                frame[bit / 8] |= (byte)(((value >> i) & 1) << (bit % 8));
            }
        }
    }
}
