using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace CorrelationStats.MonteCarlo.Tests;

public class RandomStreamTests
{
    // The known answers published with Random123.
    [Theory]
    [InlineData(new uint[] { 0, 0, 0, 0 }, 0L, 0L, new uint[] { 0x9c6ca96a, 0xe17eae66, 0xfc10ecd4, 0x5256a7d8 })]
    [InlineData(new uint[] { ~0u, ~0u, ~0u, ~0u }, -1L, -1L, new uint[] { 0x2a881696, 0x57012287, 0xf6c7446e, 0xa16a6732 })]
    public void ThreefryGivesItsKnownAnswers(uint[] counter, long keyLow, long keyHigh, uint[] expected)
    {
        var words = new AlignedBuffer(64);
        for (int i = 0; i < 64; i++)
        {
            words.Integers[i] = (int)counter[i / 16];
        }

        Threefry<Lanes128>.Encrypt(keyLow, keyHigh, words);

        words.Integers.ToArray().Should().Equal(expected.SelectMany(word => Enumerable.Repeat((int)word, 16)));
        ReferenceStream.Threefry(counter, keyLow, keyHigh).Should().Equal(expected);
    }

    [Theory]
    [InlineData(512, 1L, 0L)]
    [InlineData(256, -987654321987L, 5L)]
    [InlineData(128, long.MaxValue, 1L << 40)]
    public void FloatsFollowTheirDefinitionIntoTheSecondSegment(int bits, long seed, long stream)
    {
        var generator = new GaussianGenerator(seed, stream, bits);
        var floats = new float[4_128_768];
        for (uint segment = 0; segment < 2; segment++)
        {
            generator.Fill(floats.AsSpan(0, segment == 0 ? floats.Length : 9600));
            uint[] words = ReferenceStream.Words(seed, stream, segment, 0, 9600);
            Enumerable.Range(0, words.Length).Where(i => i % 32 < 16).Max(i =>
            {
                (double cosine, double sine) = ReferenceStream.FloatPair(words[i], words[i + 16]);
                return Math.Max(Math.Abs(floats[i] / cosine - 1), Math.Abs(floats[i + 16] / sine - 1));
            }).Should().BeLessThan(BoxMullerTests.FloatError);
        }
    }

    [Fact]
    public void DoublesFollowTheirDefinitionToFullPrecision()
    {
        var doubles = new double[64_000];
        new GaussianGenerator(7, 3).Fill(doubles);
        uint[] words = ReferenceStream.Words(7, 3, 0, 1, 2 * doubles.Length);

        Enumerable.Range(0, doubles.Length).Where(i => i % 32 < 16).Max(i =>
        {
            int w = i / 32 * 64 + i % 32;
            (double cosine, double sine) = ReferenceStream.DoublePair((long)words[w] << 32 | words[w + 16], (long)words[w + 32] << 32 | words[w + 48]);
            return Math.Max(Math.Abs(doubles[i] / cosine - 1), Math.Abs(doubles[i + 16] / sine - 1));
        }).Should().BeLessThan(1e-15);
    }

    // A failure here means that users' seeds have changed their results. Mend the code, never the digest.
    [Theory]
    [InlineData(512)]
    [InlineData(256)]
    [InlineData(128)]
    public void TheStreamIsPinned(int bits)
    {
        var generator = new GaussianGenerator(1, 0, bits);
        (float[] floats, double[] doubles) = (new float[4_200_000], new double[2_100_000]);
        generator.Fill(floats);
        generator.Fill(doubles);

        Digest<float>(floats).Should().Be("DF5A0B37778DF88B");
        Digest<double>(doubles).Should().Be("05248BD4337D166D");
    }

    internal static string Digest<T>(ReadOnlySpan<T> values)
        where T : struct => Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes(values)))[..16];
}
