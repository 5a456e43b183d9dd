using System.Buffers.Binary;
using System.Numerics;
using System.Text;
using static System.FormattableString;

namespace CorrelationStats.MonteCarlo;

/// <summary>Reads one stored shard. No field is believed before its checksum, and memory follows the bytes that arrive.</summary>
internal sealed class ShardReader(Stream stream, string? source)
{
    private readonly string _name = source ?? "The stream";
    private uint _checksum;
    private long _position;

    public SimulationShard Read()
    {
        byte[] head = new byte[ReadPreamble()];
        Take(head);
        EndSection("settings and moments");

        SimulationShard shard = Parse(head);
        (Complex[] quantized, Complex[] unquantized) = ReadRealizations(shard.Simulation.KeepRealizations ? (int)shard.Quantized.Moments.Count : 0);
        EndSection("realizations");
        return stream.ReadByte() >= 0
            ? throw Corrupt(Invariant($"it goes on past its end at byte {_position}"))
            : new(shard.Simulation, shard.Index, shard.Count, shard.Quantized with { Kept = quantized }, shard.Unquantized with { Kept = unquantized })
            {
                Label = shard.Label,
                Source = source,
            };
    }

    /// <summary>Returns the length of the head.</summary>
    private int ReadPreamble()
    {
        Span<byte> magic = stackalloc byte[ShardFormat.Magic.Length], fields = stackalloc byte[ShardFormat.PreambleBytes - magic.Length];
        _position = stream.ReadAtLeast(magic, magic.Length, throwOnEndOfStream: false);
        if (!ShardFormat.Magic.StartsWith(magic[..(int)_position]))
        {
            throw new NotSupportedException($"{_name} is not a shard of a simulation: it does not start as one.");
        }

        _checksum = ShardFormat.Checksum(0, magic);
        Take(fields);
        EndSection("version and length");
        CheckVersion("format", BinaryPrimitives.ReadUInt32LittleEndian(fields), ShardFormat.Version);
        uint length = BinaryPrimitives.ReadUInt32LittleEndian(fields[4..]);
        return length <= ShardFormat.MostHeadBytes ? (int)length : throw Corrupt(Invariant($"it claims {length} bytes of settings"));
    }

    private SimulationShard Parse(byte[] head)
    {
        using var reader = new BinaryReader(new MemoryStream(head));
        try
        {
            CheckVersion("random stream", reader.ReadUInt32(), ShardFormat.RandomStreamVersion);
            int index = reader.ReadInt32(), count = Require.AtLeast(reader.ReadInt32(), 1, nameof(count));
            Require.InRange(index, 0, count - 1);
            Simulation simulation = ShardSettings.Read(reader);
            long length = simulation.Share(index, count).Length;
            simulation.CheckSize(length);
            SampleMoments quantized = SampleMoments.Read(reader), unquantized = SampleMoments.Read(reader);
            return quantized.Count != length || unquantized.Count != length
                ? throw Corrupt(Invariant($"its moments are not those of its {length} realizations"))
                : new(simulation, index, count, new(quantized, []), new(unquantized, []))
                {
                    Label = Encoding.UTF8.GetString(head.AsSpan((int)reader.BaseStream.Position)),
                };
        }
        catch (Exception failure) when (failure is ArgumentException or EndOfStreamException)
        {
            throw Corrupt("its settings or moments are not valid", failure);
        }
    }

    private (Complex[] Quantized, Complex[] Unquantized) ReadRealizations(int total)
    {
        int room = stream.CanSeek ? (int)Math.Clamp((stream.Length - stream.Position) / ShardFormat.RealizationBytes, 0, total) : 0;
        Complex[] quantized = new Complex[room], unquantized = new Complex[room];
        byte[] block = new byte[Math.Min(total, ShardFormat.BlockRealizations) * ShardFormat.RealizationBytes];
        for (int done = 0, count; (count = Math.Min(total - done, ShardFormat.BlockRealizations)) > 0; done += count)
        {
            Take(block.AsSpan(0, count * ShardFormat.RealizationBytes));
            if (done + count > room)
            {
                room = (int)Math.Min(2L * (done + count), total);
                Array.Resize(ref quantized, room);
                Array.Resize(ref unquantized, room);
            }

            for (int k = 0; k < count; k++)
            {
                ReadOnlySpan<byte> row = block.AsSpan(k * ShardFormat.RealizationBytes);
                (quantized[done + k], unquantized[done + k]) = (Value(row), Value(row[16..]));
            }
        }

        return (quantized, unquantized);

        static Complex Value(ReadOnlySpan<byte> bytes) => new(BinaryPrimitives.ReadDoubleLittleEndian(bytes), BinaryPrimitives.ReadDoubleLittleEndian(bytes[8..]));
    }

    private void Take(Span<byte> bytes)
    {
        Fill(bytes);
        _checksum = ShardFormat.Checksum(_checksum, bytes);
    }

    private void EndSection(string contents)
    {
        Span<byte> stored = stackalloc byte[sizeof(uint)];
        Fill(stored);
        if (BinaryPrimitives.ReadUInt32LittleEndian(stored) != _checksum)
        {
            throw Corrupt($"its {contents} do not match their checksum");
        }
    }

    private void Fill(Span<byte> bytes)
    {
        int read = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        _position += read;
        if (read < bytes.Length)
        {
            throw new InvalidDataException(Invariant($"{_name} is truncated: it ends after {_position} bytes."));
        }
    }

    private void CheckVersion(string subject, uint found, uint known)
    {
        if (found != known)
        {
            throw found == 0
                ? Corrupt($"its {subject} version is 0")
                : new NotSupportedException(Invariant($"{_name} has {subject} version {found}, but this release knows only version {known}. Read it with a newer one."));
        }
    }

    private InvalidDataException Corrupt(string cause, Exception? inner = null) => new($"{_name} is corrupt: {cause}.", inner);
}
