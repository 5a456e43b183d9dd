using static CorrelationStats.Recordings.Tests.Reading;
using static CorrelationStats.Recordings.Tests.VdifBuilder;

namespace CorrelationStats.Recordings.Tests;

public class VdifRefusalTests
{
    [Theory]
    [InlineData(0, null, "length of 0 bytes")]
    [InlineData(32, null, "length of 32 bytes")]
    [InlineData(64, null, "length of 64 bytes")]
    [InlineData(104, null, "length of 104 bytes")]
    [InlineData(1 << 20, null, "length of 1048576 bytes")]
    [InlineData(0xFFFFFF * 8, null, "length of 134217720 bytes")]
    [InlineData(null, 31, "2147483648 channels")]
    [InlineData(null, 17, "131072 channels")]
    [InlineData(null, 9, "512 channels")]
    public void AnImpossibleLengthOrChannelCountIsRefusedWithItsOffsetAndNoLargeAllocation(int? bytes, int? log2Channels, string cause)
    {
        VdifBuilder wrong = Plain with { ClaimedBytes = bytes, ClaimedLog2Channels = log2Channels };
        foreach ((int before, int after) in new[] { (0, 3), (1, 3), (3, 3), (3, 0) })
        {
            byte[] file = Join(Numbered(Plain, Enumerable.Range(0, before)), Numbered(wrong, before), Numbered(Plain, Enumerable.Range(before + 1, after)));
            long allocated = GC.GetAllocatedBytesForCurrentThread();
            string message = Refusal(file);
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - allocated, 0, 500_000);
            Assert.Contains($"at byte {before * FrameBytes} ", message);
            Assert.Contains(cause, message);
        }
    }

    [Theory]
    [InlineData(3, 0)]
    [InlineData(16, 0)]
    [InlineData(32, 11)]
    public void OtherDepthsAreRefusedByName(int bits, int junk) =>
        Assert.Contains($"at byte {junk} gives {bits} bits a sample", Refusal(Join(Noise(junk), Numbered(Plain with { BitsPerSample = bits }, 0, 1, 2))));

    [Fact]
    public void AThreadThatChangesItsLayoutIsRefused() =>
        Assert.Matches("at byte 192 .*4-bit.*2-bit", Refusal(Join(Numbered(Plain, 0, 1), Numbered(Plain with { BitsPerSample = 4 }, 2, 3))));

    [Fact]
    public void AFrameNumberAtTheGivenRateIsRefusedForGood()
    {
        var reader = new VdifReader(new MemoryStream(Numbered(Plain, 9, 10, 0)), 10);
        Assert.True(reader.TryRead(out _));
        Assert.Matches("at byte 96 gives frame number 10.*given as 10", Assert.Throws<InvalidDataException>(() => reader.TryRead(out _)).Message);
        Assert.Throws<InvalidDataException>(() => reader.TryRead(out _));
        Assert.Equal(1, reader.Summary().ValidFrames);
    }

    [Fact]
    public void WhatIsNotVdifIsRefused()
    {
        Assert.Contains("empty", Refusal([]));
        Assert.Contains("5 bytes", Refusal(Noise(5)));
        Assert.Contains("No VDIF frame", Refusal(Noise(200_000)));
        Assert.Contains("No VDIF frame", Refusal(new byte[200_000]));
        Assert.Contains("No VDIF frame", Refusal(Join(Enumerable.Repeat("r,samples\n0.25,1000\n"u8.ToArray(), 1000))));
        Assert.Contains("No VDIF frame", Refusal(Join(Enumerable.Range(0, 20_000).Select(BitConverter.GetBytes))));
        Assert.Contains("at byte 0 gives a frame length of 96 bytes", Refusal(Numbered(Plain, 0)[..50]));
    }

    [Fact]
    public void ALongFileThatIsNotVdifIsNotReadToItsEnd()
    {
        byte[] text = new byte[17 << 20];
        Array.Fill(text, (byte)'x');
        using var stream = new MemoryStream(text);
        Assert.Throws<InvalidDataException>(() => new VdifReader(stream).TryRead(out _));
        Assert.True(stream.Position < text.Length);
    }
}
