using System.Runtime.InteropServices;

namespace CorrelationStats.MonteCarlo.Tests;

public class WidenedBoxMullerTests
{
    private const int Lanes = StreamLayout.Lanes;

    [Fact]
    public void ItGivesTheBitsOfTheFusedTransform()
    {
        var words = new float[1 << 20];
        new System.Random(3).NextBytes(MemoryMarshal.AsBytes(words.AsSpan()));

        // The extreme radii meet the extreme angles.
        int[] edges = [0, 1, -1, 255, 256, int.MaxValue, int.MinValue, int.MaxValue - 255, 1 << 19, 1 << 30];
        Span<int> integers = MemoryMarshal.Cast<float, int>(words.AsSpan());
        for (int i = 0; i < edges.Length * edges.Length; i++)
        {
            integers[2 * Lanes * i] = edges[i / edges.Length];
            integers[2 * Lanes * i + Lanes] = edges[i % edges.Length];
        }

        CheckAgainstFused(words);
    }

    [Fact]
    public void ItRepeatsAVectorThatIsInDoubt()
    {
        // With 2³¹u = 2³⁰(1 + k/4096), the logarithm's argument is short, and some of its sums are exactly halfway.
        var words = new float[2 * Lanes * 4096];
        var quick = new BoxMuller<Lanes128, WidenedFloats>();
        int inDoubt = 0;
        for (int k = 0; k < 4096; k++)
        {
            int radiusWord = (1 << 30) + (k << 18);
            words[2 * Lanes * k + k % Lanes] = BitConverter.Int32BitsToSingle(radiusWord);
            quick.Transform(Lanes128.Integer(radiusWord), Lanes128.Integer(0), out Lanes128 cosine, out _);
            inDoubt += WidenedFloats.IsInDoubt(cosine) ? 1 : 0;
        }

        Assert.InRange(inDoubt, 1, 100);
        CheckAgainstFused(words);
    }

    private static void CheckAgainstFused(float[] words)
    {
        var fused = new BoxMuller<Lanes128, Lanes128>();
        var expected = new float[words.Length];
        for (int row = 0; row < words.Length; row += 2 * Lanes)
        {
            for (int i = row; i < row + Lanes; i += Lanes128.Count)
            {
                Lanes128 radiusWord = Lanes128.Load(ref words[0], i);
                Lanes128 angleWord = Lanes128.Load(ref words[0], i + Lanes);
                fused.Transform(radiusWord, angleWord, out Lanes128 cosine, out Lanes128 sine);
                Lanes128.Store(cosine, ref expected[0], i);
                Lanes128.Store(sine, ref expected[0], i + Lanes);
            }
        }

        WidenedBoxMuller.Transform(words);
        Assert.True(MemoryMarshal.AsBytes(words.AsSpan()).SequenceEqual(MemoryMarshal.AsBytes(expected.AsSpan())));
    }
}
