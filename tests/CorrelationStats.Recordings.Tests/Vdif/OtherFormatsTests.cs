using System.Text;
using static CorrelationStats.Recordings.Tests.Reading;
using static CorrelationStats.Recordings.Tests.VdifBuilder;

namespace CorrelationStats.Recordings.Tests;

public class OtherFormatsTests
{
    private static byte[] DadaHeader => Encoding.ASCII.GetBytes("HEADER DADA\nHDR_VERSION 1.0\nHDR_SIZE 4096\nNBIT 8\n".PadRight(4096, '\0'));

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(7000)]
    public void Mark5BIsNamedWhereverItWasCut(int cut)
    {
        byte[] file = Join(Enumerable.Range(0, 5).Select(frame =>
            Join(new[] { 0xABADDEED, (uint)frame, 0x82119801, 0x975Du }.Select(BitConverter.GetBytes).Append(Noise(10_000, frame)))));

        Assert.Contains("is Mark 5B, not VDIF", Refusal(file[cut..]));
    }

    [Fact]
    public void DadaIsNamed() => Assert.Contains("is DADA, not VDIF", Refusal(Join(DadaHeader, Noise(50_000))));

    [Theory]
    [InlineData("BACKEND = 'GUPPI   '", "GUPPI raw")]
    [InlineData("SIMPLE  =                    T", "FITS")]
    [InlineData("\f\0\0\0HEADER_START", "a SIGPROC filterbank")]
    [InlineData("\u0089HDF\r\n", "HDF5")]
    [InlineData("\u0093NUMPY", "a NumPy array")]
    [InlineData("\u001F\u008B\b", "a gzip archive")]
    [InlineData("PK\u0003\u0004", "a zip archive")]
    public void AFormatIsNamedByItsFirstBytes(string start, string name)
    {
        byte[] header = Encoding.Latin1.GetBytes(start.PadRight(80) + "BLOCSIZE= 50000".PadRight(80) + "END".PadRight(80));

        Assert.Contains($"is {name}, not VDIF", Refusal(Join(header, Noise(50_000))));
    }

    [Theory]
    [InlineData(16, 8)]
    [InlineData(32, 8)]
    [InlineData(3, 42)]
    public void TheTrueDepthIsNamedBehindPacketNumbers(int bits, int prefix) =>
        Assert.Contains($"at byte {prefix} gives {bits} bits a sample", Refusal(Packets(bits, prefix)));

    // Read from byte 0, the packet number passes for a time, the seconds for a length and the epoch for a depth.
    [Theory]
    [InlineData(0)]
    [InlineData(28)]
    [InlineData(40)]
    public void PacketNumbersThatMimicHeadersDoNotHideTheDepth(int epoch)
    {
        VdifBuilder wide = Plain with { BitsPerSample = 16, Seconds = 100, Epoch = epoch };
        byte[] file = Join(Enumerable.Range(0, 8).Select(k =>
            Join(BitConverter.GetBytes(1000L + k), (wide with { FrameNumber = k / 2, Thread = k % 2 }).FrameOfBytes(Noise(8000, k)))));

        Assert.Contains("at byte 8 gives 16 bits a sample", Refusal(file));
    }

    [Fact]
    public void AFewFramesAmongItsSamplesDoNotMakeDadaVdif()
    {
        byte[] file = Join(DadaHeader, Noise(20_000), Numbered(Plain, 0, 1, 2), Noise(20_000));

        Assert.Contains("is DADA", Refusal(file));
        Assert.Contains("is DADA", Refusal(Join(file, Numbered(Plain with { BitsPerSample = 4 }, 3, 4, 5))));
    }

    [Fact]
    public void ReadableFramesStillOpenBehindPacketNumbersOrAnotherHeader()
    {
        Assert.Equal(Enumerable.Range(0, 6), Of(Packets(bits: 2, prefix: 8)).Numbers);
        Assert.Equal([0, 1, 2], Of(Join(DadaHeader, Numbered(Plain, 0, 1, 2))).Numbers);
    }

    private static byte[] Packets(int bits, int prefix) => Join(Enumerable.Range(0, 6).Select(number =>
        Join(BitConverter.GetBytes(1000L + number), new byte[prefix - 8], Numbered(Plain with { BitsPerSample = bits }, number))));
}
