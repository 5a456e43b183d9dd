namespace CorrelationStats.Recordings.Tests;

public class InterleavedTests
{
    [Theory]
    [MemberData(nameof(PlainCodes.DepthsAndWidths), MemberType = typeof(PlainCodes))]
    public void EveryStrideAndLengthGivesTheCodesOfAPlainLoop(int bits, int width)
    {
        var random = new Random(1);
        foreach (int stride in new[] { 1, 2, 4, 8, 16, 32, 64, 128, 256, 512 })
        {
            byte[] payload = PlainCodes.Random(Math.Max(17_000, 40 * stride * bits), stride);
            int[] codes = PlainCodes.Unpack(payload, bits);
            foreach (int count in PlainCodes.Lengths(bits).Where(n => n <= 300 || stride <= 4).Append((codes.Length / stride) - 9))
            {
                // Half of the payloads end with the last value that is wanted.
                int index = random.Next(stride), first = random.Next(9), length = ((count * bits) + 7) / 8;
                ReadOnlySpan<byte> source = random.Next(2) == 0 || count == 0 ? payload : PlainCodes.Holding(payload, bits, index + (stride * (first + count - 1)) + 1);
                byte[] destination = PlainCodes.Filled(length + 64 + 8, 0xA5), expected = new byte[length];
                for (int n = 0; n < count; n++)
                {
                    expected[n * bits / 8] |= (byte)(codes[index + (stride * (first + n))] << (n * bits % 8));
                }

                Interleaved.Extract(source, bits, stride, index, first, count, destination.AsSpan(0, length + 64), width);
                Assert.True(destination.AsSpan().StartsWith(expected), $"stride {stride}, index {index}, first {first}, count {count}");
                Assert.False(destination.AsSpan(length + 64).ContainsAnyExcept((byte)0xA5));
            }
        }
    }

    [Fact]
    public void ValuesPastThePayloadAreRefused() =>
        Assert.Throws<ArgumentOutOfRangeException>("count", () => Interleaved.Extract(new byte[8], 2, 4, 3, 1, 8, new byte[100]));
}
