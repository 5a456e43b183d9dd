namespace CorrelationStats.Recordings.Tests;

public class ChannelCounterTests
{
    [Theory]
    [MemberData(nameof(PlainCodes.DepthsAndWidths), MemberType = typeof(PlainCodes))]
    public void CountsMatchAPlainLoopForEveryLayout(int bits, int width)
    {
        byte[] bytes = PlainCodes.Random(17 * 2048, 1);
        int[] codes = PlainCodes.Unpack(bytes, bits);
        foreach (int channels in new[] { 1, 2, 4, 8, 16, 64, 1024 })
        {
            foreach (int parts in new[] { 1, 2 })
            {
                var counter = new ChannelCounter(bits, channels, parts == 2, width);
                long[] expected = new long[channels << bits];
                int unit = Math.Max(1, channels * parts * bits / 8);
                foreach (int length in Enumerable.Range(0, (300 / unit) + 1).Append(17).Select(samples => samples * unit))
                {
                    counter.Add(bytes.AsSpan(0, length));
                    for (int n = 0; n < length * 8 / bits; n++)
                    {
                        expected[(((n >> (parts - 1)) & (channels - 1)) << bits) + codes[n]]++;
                    }

                    Assert.True(length % 3 != 0 || expected.AsSpan(0, 1 << bits).SequenceEqual(counter.Counts(0)), $"{length} bytes");
                }

                for (int channel = 0; channel < channels; channel++)
                {
                    Assert.True(expected.AsSpan(channel << bits, 1 << bits).SequenceEqual(counter.Counts(channel)), $"channel {channel} of {channels}");
                }
            }
        }
    }

    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void StuckChannelsOverflowNoTally(int width)
    {
        var counter = new ChannelCounter(2, 4, false, width);
        byte[] payload = PlainCodes.Filled(5000, 0b11_10_01_00);
        for (int frame = 0; frame < 1000; frame++)
        {
            counter.Add(payload);
        }

        for (int channel = 0; channel < 4; channel++)
        {
            Assert.Equal(Enumerable.Range(0, 4).Select(code => code == channel ? 5_000_000L : 0), counter.Counts(channel));
        }
    }

    [Fact]
    public void TheLastOf65536ChannelsIsCounted()
    {
        var counter = new ChannelCounter(2, 65536, true);
        byte[] payload = new byte[32768];
        payload[^1] = 0b11_01_00_00;
        counter.Add(payload);
        Assert.Equal([0, 1, 0, 1], counter.Counts(65535));
        Assert.Equal([2, 0, 0, 0], counter.Counts(65534));
    }

    [Fact]
    public void APayloadThatEndsInsideASampleIsRefused() =>
        Assert.Throws<ArgumentException>("payload", () => new ChannelCounter(2, 1024, false).Add(new byte[264]));
}
