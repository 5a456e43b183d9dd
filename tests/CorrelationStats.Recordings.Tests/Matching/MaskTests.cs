using static CorrelationStats.Recordings.Tests.VdifBuilder;

namespace CorrelationStats.Recordings.Tests;

public class MaskTests
{
    [Theory]
    [InlineData(4, 4, 0b1100UL, "0011")]
    [InlineData(8, 2, 0b10UL, "00001111")]
    [InlineData(4, 3, 0b1111UL, "1110")]
    [InlineData(8, 3, 0b101UL, "11001100")]
    [InlineData(2, 64, ulong.MaxValue - 1, "01")]
    [InlineData(1, 1, 0UL, "0")]
    public void TheReaderSaysWhichChannelsHoldData(int channels, int length, ulong bits, string expected)
    {
        var reader = new VdifReader(new MemoryStream(new VdifBuilder { Channels = channels }.WithMask(length, bits).FrameOfBytes(Reading.Noise(64))));
        reader.TryRead(out VdifFrame frame).Should().BeTrue();
        VdifChannelMask mask = frame.Mask;
        string.Concat(Enumerable.Range(0, channels).Select(channel => mask.HasData(channel) ? '1' : '0')).Should().Be(expected);
        reader.Summary().MaskedSamples.Should().Be(expected.Count(c => c == '0') * 256 / channels);
        Assert.Throws<ArgumentOutOfRangeException>("channel", () => mask.HasData(channels));
    }

    [Theory]
    [InlineData(0, SyncWord)]
    [InlineData(65, SyncWord)]
    [InlineData(1, 0u)]
    public void AMaskThatCannotBeReadIsCountedAndHidesNothing(int length, uint sync)
    {
        VdifThreadSummary thread = Reading.Of(Reading.Numbered(Reading.Plain.WithMask(length, 0) with { Sync = sync }, 0, 1)).Summary.Threads[0];
        (thread.Frames, thread.UnreadableMasks, thread.MaskedSamples).Should().Be((2, 2, 0));
    }

    [Fact]
    public void CountsAreThoseOfTheUnmaskedSamplesInAnyLayoutAndOrder()
    {
        var random = new Random(7);
        for (int trial = 0; trial < 40; trial++)
        {
            var format = new VdifBuilder { BitsPerSample = 1 << (trial % 4), IsComplex = trial % 3 == 0, Channels = 1 << random.Next(8) };
            var x = new MaskedThread(format, samplesPerFrame: 64, random);
            var y = new MaskedThread(format with { Thread = 1 }, samplesPerFrame: 128, random);
            byte[][] frames = [.. x.Frames, .. y.Frames];
            random.Shuffle(frames);

            // The estimate from an 8-bit table is slow, and masks act on pairs alike at every depth.
            (int a, int b) = (random.Next(format.Channels), random.Next(format.Channels));
            RecordingReport report = Signals.Analyze(Join(frames), new StreamPair(new(0, a), new(format.BitsPerSample <= 2 ? 1 : 2, b)));
            foreach (StreamReport stream in report.Streams)
            {
                int?[] codes = (stream.Id.Thread == 0 ? x : y).Codes(stream.Id.Channel);
                long[] expected = new long[1 << format.BitsPerSample];
                Array.ForEach([.. codes.OfType<int>()], code => expected[code]++);
                Assert.Equal(expected, stream.StateCounts);
                Assert.Equal(MaskedThread.Samples, stream.Samples + stream.MaskedSamples);
            }

            Assert.Equal(report.Streams.Sum(stream => stream.MaskedSamples), report.Files[0].MaskedSamples);
            if (format.BitsPerSample <= 2)
            {
                var both = x.Codes(a).Zip(y.Codes(b)).Where(codes => codes is (not null, not null)).ToArray();
                PairReport pair = report.Pairs[0];
                (pair.Samples + pair.MaskedSamples, pair.UnmatchedFrames).Should().Be((MaskedThread.Samples, 0));
                if (both.Length == 0)
                {
                    pair.Problem.Should().Contain("masked");
                    continue;
                }

                pair.JointCounts().ShouldEqual(Signals.JointCounts(
                    both.Select(codes => codes.First!.Value), both.Select(codes => codes.Second!.Value), format.BitsPerSample, format.BitsPerSample));
            }
        }
    }

    /// <summary>Random codes, with a random mask in each frame.</summary>
    private sealed class MaskedThread
    {
        public const int Samples = 512;

        private readonly List<(int Channel, int? Code)> _codes = [];

        public MaskedThread(VdifBuilder format, int samplesPerFrame, Random random)
        {
            int parts = format.IsComplex ? 2 : 1;
            int length = random.Next(1, Math.Min(format.Channels, 64) + 1);
            for (int frame = 0; frame < Samples / samplesPerFrame; frame++)
            {
                ulong mask = random.Next(3) == 0 ? ulong.MaxValue : (ulong)random.NextInt64(long.MinValue, long.MaxValue);
                int[] codes = new int[samplesPerFrame * format.Channels * parts];
                for (int i = 0; i < codes.Length; i++)
                {
                    int channel = i / parts % format.Channels;
                    int bit = channel / (format.Channels / length);
                    codes[i] = random.Next(1 << format.BitsPerSample);
                    _codes.Add((channel, bit < length && ((mask >> bit) & 1) == 1 ? codes[i] : null));
                }

                Frames.Add(format.After(frame).WithMask(length, mask).Frame(codes));
            }
        }

        public List<byte[]> Frames { get; } = [];

        /// <summary>The codes of a channel, null where masked.</summary>
        public int?[] Codes(int channel) => [.. _codes.Where(code => code.Channel == channel).Select(code => code.Code)];
    }
}
