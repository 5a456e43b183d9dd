namespace CorrelationStats.Recordings.Tests;

public class PairMemoryTests
{
    [Theory]
    [InlineData(2, false, 300, 150_000)]
    [InlineData(8, true, 100, 750_000)]
    public void OneOfManyPairsAllocatesLittle(int bits, bool isComplex, int pairs, int mostBytes)
    {
        const int Samples = 1 << 18;
        byte[] payload = new byte[Samples * bits / 4];
        new Random(1).NextBytes(payload);
        var layout = new VdifHeader(new VdifBuilder { BitsPerSample = bits, IsComplex = isComplex }.FrameOfBytes(new byte[8]));
        var codes = new CodeBook(bits, isMark5B: false, twosComplement: false, weights: null);
        VdifChannelMask mask = VdifChannelMask.None(channels: 1);
        Count();
        long before = GC.GetAllocatedBytesForCurrentThread();
        Count().Finish().Sum(block => block.Samples).Should().Be(Samples);
        (GC.GetAllocatedBytesForCurrentThread() - before).Should().BeLessThan(mostBytes);

        PairCounter Count()
        {
            var counter = new PairCounter(new(layout, 0, codes), new(layout, 0, codes), pairs);
            for (int start = 0; start < Samples; start += 256)
            {
                counter.Add(new(payload, mask, start), new(payload, mask, start), 256, second: 0, start);
            }

            return counter;
        }
    }

    [Fact]
    public void CompactCountsCarryPastSixteenAndThirtyTwoBits()
    {
        var counts = new CellCounts(1);
        counts.Add(1, 0, 65_535);
        counts.Add(1, 0, 1);
        counts.Add(0, 1, 3);
        counts.Add(0, 1, 5_000_000_000);
        counts.ToArray(2, 2).ShouldEqual(new long[,] { { 0, 5_000_000_003 }, { 65_536, 0 } });
    }
}
