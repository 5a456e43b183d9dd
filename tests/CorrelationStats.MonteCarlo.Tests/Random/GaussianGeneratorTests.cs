using CsCheck;
using MathNet.Numerics.Distributions;

namespace CorrelationStats.MonteCarlo.Tests;

public class GaussianGeneratorTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void MomentsAndHistogramAreGaussian(bool doubles)
    {
        const int Count = 4_000_000, Bins = 160;
        double[] values = Draw(doubles, 11, 0, Count), moments = new double[7], counts = new double[Bins];
        foreach (double value in values)
        {
            double power = 1;
            for (int order = 1; order <= 6; order++)
            {
                moments[order] += (power *= value) / Count;
            }

            counts[Math.Clamp((int)Math.Floor(value * 20) + Bins / 2, 0, Bins - 1)]++;
        }

        double[] exact = [1, 0, 1, 0, 3, 0, 15, 0, 105, 0, 945, 0, 10395];
        for (int order = 1; order <= 6; order++)
        {
            moments[order].Should().BeApproximately(exact[order], 4 * Math.Sqrt((exact[2 * order] - exact[order] * exact[order]) / Count));
        }

        static double Below(int bin) => bin == 0 ? 0 : bin == Bins ? 1 : Normal.CDF(0, 1, (bin - Bins / 2) / 20.0);
        double chiSquare = counts.Select((count, bin) => Math.Pow(count - Count * (Below(bin + 1) - Below(bin)), 2) / (Count * (Below(bin + 1) - Below(bin)))).Sum();
        ChiSquared.CDF(Bins - 1, chiSquare).Should().BeInRange(1e-4, 1 - 1e-4);
    }

    [Theory]
    [InlineData(false, 2500)]
    [InlineData(true, 1000)]
    public void EachTailHasItsShareOutToFiveSigma(bool doubles, int fills)
    {
        var generator = new GaussianGenerator(12);
        (float[] narrow, double[] wide) = (new float[100_000], new double[100_000]);
        List<double> far = [];
        for (int i = 0; i < fills; i++)
        {
            if (doubles)
            {
                generator.Fill(wide);
                Collect(wide, far);
            }
            else
            {
                generator.Fill(narrow);
                Collect(narrow, far);
            }
        }

        foreach (double sigma in new[] { -5, -4.5, -4, -3.5, 3.5, 4, 4.5, 5 })
        {
            double expected = 1e5 * fills * Normal.CDF(0, 1, -Math.Abs(sigma));
            ((double)far.Count(value => value / sigma > 1)).Should().BeApproximately(expected, 4 * Math.Sqrt(expected));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AdjacentSeedsStreamsLanesAndRowsAreUncorrelated(bool doubles)
    {
        const int Count = 250_000;
        double[] first = Draw(doubles, 1, 0, Count + 64);
        double[][] others =
        [
            Draw(doubles, 2, 0, Count), Draw(doubles, 0, 1, Count), Draw(doubles, 1, 1, Count), Draw(!doubles, 1, 0, Count),
            Draw(doubles, 1 + (1L << 32), 0, Count), Draw(doubles, 1, 1L << 32, Count), .. new[] { 1, 2, 8, 15, 16, 32, 48, 64 }.Select(lag => first[lag..]),
        ];

        foreach (double[] other in others)
        {
            ExpectUncorrelated(first, other, Count);
        }
    }

    [Fact]
    public void TheFirstValuesOfAdjacentStreamsAreUncorrelated()
    {
        RandomStream random = RandomStream.Create(VectorWidth.Best);
        double[] firsts = [.. Enumerable.Range(0, 100_001).Select(stream =>
        {
            random.Seek(1, stream, 0, RandomStream.Purpose.Floats);
            random.DrawNormals(1);
            return (double)random.Block.Floats[0];
        })];

        ExpectUncorrelated(firsts, firsts[1..], 100_000);
    }

    [Fact]
    public void SplittingAndInterleavingCallsChangesNothing() => Gen.Int[0, 5000].Array[1, 5].Sample(
        lengths =>
        {
            var generator = new GaussianGenerator(5, 6);
            (float[] floats, double[] doubles) = (new float[lengths.Sum()], new double[lengths.Sum()]);
            int start = 0;
            foreach (int length in lengths)
            {
                generator.Fill(floats.AsSpan(start, length));
                generator.Fill(doubles.AsSpan(start, length));
                start += length;
            }

            return floats.Select(value => (double)value).SequenceEqual(Draw(false, 5, 6, start)) && doubles.SequenceEqual(Draw(true, 5, 6, start));
        },
        seed: "0000000000a1", iter: 30, threads: 1);

    private static void ExpectUncorrelated(double[] a, double[] b, int count)
    {
        double values = 0, squares = 0;
        for (int i = 0; i < count; i++)
        {
            values += a[i] * b[i];
            squares += (a[i] * a[i] - 1) * (b[i] * b[i] - 1) / 2;
        }

        Math.Max(Math.Abs(values), Math.Abs(squares)).Should().BeLessThan(4 * Math.Sqrt(count));
    }

    private static void Collect<T>(T[] values, List<double> far)
        where T : System.Numerics.IFloatingPoint<T>
    {
        T limit = T.CreateChecked(3.5);
        foreach (T value in values)
        {
            if (T.Abs(value) > limit)
            {
                far.Add(double.CreateChecked(value));
            }
        }
    }

    private static double[] Draw(bool doubles, long seed, long stream, int count)
    {
        if (doubles)
        {
            var values = new double[count];
            new GaussianGenerator(seed, stream).Fill(values);
            return values;
        }

        var floats = new float[count];
        new GaussianGenerator(seed, stream).Fill(floats);
        return Array.ConvertAll(floats, value => (double)value);
    }
}
