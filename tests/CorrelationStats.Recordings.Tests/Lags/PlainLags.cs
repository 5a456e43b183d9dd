using System.Numerics;

namespace CorrelationStats.Recordings.Tests;

/// <summary>Lags by their definition, one product at a time. Null is a missing sample.</summary>
internal static class PlainLags
{
    /// <summary>Checks the counts and the sums. Of many lags it takes both ends, and others at random.</summary>
    public static void AssertMatch(MeanLags lags, Complex?[] x, Complex?[]? y, int reach, bool isComplex)
    {
        var random = new Random(reach);
        int[] chosen = [.. new[] { 0, 1, reach - 2, reach - 1 }.Concat(Enumerable.Range(0, 6).Select(_ => random.Next(reach))).Distinct()];
        Assert.Equal(reach, lags.X.Length);
        Assert.Equal(y is null ? 0 : reach, lags.Y.Length);
        Assert.Equal(y is null ? 0 : 2 * reach - 1, lags.Cross.Length);
        Assert.Equal(Sum(x, y ?? x, 0).Count, lags.Samples);
        double powerX = Sum(x, x, 0).Sum.Real, powerY = y is null ? 0 : Sum(y, y, 0).Sum.Real;
        foreach (int lag in chosen)
        {
            Check(x, x, lag, lags.X[lag], lags.CountsX[lag], powerX);
            if (y is not null)
            {
                Check(y, y, lag, lags.Y[lag], lags.CountsY[lag], powerY);
                foreach (int signed in new[] { lag, -lag })
                {
                    Check(x, y, signed, lags.Cross[reach - 1 + signed], lags.CountsCross[reach - 1 + signed], Math.Sqrt(powerX * powerY));
                }
            }
        }

        void Check(Complex?[] a, Complex?[] b, int lag, Complex mean, long count, double power)
        {
            (Complex sum, long expectedCount) = Sum(a, b, lag);
            Assert.Equal(expectedCount, count);
            Assert.Equal(count == 0, Complex.IsNaN(mean));
            Assert.True(isComplex || mean.Imaginary == 0);
            double error = (mean * count * (isComplex ? 2 : 1) - sum).Magnitude;
            Assert.True(count == 0 || error <= 1e-6 * power, $"lag {lag} is off by {error / power}");
        }
    }

    private static (Complex Sum, long Count) Sum(Complex?[] a, Complex?[] b, int lag)
    {
        double real = 0, imaginary = 0;
        long count = 0;
        for (int t = Math.Max(-lag, 0); t < Math.Min(a.Length - lag, a.Length); t++)
        {
            if (a[t + lag] is { } late && b[t] is { } early)
            {
                real += late.Real * early.Real + late.Imaginary * early.Imaginary;
                imaginary += late.Imaginary * early.Real - late.Real * early.Imaginary;
                count++;
            }
        }

        return (new(real, imaginary), count);
    }
}
