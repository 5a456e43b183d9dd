using System.Buffers.Binary;
using System.Numerics;
using System.Text;

namespace CorrelationStats.MonteCarlo;

/// <summary>Stores one shard, in the layout that <see cref="ShardFormat"/> describes.</summary>
internal sealed class ShardWriter(Stream stream)
{
    private uint _checksum;

    public void Write(ShardContents shard)
    {
        byte[] head = EncodeHead(shard);
        uint version = shard.Settings.Signals.IsWhite ? ShardFormat.WhiteVersion : ShardFormat.ColouredVersion;
        WritePreamble(version, head.Length);
        WriteChecksum();

        WriteChecksummed(head);
        WriteChecksum();

        WriteRealizations(shard.Quantized.Values, shard.Unquantized.Values);
        WriteChecksum();
    }

    private static byte[] EncodeHead(ShardContents shard)
    {
        // BinaryWriter is little-endian on every machine.
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(ShardFormat.RandomStreamVersion);
        writer.Write(shard.Index);
        writer.Write(shard.Count);
        StoredSettings.Write(shard.Settings, writer);
        shard.Quantized.Moments.Write(writer);
        shard.Unquantized.Moments.Write(writer);
        writer.Write(Encoding.UTF8.GetBytes(shard.Label));
        return bytes.ToArray();
    }

    private static void EncodeComplex(Complex value, Span<byte> bytes)
    {
        BinaryPrimitives.WriteDoubleLittleEndian(bytes, value.Real);
        BinaryPrimitives.WriteDoubleLittleEndian(bytes[sizeof(double)..], value.Imaginary);
    }

    private void WritePreamble(uint version, int headLength)
    {
        Span<byte> preamble = stackalloc byte[ShardFormat.PreambleBytes];
        Span<byte> fields = preamble[ShardFormat.Magic.Length..];
        ShardFormat.Magic.CopyTo(preamble);
        BinaryPrimitives.WriteUInt32LittleEndian(fields, version);
        BinaryPrimitives.WriteInt32LittleEndian(fields[sizeof(uint)..], headLength);
        WriteChecksummed(preamble);
    }

    private void WriteRealizations(Complex[] quantized, Complex[] unquantized)
    {
        byte[] buffer = new byte[ShardFormat.BufferRealizations * ShardFormat.RealizationBytes];
        int done = 0;
        while (done < quantized.Length)
        {
            int count = Math.Min(quantized.Length - done, ShardFormat.BufferRealizations);
            for (int k = 0; k < count; k++)
            {
                Span<byte> row = buffer.AsSpan(k * ShardFormat.RealizationBytes);
                EncodeComplex(quantized[done + k], row);
                EncodeComplex(unquantized[done + k], row[ShardFormat.ComplexBytes..]);
            }

            WriteChecksummed(buffer.AsSpan(0, count * ShardFormat.RealizationBytes));
            done += count;
        }
    }

    private void WriteChecksummed(ReadOnlySpan<byte> bytes)
    {
        _checksum = ShardFormat.Checksum(_checksum, bytes);
        stream.Write(bytes);
    }

    private void WriteChecksum()
    {
        Span<byte> bytes = stackalloc byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32LittleEndian(bytes, _checksum);
        stream.Write(bytes);
    }
}
