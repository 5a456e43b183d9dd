using System.Buffers.Binary;
using System.Numerics;
using System.Text;
using static System.FormattableString;

namespace CorrelationStats.MonteCarlo;

/// <summary>Reads one stored shard.</summary>
/// <remarks>
/// No field is used before its checksum has been verified, and memory is allocated only for bytes that are there.
/// </remarks>
/// <param name="stream">Holds the shard and nothing else.</param>
/// <param name="source">What messages call the stream.</param>
internal sealed class ShardReader(Stream stream, string? source)
{
    private readonly string _name = source ?? "The stream";
    private uint _checksum;
    private long _position;
    private bool _isColoured;

    public ShardContents Read()
    {
        byte[] head = new byte[ReadHeadLength()];
        ReadChecksummed(head);
        VerifyChecksum("settings and moments");
        ShardContents shard = ParseHead(head);

        int kept = shard.Settings.KeepRealizations ? (int)shard.Quantized.Moments.Count : 0;
        (Complex[] quantized, Complex[] unquantized) = ReadRealizations(kept);
        VerifyChecksum("realizations");
        if (stream.ReadByte() >= 0)
        {
            throw Corrupt(Invariant($"it goes on past its end at byte {_position}"));
        }

        return shard with
        {
            Quantized = shard.Quantized with { Values = quantized },
            Unquantized = shard.Unquantized with { Values = unquantized },
            Source = source,
        };
    }

    private static Complex ParseComplex(ReadOnlySpan<byte> bytes) => new(
        BinaryPrimitives.ReadDoubleLittleEndian(bytes),
        BinaryPrimitives.ReadDoubleLittleEndian(bytes[sizeof(double)..]));

    /// <summary>Reads and checks the preamble, which ends with the length of the head.</summary>
    private int ReadHeadLength()
    {
        // A file that ends within the magic number is a truncated shard, which the next read reports.
        Span<byte> magic = stackalloc byte[ShardFormat.Magic.Length];
        _position = stream.ReadAtLeast(magic, magic.Length, throwOnEndOfStream: false);
        if (!ShardFormat.Magic.StartsWith(magic[..(int)_position]))
        {
            throw new NotSupportedException($"{_name} is not a shard of a simulation: it does not start as one.");
        }

        _checksum = ShardFormat.Checksum(0, magic);
        Span<byte> fields = stackalloc byte[ShardFormat.PreambleBytes - magic.Length];
        ReadChecksummed(fields);
        VerifyChecksum("version and length");

        uint version = BinaryPrimitives.ReadUInt32LittleEndian(fields);
        uint length = BinaryPrimitives.ReadUInt32LittleEndian(fields[sizeof(uint)..]);
        CheckVersion("format", version, ShardFormat.ColouredVersion);
        _isColoured = version == ShardFormat.ColouredVersion;
        if (length > (_isColoured ? ShardFormat.MostColouredHeadBytes : ShardFormat.MostHeadBytes))
        {
            throw Corrupt(Invariant($"it claims {length} bytes of settings"));
        }

        return (int)length;
    }

    /// <summary>The shard without its kept realizations, which follow the head.</summary>
    private ShardContents ParseHead(byte[] head)
    {
        using var reader = new BinaryReader(new MemoryStream(head));
        try
        {
            CheckVersion("random stream", reader.ReadUInt32(), ShardFormat.RandomStreamVersion);
            int index = reader.ReadInt32();
            int count = reader.ReadInt32();
            Require.AtLeast(count, 1);
            Require.InRange(index, 0, count - 1);

            SimulationSettings settings = StoredSettings.Read(reader, _isColoured);
            long realizations = settings.ShardRange(index, count).Length;
            settings.CheckSize(realizations);

            RealizationMoments quantized = RealizationMoments.Read(reader);
            RealizationMoments unquantized = RealizationMoments.Read(reader);
            if (quantized.Count != realizations || unquantized.Count != realizations)
            {
                throw Corrupt(Invariant($"its moments are not those of its {realizations} realizations"));
            }

            // The label has no length of its own: it is the rest of the head.
            string label = Encoding.UTF8.GetString(head.AsSpan((int)reader.BaseStream.Position));
            var quantizedSet = new RealizationSet(quantized, Values: []);
            var unquantizedSet = new RealizationSet(unquantized, Values: []);
            return new(settings, index, count, quantizedSet, unquantizedSet) { Label = label };
        }
        catch (Exception failure) when (failure is ArgumentException or EndOfStreamException)
        {
            throw Corrupt("its settings or moments are not valid", failure);
        }
    }

    private (Complex[] Quantized, Complex[] Unquantized) ReadRealizations(int total)
    {
        // The arrays start with room for what the stream is known to hold, and double as more arrives.
        long bytesLeft = stream.CanSeek ? stream.Length - stream.Position : 0;
        int capacity = (int)Math.Clamp(bytesLeft / ShardFormat.RealizationBytes, 0, total);
        var quantized = new Complex[capacity];
        var unquantized = new Complex[capacity];
        byte[] buffer = new byte[Math.Min(total, ShardFormat.BufferRealizations) * ShardFormat.RealizationBytes];
        int done = 0;
        while (done < total)
        {
            int count = Math.Min(total - done, ShardFormat.BufferRealizations);
            ReadChecksummed(buffer.AsSpan(0, count * ShardFormat.RealizationBytes));
            if (done + count > capacity)
            {
                capacity = (int)Math.Min(2L * (done + count), total);
                Array.Resize(ref quantized, capacity);
                Array.Resize(ref unquantized, capacity);
            }

            for (int k = 0; k < count; k++)
            {
                ReadOnlySpan<byte> row = buffer.AsSpan(k * ShardFormat.RealizationBytes);
                quantized[done + k] = ParseComplex(row);
                unquantized[done + k] = ParseComplex(row[ShardFormat.ComplexBytes..]);
            }

            done += count;
        }

        return (quantized, unquantized);
    }

    /// <summary>Fills the span, and adds its bytes to the running checksum.</summary>
    private void ReadChecksummed(Span<byte> bytes)
    {
        ReadExactly(bytes);
        _checksum = ShardFormat.Checksum(_checksum, bytes);
    }

    /// <summary>Reads the checksum that ends a section, and compares it with the running one.</summary>
    /// <param name="contents">What the section holds, for the message.</param>
    private void VerifyChecksum(string contents)
    {
        Span<byte> stored = stackalloc byte[sizeof(uint)];
        ReadExactly(stored);
        if (BinaryPrimitives.ReadUInt32LittleEndian(stored) != _checksum)
        {
            throw Corrupt($"its {contents} do not match their checksum");
        }
    }

    private void ReadExactly(Span<byte> bytes)
    {
        int read = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        _position += read;
        if (read < bytes.Length)
        {
            throw new InvalidDataException(Invariant($"{_name} is truncated: it ends after {_position} bytes."));
        }
    }

    /// <summary>Versions start at 1, so 0 means damage, and any other unknown one means a newer release.</summary>
    private void CheckVersion(string subject, uint found, uint newest)
    {
        if (found == 0)
        {
            throw Corrupt($"its {subject} version is 0");
        }

        if (found > newest)
        {
            throw new NotSupportedException(
                Invariant($"{_name} has {subject} version {found}, but this release knows none after {newest}. ")
                + "Read it with a newer one.");
        }
    }

    private InvalidDataException Corrupt(string cause, Exception? inner = null) =>
        new($"{_name} is corrupt: {cause}.", inner);
}
