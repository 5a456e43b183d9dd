using static CorrelationStats.Recordings.Tests.Reading;
using static CorrelationStats.Recordings.Tests.VdifBuilder;

namespace CorrelationStats.Recordings.Tests;

public class VdifReaderTests
{
    [Fact]
    public void AHeaderWrittenByHandIsDecoded()
    {
        // 86401 s after 2014.5, frame 258, 48 bytes, 4 channels, 4-bit complex, thread 515, station "Wb", EDV 3.
        byte[] file = Convert.FromHexString("81510100" + "0201001D" + "06000022" + "6257038E" + "00000003" + new string('0', 56));
        VdifHeader header = Assert.Single(Of(file).Frames).Header;
        Assert.Equal(new DateTime(2014, 7, 2, 0, 0, 1, DateTimeKind.Utc), header.Time);
        Assert.Equal((258, 4, 4, 515, 0x5762), (header.FrameNumber, header.Channels, header.BitsPerSample, header.Thread, header.Station));
        Assert.Equal((true, false, 3, 4), (header.IsComplex, header.IsLegacy, header.ExtendedDataVersion, header.SamplesPerFrame));
    }

    [Fact]
    public void SecondsRunOnThroughALeapSecond()
    {
        const int HalfYear = 184 * 86400;
        VdifHeader newYear = At(34, 0);
        Assert.Equal(newYear.Second, At(33, HalfYear + 1).Second);
        Assert.Equal(new DateTime(2017, 1, 1), newYear.Time);
        Assert.Equal(new DateTime(2016, 12, 31, 23, 59, 59), At(33, HalfYear).Time);
        Assert.Equal(new DateTime(2016, 12, 31, 23, 59, 59), At(33, HalfYear - 1).Time);
        Assert.Equal(0, At(0, 0).Second);
        Assert.Equal(Second, At(40, 1000).Second);

        static VdifHeader At(int epoch, int seconds) => Of(Numbered(Plain with { Epoch = epoch, Seconds = seconds }, 0)).Frames[0].Header;
    }

    [Theory]
    [InlineData(1)]
    [InlineData(37)]
    [InlineData(int.MaxValue)]
    public void ThreadsMayDifferInEverything(int maxRead)
    {
        (VdifBuilder Builder, int Bytes, int Samples)[] threads =
        [
            (Plain with { IsLegacy = true, BitsPerSample = 1, Thread = 1023 }, 8, 64),
            (Plain with { ExtendedDataVersion = 0xAB, Channels = 16, Station = 7, Seconds = 5 }, 10000, 2500),
            (Plain with { ExtendedDataVersion = 255, Channels = 1024, BitsPerSample = 8, IsComplex = true, Thread = 5, Version = 1 }, 4096, 2),
        ];
        byte[] file = Join(Enumerable.Range(0, 60).Select(i => threads[i % 3].Builder.After(i / 3).FrameOfBytes(Noise(threads[i % 3].Bytes, i))));
        Reading reading = Of(file, maxRead: maxRead);
        Assert.Equal(60, reading.Frames.Count);
        Assert.All(reading.Frames, (frame, i) =>
        {
            (VdifBuilder builder, int bytes, int samples) = threads[i % 3];
            Assert.True(Noise(bytes, i).AsSpan().SequenceEqual(frame.Payload));
            Assert.Equal((builder.Thread, samples, builder.ExtendedDataVersion), (frame.Header.Thread, frame.Header.SamplesPerFrame, frame.Header.ExtendedDataVersion));
        });
        Assert.Equal([0, 5, 1023], reading.Summary.Threads.Select(thread => thread.Thread));
        Assert.Equal((0, 0), (reading.Summary.LostFrames, reading.Summary.JunkBytes));
    }

    [Fact]
    public void TheLargestFramesAreReadAfterJunk()
    {
        VdifBuilder wide = Plain with { Channels = 65536 };
        byte[] payload = Noise((1 << 21) - 16384);
        Reading reading = Of(Join(Noise(5), wide.FrameOfBytes(payload), wide.After(1).FrameOfBytes(payload), wide.After(2).FrameOfBytes(payload)));
        Assert.Equal([0, 1, 2], reading.Numbers);
        Assert.True(payload.AsSpan().SequenceEqual(reading.Frames[2].Payload));
    }

    [Fact]
    public void ReadingAllocatesNothingAndLeavesTheStreamOpen()
    {
        using var stream = new MemoryStream(Numbered(Plain, Enumerable.Range(0, 5000)));
        var reader = new VdifReader(stream);
        Assert.True(reader.TryRead(out _));
        Assert.Equal(FrameBytes, reader.Position);
        long before = GC.GetAllocatedBytesForCurrentThread();
        while (reader.TryRead(out _))
        {
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(5000, reader.Summary().ValidFrames);
        Assert.True(stream.CanRead);
    }

    [Fact]
    public void BadArgumentsAreNamed()
    {
        Assert.Throws<ArgumentNullException>("stream", () => new VdifReader(null!));
        Assert.Throws<ArgumentOutOfRangeException>("framesPerSecond", () => new VdifReader(Stream.Null, 0));
    }
}
