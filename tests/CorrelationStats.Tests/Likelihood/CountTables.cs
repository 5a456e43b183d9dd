namespace CorrelationStats.Tests;

/// <summary>Joint counts, and their likelihood by the plain route.</summary>
internal static class CountTables
{
    public const double OneSigma = 0.6826894921370859;

    // A seeded System.Random is a lagged subtractive generator, whose draws are tied to those 55 before.
    public static Random Generator(int seed) => new MathNet.Numerics.Random.MersenneTwister(seed, threadSafe: false);

    /// <summary>The counts that are expected of so many pairs, rounded.</summary>
    public static long[,] Expected(CharacteristicCurve x, CharacteristicCurve y, double rho, double samples)
    {
        double[,] cells = BivariateNormal.CellProbabilities(x.Thresholds.AsSpan(), y.Thresholds.AsSpan(), rho);
        return Build(x.Levels, y.Levels, (i, j) => (long)Math.Round(samples * cells[i, j]));
    }

    /// <summary>Counts of quantized Gaussian pairs from Math.NET's sampler.</summary>
    public static long[,] Drawn(Random random, CharacteristicCurve curve, double rho, int samples)
    {
        var counts = new long[curve.Levels, curve.Levels];
        (double[] x, double[] y) = Pairs(random, rho, samples);
        for (int n = 0; n < samples; n++)
        {
            // Counting the thresholds passed has no branch to mispredict, as a search has.
            int row = 0, column = 0;
            foreach (double threshold in curve.Thresholds)
            {
                row += x[n] >= threshold ? 1 : 0;
                column += y[n] >= threshold ? 1 : 0;
            }

            counts[row, column]++;
        }

        return counts;
    }

    public static (double[] X, double[] Y) Pairs(Random random, double rho, int samples)
    {
        double[] x = new double[samples], y = new double[samples];
        MathNet.Numerics.Distributions.Normal.Samples(random, x, 0, 1);
        MathNet.Numerics.Distributions.Normal.Samples(random, y, 0, Math.Sqrt(1 - rho * rho));
        for (int n = 0; n < samples; n++)
        {
            y[n] += rho * x[n];
        }

        return (x, y);
    }

    public static double LogLikelihood(long[,] counts, CharacteristicCurve x, CharacteristicCurve y, double rho) =>
        counts.Cast<long>()
            .Zip(BivariateNormal.CellProbabilities(x.Thresholds.AsSpan(), y.Thresholds.AsSpan(), rho).Cast<double>())
            .Sum(cell => cell.First == 0 ? 0 : cell.First * Math.Log(cell.Second));

    public static long[,] Build(int rows, int columns, Func<int, int, long> count)
    {
        var counts = new long[rows, columns];
        for (int n = 0; n < counts.Length; n++)
        {
            counts[n / columns, n % columns] = count(n / columns, n % columns);
        }

        return counts;
    }
}
