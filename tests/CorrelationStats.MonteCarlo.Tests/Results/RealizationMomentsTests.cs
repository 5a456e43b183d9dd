using System.Numerics;
using CsCheck;

namespace CorrelationStats.MonteCarlo.Tests;

public class RealizationMomentsTests
{
    [Fact]
    public void MergedPiecesGiveTheMomentsOfTheWhole() =>
        Gen.Select(Gen.Int, Gen.Int[1, 60], Gen.Int[-60, 60].Select(power => Math.Pow(10, power)), Gen.Bool.Select(far => far ? 1e6 : 0)).Sample(
            (seed, piece, scale, offset) =>
            {
                var random = new Random(seed);
                Complex[] values = [.. Enumerable.Range(0, 100).Select(_ => scale * new Complex(offset - Math.Log(random.NextDouble()), random.NextDouble()))];
                RealizationMoments merged = default;
                foreach (Complex[] chunk in values.Chunk(piece))
                {
                    merged.Merge(RealizationMoments.Of(chunk));
                }

                Complex[] moved = [.. values.Select(value => value - values[0])];
                Complex mean = moved.Aggregate(Complex.Add) / 100;
                (merged.Mean - values[0] - mean).Magnitude.Should().BeLessThan(1e-14 * merged.Mean.Magnitude);
                foreach ((int p, int q) in new[] { (2, 0), (3, 0), (8, 0), (0, 2), (0, 7), (1, 1), (1, 2), (2, 1), (2, 2), (3, 1), (1, 3) })
                {
                    double[] terms = [.. moved.Select(v => Math.Pow((v - mean).Real / merged.RealUnit, p) * Math.Pow((v - mean).Imaginary / merged.ImaginaryUnit, q))];
                    merged[p, q].Should().BeApproximately(terms.Average(), 1e-13 * terms.Average(Math.Abs));
                }
            },
            seed: "0000000000a1", iter: 100, threads: 1);
}
