using System.Runtime.InteropServices;

namespace CorrelationStats.Recordings.Tests;

public sealed class VdifWriterTests
{
    [Fact]
    public void EachFieldOfTheHeaderIsInItsPlace()
    {
        using var stream = new MemoryStream();
        var writer = new VdifWriter(stream, 4, isComplex: true, channels: 8, payloadBytes: 64)
        {
            FramesPerSecond = 10,
            Station = 0x4142,
            Start = new(2014, 7, 2, 1, 0, 0, TimeSpan.FromHours(1)),
        };

        writer.WriteFrame(thread: 1023, frame: 27, new byte[128]);

        (writer.SamplesPerFrame, stream.Length).Should().Be((8, 96));
        MemoryMarshal.Cast<byte, uint>(stream.ToArray().AsSpan())[..8].ToArray().Should().Equal(86_402, 0x1D00_0007, 0x0300_000C, 0x8FFF_4142, 0, 0, 0, 0);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    public void TheEarliestCodeIsInTheLowestBits(int bits)
    {
        var random = new Random(bits);
        for (int payload = 8; payload <= 200; payload += 8)
        {
            using var stream = new MemoryStream();
            byte[] codes = [.. Enumerable.Range(0, 8 * payload / bits).Select(_ => (byte)random.Next(1 << bits))];
            new VdifWriter(stream, bits, payloadBytes: payload).WriteFrame(0, 0, codes);

            byte[] packed = stream.ToArray()[32..];
            codes.Select((_, i) => (byte)(packed[i * bits / 8] >> i * bits % 8 & (1 << bits) - 1)).Should().Equal(codes);
        }
    }

    [Fact]
    public void WhatAFrameCannotHoldIsRefusedAndNothingIsWritten()
    {
        using var stream = new MemoryStream();
        var writer = new VdifWriter(stream, 2, payloadBytes: 8);

        Refused(() => writer.WriteFrame(0, 0, [.. new byte[31], 4]), "codes[31] is 4*");
        Refused(() => writer.WriteFrame(0, 0, new byte[8]), "*holds 32*");
        Refused(() => writer.WriteFrame(1024, 0, new byte[32]), "thread is 1024*");
        Refused(() => writer.WriteFrame(0, 1000L << 30, new byte[32]), "frame is*");
        Refused(() => _ = new VdifWriter(stream, 3), "bitsPerSample is 3*");
        Refused(() => _ = new VdifWriter(stream, 2, channels: 3), "channels is 3*");
        Refused(() => _ = new VdifWriter(stream, 8, channels: 1024), "*multiple of 1024*");
        Refused(() => _ = new VdifWriter(stream, 2) { Start = DateTimeOffset.UnixEpoch }, "Start is 1970*");
        stream.Length.Should().Be(0);

        static void Refused(Action action, string message) => action.Should().Throw<ArgumentException>().WithMessage(message);
    }
}
