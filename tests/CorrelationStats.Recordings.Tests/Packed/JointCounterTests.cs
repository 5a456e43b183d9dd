namespace CorrelationStats.Recordings.Tests;

public class JointCounterTests
{
    [Theory]
    [MemberData(nameof(PlainCodes.DepthsAndWidths), MemberType = typeof(PlainCodes))]
    public void CountsAddUpAsInAPlainLoopAtEveryLength(int bits, int width)
    {
        byte[] x = PlainCodes.Random(9001, 1), y = PlainCodes.Random(9001, 2);
        int[] a = PlainCodes.Unpack(x, bits), b = PlainCodes.Unpack(y, bits);
        long[] expected = new long[1 << (2 * bits)], counts = new long[expected.Length];
        foreach (int values in PlainCodes.Lengths(bits).Append(a.Length))
        {
            for (int n = 0; n < values; n++)
            {
                expected[(a[n] << bits) | b[n]]++;
            }

            JointCounter.Add(PlainCodes.Holding(x, bits, values), PlainCodes.Holding(y, bits, values), bits, values, counts, width);
            Assert.True(expected.AsSpan().SequenceEqual(counts), $"{values} values");
        }
    }

    [Theory]
    [MemberData(nameof(PlainCodes.DepthsAndWidths), MemberType = typeof(PlainCodes))]
    public void StuckStreamsOverflowNoCounter(int bits, int width)
    {
        int top = (1 << bits) - 1, values = 70_000 * 8 / bits;
        foreach ((int a, int b) in new[] { (0, 0), (top, top), (1, top - 1), (top, 0) })
        {
            long[] counts = new long[1 << (2 * bits)];
            JointCounter.Add(PlainCodes.Filled(70_000, 255 / top * a), PlainCodes.Filled(70_000, 255 / top * b), bits, values, counts, width);
            Assert.Equal(values, counts[(a << bits) | b]);
            Assert.Equal(counts.Length - 1, counts.AsSpan().Count(0));
        }
    }
}
