namespace CorrelationStats.Recordings.Tests;

public class WrittenSampleRateTests
{
    // The first is word 4 of a VLBA recording of 16 MHz: 1600 frames a second of 20,000 real samples.
    [Theory]
    [InlineData(3, false, 1600, 0x03800010u)]
    [InlineData(3, true, 1600, 0x03800010u)]
    [InlineData(1, false, 1, 0x0100000Au)]
    [InlineData(1, true, 150, 0x010005DCu)]
    public void TheHeaderHoldsTheBandwidth(int edv, bool isComplex, int frameRate, uint word4)
    {
        using var stream = new MemoryStream();
        var writer = new VdifWriter(stream, 2, isComplex, payloadBytes: 5000) { ExtendedDataVersion = edv, FramesPerSecond = frameRate };
        writer.WriteFrame(0, 0, new byte[writer.CodesPerFrame]);

        Assert.Equal([word4, 0xACABFEED, 0, 0], stream.ToArray()[16..32].Chunk(4).Select(word => BitConverter.ToUInt32(word)));
    }

    [Theory]
    [InlineData(8, 1)]
    [InlineData(5000, 838_861)]
    public void ARateThatTheHeaderCannotHoldIsRefused(int payloadBytes, int frameRate)
    {
        using var stream = new MemoryStream();
        var writer = new VdifWriter(stream, 2, payloadBytes: payloadBytes) { ExtendedDataVersion = 3, FramesPerSecond = frameRate };

        Assert.Contains("kHz", Assert.Throws<InvalidOperationException>(() => writer.WriteFrame(0, 0, new byte[writer.CodesPerFrame])).Message);
        Assert.Equal(0, stream.Length);
    }

    [Fact]
    public void OtherVersionsAreRefused() =>
        Assert.Throws<ArgumentOutOfRangeException>(() => new VdifWriter(Stream.Null, 2) { ExtendedDataVersion = 2 });
}
