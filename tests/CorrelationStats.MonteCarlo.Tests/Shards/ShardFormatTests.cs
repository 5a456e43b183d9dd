using System.Buffers.Binary;
using System.IO.Compression;

namespace CorrelationStats.MonteCarlo.Tests;

public sealed class ShardFormatTests
{
    // Offsets in the file, from the layout in the manual.
    private const int Version = 8, HeadLength = 12, Head = 20, Index = 24, Realizations = 40, FirstList = 75, MomentsBytes = 240;

    private static readonly byte[] s_whole =
        new Simulation(Correlators.Named("two"), 0.5) { Samples = 10, Realizations = 3, KeepRealizations = true }.RunShard(0, 1).Stored();

    [Fact]
    public void TheChecksumHasThePublishedCheckValueOfCrc32C()
    {
        ShardFormat.Checksum(0, "123456789"u8).Should().Be(0xE3069283);
        ShardFormat.Checksum(ShardFormat.Checksum(0, "1234"u8), "56789"u8).Should().Be(0xE3069283);
    }

    [Fact]
    public void EveryTruncationIsToldAsOne()
    {
        for (int length = 0; length < s_whole.Length; length++)
        {
            Assert.Equal($"a.shard is truncated: it ends after {length} bytes.", Assert.Throws<InvalidDataException>(() => Sharding.Read(s_whole[..length])).Message);
        }
    }

    [Fact]
    public void EveryChangedByteIsCaught()
    {
        for (int at = 0; at < s_whole.Length; at++)
        {
            byte[] bytes = [.. s_whole];
            bytes[at] ^= (byte)(1 << (at % 8));
            Assert.StartsWith(at < Version ? "a.shard is not a shard" : "a.shard is corrupt", Record.Exception(() => Sharding.Read(bytes))?.Message, StringComparison.Ordinal);
        }

        Assert.Throws<InvalidDataException>(() => Sharding.Read([.. s_whole, .. s_whole])).Message.Should().Contain("past its end");
    }

    [Theory]
    [InlineData(Version, "a.shard has format version 3")]
    [InlineData(Head, "a.shard has random stream version 3")]
    public void ANewerVersionIsRefusedByName(int offset, string message) =>
        Assert.Throws<NotSupportedException>(() => Sharding.Read(Rewritten((offset, 3)))).Message.Should().StartWith(message);

    [Theory]
    [InlineData(HeadLength, int.MaxValue)]
    [InlineData(HeadLength, -1)]
    [InlineData(FirstList, 100_000_000)]
    [InlineData(FirstList, -1)]
    [InlineData(Index, 1)]
    [InlineData(Realizations, 100_000_000)]
    public void AFalseFieldUnderATrueChecksumIsRefusedInLittleMemory(int offset, int value) => ShouldBeRefusedCheaply(Rewritten((offset, value)), "corrupt");

    [Fact]
    public void RealizationsThatAreOnlyClaimedTakeNoMemory()
    {
        const int Claimed = 100_000_000;
        int end = Head + BinaryPrimitives.ReadInt32LittleEndian(s_whole.AsSpan(HeadLength));
        ShouldBeRefusedCheaply(Rewritten((Realizations, Claimed), (end - 2 * MomentsBytes, Claimed), (end - MomentsBytes, Claimed)), "truncated");
    }

    [Fact]
    public void AShardPassesThroughStreamsThatCannotSeek()
    {
        SimulationShard shard = new Simulation(Correlators.Named("table"), 0.5) { Samples = 1, Realizations = 7000, KeepRealizations = true }.RunShard(0, 1);
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.NoCompression, leaveOpen: true))
        {
            shard.WriteTo(packer, "ρ table");
        }

        packed.Position = 0;
        using var unpacker = new GZipStream(packed, CompressionMode.Decompress);
        SimulationShard read = SimulationShard.Read(unpacker);

        read.Label.Should().Be("ρ table");
        read.Stored().SequenceEqual(shard.Stored("ρ table")).Should().BeTrue();
    }

    [Fact]
    public void TheLargestHeadFits()
    {
        double[] thresholds = [.. Enumerable.Range(-127, 255).Select(k => k / 40.0)];
        var simulation = new Simulation(Correlator.FromProductTable(thresholds, thresholds, new double[256, 256]), 0) { Samples = 1, Realizations = 1 };

        Sharding.Read(simulation.RunShard(0, 1).Stored(new string('€', 16_384))).DifferenceFrom(simulation, 1).Should().BeNull();
    }

    private static void ShouldBeRefusedCheaply(byte[] bytes, string cause)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        string message = Assert.Throws<InvalidDataException>(() => Sharding.Read(bytes)).Message;

        (GC.GetAllocatedBytesForCurrentThread() - before).Should().BeLessThan(1 << 20);
        message.Should().StartWith($"a.shard is {cause}").And.NotContain("checksum");
    }

    /// <summary>The shard with other values in some fields, and the first two checksums to match.</summary>
    private static byte[] Rewritten(params (int Offset, int Value)[] fields)
    {
        byte[] bytes = [.. s_whole];
        int length = BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(HeadLength));
        foreach ((int offset, int value) in fields)
        {
            BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(offset), value);
        }

        uint checksum = ShardFormat.Checksum(0, bytes.AsSpan(0, 16));
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(16), checksum);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(Head + length), ShardFormat.Checksum(checksum, bytes.AsSpan(Head, length)));
        return bytes;
    }
}
