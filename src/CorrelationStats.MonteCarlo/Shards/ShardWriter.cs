using System.Buffers.Binary;
using System.Text;

namespace CorrelationStats.MonteCarlo;

/// <summary>Stores a shard. <see cref="BinaryWriter"/> is little-endian on every machine.</summary>
internal static class ShardWriter
{
    public static void Write(SimulationShard shard, string label, Stream stream)
    {
        byte[] head = Head(shard, label), block = new byte[ShardFormat.BlockRealizations * ShardFormat.RealizationBytes];
        uint checksum = 0;

        ShardFormat.Magic.CopyTo(block);
        BinaryPrimitives.WriteUInt32LittleEndian(block.AsSpan(8), ShardFormat.Version);
        BinaryPrimitives.WriteInt32LittleEndian(block.AsSpan(12), head.Length);
        Put(block.AsSpan(0, ShardFormat.PreambleBytes));
        EndSection();

        Put(head);
        EndSection();

        for (int done = 0, count; (count = Math.Min(shard.Quantized.Kept.Length - done, ShardFormat.BlockRealizations)) > 0; done += count)
        {
            for (int k = 0; k < count; k++)
            {
                Span<byte> row = block.AsSpan(k * ShardFormat.RealizationBytes);
                BinaryPrimitives.WriteDoubleLittleEndian(row, shard.Quantized.Kept[done + k].Real);
                BinaryPrimitives.WriteDoubleLittleEndian(row[8..], shard.Quantized.Kept[done + k].Imaginary);
                BinaryPrimitives.WriteDoubleLittleEndian(row[16..], shard.Unquantized.Kept[done + k].Real);
                BinaryPrimitives.WriteDoubleLittleEndian(row[24..], shard.Unquantized.Kept[done + k].Imaginary);
            }

            Put(block.AsSpan(0, count * ShardFormat.RealizationBytes));
        }

        EndSection();

        void Put(ReadOnlySpan<byte> bytes)
        {
            checksum = ShardFormat.Checksum(checksum, bytes);
            stream.Write(bytes);
        }

        void EndSection()
        {
            BinaryPrimitives.WriteUInt32LittleEndian(block, checksum);
            stream.Write(block, 0, sizeof(uint));
        }
    }

    private static byte[] Head(SimulationShard shard, string label)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(ShardFormat.RandomStreamVersion);
        writer.Write(shard.Index);
        writer.Write(shard.Count);
        ShardSettings.Write(shard.Simulation, writer);
        shard.Quantized.Moments.Write(writer);
        shard.Unquantized.Moments.Write(writer);
        writer.Write(Encoding.UTF8.GetBytes(label));
        return bytes.ToArray();
    }
}
