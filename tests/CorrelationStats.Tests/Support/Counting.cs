using MathNet.Numerics.Random;

namespace CorrelationStats.Tests;

/// <summary>Counts of quantized Gaussian samples, drawn one by one with none of the library's integrals.</summary>
internal sealed class Counting(int seed)
{
    private readonly Xoshiro256StarStar _random = new(seed, threadSafe: false);

    public long[] States(CharacteristicCurve curve, double sigma, double offset, int samples)
    {
        var counts = new long[curve.Levels];
        foreach (double value in Draw(samples))
        {
            counts[curve.Level(offset + sigma * value)]++;
        }

        return counts;
    }

    public long[,] Pairs(Correlator correlator, double rho, int samples)
    {
        var counts = new long[correlator.X!.Levels, correlator.Y!.Levels];
        double[] x = Draw(samples), own = Draw(samples);
        for (int i = 0; i < samples; i++)
        {
            counts[correlator.X.Level(x[i]), correlator.Y.Level(rho * x[i] + Math.Sqrt(1 - rho * rho) * own[i])]++;
        }

        return counts;
    }

    /// <summary>Passes if a number of hits is within four binomial standard errors of its expectation.</summary>
    public static void ShouldHaveRate(int hits, int trials, double rate) =>
        ((double)hits / trials).Should().BeApproximately(rate, 4 * Math.Sqrt(rate * (1 - rate) / trials));

    private double[] Draw(int samples)
    {
        var values = new double[samples];
        MathNet.Numerics.Distributions.Normal.Samples(_random, values, 0, 1);
        return values;
    }
}
