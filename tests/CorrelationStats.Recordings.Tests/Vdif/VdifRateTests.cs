using static CorrelationStats.Recordings.Tests.Reading;
using static CorrelationStats.Recordings.Tests.VdifBuilder;

namespace CorrelationStats.Recordings.Tests;

public class VdifRateTests
{
    // Frames of 800 real samples: 4 kHz of bandwidth makes 10 a second.
    private const int Bytes = 200;

    [Theory]
    [InlineData(3, false, 4, 20, 10)]
    [InlineData(3, true, 4, 20, 10)]
    [InlineData(1, true, 4, 20, 10)]
    [InlineData(1, false, 4, 20, 10)]
    [InlineData(1, false, 8, 20, 10)]
    [InlineData(1, false, 4, 3, 10)]
    [InlineData(3, false, (1 << 23) | 16, 3, 40_000)]
    public void TheHeaderGivesTheRate(int version, bool isComplex, int field, int frames, int expected)
    {
        VdifThreadSummary thread = Of(Slots(Plain.WithRate(version, field) with { IsComplex = isComplex }, 10, Enumerable.Range(0, frames))).Summary.Threads[0];
        (thread.FramesPerSecond, thread.RateSource, thread.LostFrames, thread.HeaderRateProblem).Should().Be((expected, VdifRateSource.Header, 0, null));
        thread.SampleRate.Should().Be(expected * (isComplex ? 400L : 800));
    }

    [Theory]
    [InlineData(2, 2, "reach 9")]
    [InlineData(5, 5, "whole number")]
    [InlineData(4, 8, "same rate")]
    public void AContradictedHeaderRateIsSetAside(int early, int late, string cause)
    {
        byte[] file = Join(Slots(Plain.WithRate(3, early), 10, Enumerable.Range(0, 12)), Slots(Plain.WithRate(3, late), 10, Enumerable.Range(12, 28)));
        VdifThreadSummary thread = Of(file).Summary.Threads[0];
        (thread.Frames, thread.FramesPerSecond, thread.RateSource, thread.LostFrames).Should().Be((40, 10, VdifRateSource.FrameNumbers, 0));
        thread.HeaderRateProblem.Should().Contain(cause);
        Of(file, 12).Summary.Threads[0].Should().BeEquivalentTo(new { FramesPerSecond = 12, LostFrames = 6, HeaderRateProblem = (string?)null });
    }

    [Theory]
    [InlineData(0, 30, 10)]
    [InlineData(0, 29, null)]
    [InlineData(1, 29, null)]
    [InlineData(1, 39, 10)]
    public void FrameNumbersGiveTheRateInThreeWholeSeconds(int first, int frames, int? expected) =>
        Of(Slots(Plain, 10, Enumerable.Range(first, frames))).Summary.Threads[0].FramesPerSecond.Should().Be(expected);

    [Fact]
    public void LossesAreThoseOfTheGivenRateOnceItIsFound()
    {
        var random = new Random(4);
        for (int trial = 0; trial < 10; trial++)
        {
            // Many sound seconds come first, so that their ends would fill the list of gaps if they could.
            int[] slots = [.. Enumerable.Range(0, 1500).Where(slot => slot < 1200 || slot == 1499 || random.Next(4) > 0)];
            random.Shuffle(slots);
            VdifThreadSummary thread = Of(Slots(trial % 2 == 0 ? Plain : Plain.WithRate(3, 4), 10, slots)).Summary.Threads[0];
            thread.LostFrames.Should().Be(1500 - slots.Length);
            Assert.Equal(
                Enumerable.Range(0, 1500).Except(slots),
                thread.Gaps.SelectMany(gap => Enumerable.Range(((int)(gap.Second - Second) * 10) + gap.FrameNumber, (int)gap.Frames)));
        }
    }

    [Theory]
    [InlineData(2, false)]
    [InlineData(4, true)]
    public void ASlowerThreadHasLostNothing(int seconds, bool isRefused)
    {
        RecordingReport report = Signals.Analyze(Join(
            Slots(Plain, 10, Enumerable.Range(0, 10 * seconds)), Slots(Plain with { Thread = 1 }, 20, Enumerable.Range(0, 20 * seconds))));
        PairReport pair = report.Pairs[0];
        (report.Files[0].LostFrames, pair.Rho is null, pair.RateWarning is null).Should().Be((0, isRefused, isRefused));
        (pair.Problem ?? pair.RateWarning).Should().Contain("10 frames a second").And.Contain("20 frames a second");
    }

    [Fact]
    public void HeadersShowUnlikeRatesAtOnceUnlessARateIsGiven()
    {
        byte[] file = Join(Slots(Plain.WithRate(3, 4), 10, 0, 1), Slots(Plain.WithRate(3, 8) with { Thread = 1 }, 20, 0, 1));
        Signals.Analyze(file).Pairs[0].Problem.Should().Contain("8000 samples").And.Contain("16000 samples");
        new RecordingAnalysis { FramesPerSecond = 20 }.Run(new MemoryStream(file)).Pairs[0].Samples.Should().Be(1600);
    }

    [Fact]
    public void OneSampleRateInFramesOfTwoLengthsIsAlike()
    {
        int[] codes = Signals.Codes(Signals.Real(1, 4 * 1280, 0).X);
        PairReport pair = Signals.Analyze(Join([.. Plain.Frames(codes, 128, 10), .. (Plain with { Thread = 1 }).Frames(codes, 256, 5)])).Pairs[0];
        (pair.Samples, pair.Problem, pair.RateWarning).Should().Be((codes.Length, null, null));
    }

    [Fact]
    public void AThreadThatStopsTooSoonToShowItsRateHasStillLostFrames() =>
        Of(Join(Slots(Plain, 10, Enumerable.Range(0, 40)), Slots(Plain with { Thread = 1 }, 10, Enumerable.Range(0, 15)))).Summary.LostFrames.Should().Be(20);

    [Theory]
    [InlineData(0, "2024-03-01 00:00:00")]
    [InlineData(0, "2016-12-31 23:59:59")]
    [InlineData(0, "2017-01-01 00:00:00")]
    [InlineData(25, "2015-07-01 00:00:01")]
    [InlineData(48, "2024-03-01 00:00:00")]
    public void TheOtherReadingTakesEveryDayAs86400Seconds(int epoch, string utc)
    {
        var time = DateTime.Parse(utc, System.Globalization.CultureInfo.InvariantCulture);
        int seconds = (int)(time - new DateTime(2000, 1, 1).AddMonths(6 * epoch)).TotalSeconds;
        var reader = new VdifReader(new MemoryStream(Numbered(Plain with { Epoch = epoch, Seconds = seconds }, 0))) { IgnoreLeapSeconds = true };
        reader.TryRead(out VdifFrame frame).Should().BeTrue();
        (frame.Header.Time, frame.Header.Epoch).Should().Be((time, epoch));
    }

    private static byte[] Slots(VdifBuilder builder, int rate, params IEnumerable<int> slots) =>
        Join(slots.Select(slot => builder.After(slot, rate).FrameOfBytes(Noise(Bytes, slot + (10_000 * builder.Thread)))));
}
