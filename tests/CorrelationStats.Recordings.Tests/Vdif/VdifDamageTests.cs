using static CorrelationStats.Recordings.Tests.Reading;
using static CorrelationStats.Recordings.Tests.VdifBuilder;

namespace CorrelationStats.Recordings.Tests;

public class VdifDamageTests
{
    [Fact]
    public void ALastFrameShorterThanAFullHeaderIsFoundAfterJunk()
    {
        List<byte[]> frames = (Plain with { IsLegacy = true }).Frames([.. Enumerable.Range(0, 5 * 32).Select(i => i % 4)], 32);
        Reading reading = Of(Join(Join(frames[..4]), [.. Enumerable.Repeat((byte)0x21, 12)], frames[4]));
        Assert.Equal([0, 1, 2, 3, 4], reading.Numbers);
        Assert.Equal(12, reading.Summary.JunkBytes);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0, 20)]
    [InlineData(1, 1)]
    [InlineData(2, 20)]
    [InlineData(4, 1)]
    public void InvalidFramesAreCountedWhateverTheyHold(int place, int count)
    {
        var random = new Random(place);
        IEnumerable<byte[]> invalid = Enumerable.Range(0, count).Select(_ => Numbered(
            new VdifBuilder { IsInvalid = true, Seconds = random.Next(), Epoch = random.Next(), Thread = random.Next(), BitsPerSample = random.Next(), Station = random.Next() },
            random.Next()));
        Reading reading = Of(Join(Numbered(Plain, Enumerable.Range(0, place)), Join(invalid), Numbered(Plain, Enumerable.Range(place, 4 - place))), 10);
        Assert.Equal([0, 1, 2, 3], reading.Numbers);
        Assert.Equal((count, 0, 0), (reading.Summary.InvalidFrames, reading.Summary.LostFrames, reading.Summary.JunkBytes));
        Assert.Single(reading.Summary.Threads);
    }

    [Fact]
    public void ARecordingOfInvalidFramesAloneHasNoThreads()
    {
        VdifSummary summary = Of(Numbered(Plain with { IsInvalid = true }, new int[20])).Summary;
        Assert.Equal(20, summary.InvalidFrames);
        Assert.Empty(summary.Threads);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(3, false)]
    [InlineData(3, true)]
    public void ALastFrameMayBeCutAnywhere(int whole, bool legacy)
    {
        VdifBuilder builder = Plain with { IsLegacy = legacy, ExtendedDataVersion = 3 };
        byte[] start = Numbered(builder, Enumerable.Range(0, whole));
        byte[] last = Numbered(builder, whole);
        for (int length = 1; length < last.Length; length++)
        {
            VdifSummary summary = Of(Join(start, last[..length])).Summary;
            Assert.Equal((whole, 0, new VdifByteRange(start.Length, length)), (summary.ValidFrames, summary.JunkBytes, summary.CutFrame));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    public void AFrameCutShortWithinTheFileIsJunkAndCostsNoOther(int number)
    {
        for (int length = 1; length < FrameBytes; length++)
        {
            Reading reading = Of(Join(Numbered(Plain, Enumerable.Range(0, number)), Numbered(Plain, number)[..length], Numbered(Plain, 4, 5, 6)));
            Assert.Equal([.. Enumerable.Range(0, number), 4, 5, 6], reading.Numbers);
            Assert.Equal([new VdifByteRange(number * FrameBytes, length)], reading.Summary.Junk.AsEnumerable());
        }
    }

    [Theory]
    [InlineData("noise")]
    [InlineData("00")]
    [InlineData("FF")]
    [InlineData("44332211")]
    [InlineData("6E6F742056444946210A")]
    public void JunkIsPassedOverAndLocated(string pattern)
    {
        // Zeros in time and station make a header as like a fill of zeros as it can be.
        foreach (VdifBuilder builder in new[] { Plain, new VdifBuilder { Epoch = 0, Seconds = 0, Station = 0, BitsPerSample = 1 } })
        {
            foreach (int length in new[] { 1, 3, 8, 16, 41, FrameBytes, 5001 })
            {
                byte[] junk = pattern == "noise" ? Noise(length, length) : Convert.FromHexString(string.Concat(Enumerable.Repeat(pattern, length)))[..length];
                for (int place = 0; place < 4; place++)
                {
                    Reading reading = Of(Join(Numbered(builder, Enumerable.Range(0, place)), junk, Numbered(builder, Enumerable.Range(place, 4 - place))));
                    Assert.Equal([0, 1, 2, 3], reading.Numbers);
                    Assert.Equal([new VdifByteRange(place * FrameBytes, length)], reading.Summary.Junk.AsEnumerable());
                    Assert.Equal((place * FrameBytes) + length, reading.Frames[place].Offset);
                }
            }
        }
    }

    [Fact]
    public void ExtendedDataThatLookLikeAHeaderAreNotTakenForOne()
    {
        // From byte 16 on, every frame reads as a legacy header of a 24-byte frame.
        byte[] mimic = (Plain with { IsLegacy = true, Station = 9 }).FrameOfBytes(new byte[8]);
        byte[] file = Numbered(Plain, 0, 1, 2, 3, 4);
        for (int offset = 16; offset < file.Length; offset += FrameBytes)
        {
            mimic.AsSpan(0, 16).CopyTo(file.AsSpan(offset));
        }

        Assert.All(Enumerable.Range(1, FrameBytes), start => Assert.Equal([1, 2, 3, 4], Of(file[start..]).Numbers));
    }

    [Fact]
    public void ATableOfSmallIntegersIsJunk()
    {
        byte[] table = Join(Enumerable.Range(0, 3000).Select(i => BitConverter.GetBytes(i % 2 == 0 ? (long)(i / 2) << 32 : 8)));
        Assert.Equal([0, 1, 2], Of(Join(Noise(7), table, Numbered(Plain, 0, 1, 2))).Numbers);
    }

    [Fact]
    public void JunkAtTheEndIsNoCutFrame()
    {
        VdifSummary summary = Of(Join(Numbered(Plain, 0, 1), Noise(500))).Summary;
        Assert.Equal((2, 500, null), (summary.ValidFrames, summary.JunkBytes, summary.CutFrame));
    }

    [Fact]
    public void APacketNumberBeforeEveryFrameIsJunkAndTheListOfItIsBounded()
    {
        VdifSummary summary = Of(Join(Enumerable.Range(0, 300).Select(i => Join(BitConverter.GetBytes((long)i), Numbered(Plain with { Thread = i % 2 }, i / 2))))).Summary;
        Assert.Equal((300, 2400, 100), (summary.ValidFrames, summary.JunkBytes, summary.Junk.Length));
    }

    [Fact]
    public void FillInAPayloadMakesItInvalidButZerosDoNot()
    {
        byte[] fill = Convert.FromHexString("4433221144332211");
        Reading reading = Of(Join(Plain.FrameOfBytes(new byte[64]), Plain.After(1).FrameOfBytes(Join(Noise(56), fill)), Numbered(Plain, 2)));
        Assert.Equal([0, 2], reading.Numbers);
        Assert.Equal(1, reading.Summary.InvalidFrames);
    }

    // A search that restarted at each candidate, or moved its look-ahead for each, would take minutes here.
    [Theory]
    [InlineData("noise")]
    [InlineData("F0FF0300")]
    [InlineData("08000000")]
    public void LongJunkThatLooksLikeHeadersIsPassedOver(string pattern)
    {
        const int Length = 1 << 19;
        byte[] junk = pattern == "noise" ? Noise(Length) : Join(Enumerable.Repeat(Convert.FromHexString(pattern), Length / 4));
        VdifSummary summary = Of(Join(Numbered(Plain, 0, 1), junk, Numbered(Plain, 2, 3))).Summary;
        Assert.Equal((4, Length), (summary.ValidFrames, summary.JunkBytes));
    }

    [Theory]
    [InlineData(0, 20)]
    [InlineData(1, 32)]
    [InlineData(3, 32)]
    public void AMutatedRecordingGivesAnAnswerOrAClearError(int rateVersion, int headerBytesChanged)
    {
        VdifBuilder first = rateVersion == 0 ? Plain : Plain.WithRate(rateVersion, 16);
        VdifBuilder second = (rateVersion == 0 ? Plain : Plain.WithMask(4, 0b1101)) with { Thread = 1, Channels = 4 };
        var random = new Random(5);
        byte[] valid = Join(Enumerable.Range(0, 6).Select(i => Join(Numbered(first, i), Numbered(second, i))));
        int answers = 0;
        for (int trial = 0; trial < 1500; trial++)
        {
            List<byte> file = [.. valid];
            for (int changes = random.Next(1, 4); changes > 0; changes--)
            {
                file[(random.Next(12) * FrameBytes) + random.Next(headerBytesChanged)] ^= (byte)(trial % 2 == 0 ? 1 << random.Next(8) : random.Next(256));
            }

            file.RemoveRange(random.Next(file.Count - 200), trial % 3 == 0 ? random.Next(200) : 0);
            file.InsertRange(random.Next(file.Count), Noise(trial % 5 == 0 ? random.Next(200) : 0, trial));
            try
            {
                (var frames, VdifSummary summary) = Of([.. file], trial % 7 == 0 ? 6 : null);
                Assert.Equal(frames.Count, summary.ValidFrames);
                Assert.All(summary.Threads, thread => Assert.True(thread.LostFrames >= 0 && thread.First.Time <= thread.Last.Time));
                Assert.All(frames, frame => Assert.Equal(
                    frame.Payload.Length * 8,
                    frame.Header.SamplesPerFrame * frame.Header.Channels * frame.Header.BitsPerSample * (frame.Header.IsComplex ? 2 : 1)));
                Assert.All(frames.GroupBy(frame => frame.Header.Thread), thread =>
                    Assert.Single(thread.DistinctBy(frame => (frame.Payload.Length, frame.Header.Channels, frame.Header.BitsPerSample, frame.Header.IsComplex))));
                Assert.All(summary.Threads, thread => Assert.False(thread.FramesPerSecond <= thread.HighestFrameNumber));
                Assert.All(summary.Threads, thread => Assert.InRange(thread.MaskedSamples, 0, thread.Frames * thread.First.SamplesPerFrame * thread.First.Channels));
                if (trial % 25 == 1)
                {
                    RecordingReport report = Signals.Analyze([.. file], Signals.Threads);
                    Assert.Equal(summary.MaskedSamples, report.Streams.Sum(stream => stream.MaskedSamples));
                    Assert.All(report.Streams, stream => Assert.True(stream.StateCounts.Min() >= 0));
                }

                answers++;
            }
            catch (InvalidDataException refusal)
            {
                Assert.Matches(@"at byte \d+ ", refusal.Message);
            }
        }

        Assert.InRange(answers, 100, 1400);
    }
}
