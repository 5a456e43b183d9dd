using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace CorrelationStats.Tests;

/// <summary>Distributions of sums of products by the plainest methods, which share nothing with the library.</summary>
internal static class ExactSums
{
    /// <summary>The chance of each product, by integrating the chance of y's level over x's.</summary>
    public static Dictionary<double, double> Products(Correlator correlator, double rho)
    {
        double[] x = [-14, .. correlator.X!.Thresholds, 14], y = [double.NegativeInfinity, .. correlator.Y!.Thresholds, double.PositiveInfinity];
        double scale = Math.Sqrt(2 * (1 - rho * rho));
        var products = new Dictionary<double, double>();
        for (int i = 0; i + 1 < x.Length; i++)
        {
            for (int j = 0; j + 1 < y.Length; j++)
            {
                products[correlator.Product(i, j) + 0.0] = products.GetValueOrDefault(correlator.Product(i, j) + 0.0) + Integrate.GaussLegendre(
                    u => Math.Exp(-u * u / 2) * Constants.InvSqrt2Pi * Between((y[j] - rho * u) / scale, (y[j + 1] - rho * u) / scale), x[i], x[i + 1], x[i + 1] - x[i] > 1 ? 128 : 16);
            }
        }

        return products;

        static double Between(double low, double high) =>
            low + high < 0 ? Between(-high, -low) : (SpecialFunctions.Erfc(low) - SpecialFunctions.Erfc(high)) / 2;
    }

    /// <summary>P(sum > s) for whole s, adding one product at a time. Products must be whole after scaling.</summary>
    public static Func<long, double> Convolved(Dictionary<double, double> products, int count, double scale = 1)
    {
        int reach = (int)Math.Round(products.Keys.Max(Math.Abs) * scale);
        double[] masses = [1];
        for (int n = 0; n < count; n++)
        {
            var next = new double[masses.Length + 2 * reach];
            foreach ((double value, double chance) in products)
            {
                int shift = (int)Math.Round(value * scale) + reach;
                for (int i = 0; i < masses.Length; i++)
                {
                    next[i + shift] += chance * masses[i];
                }
            }

            masses = next;
        }

        return sum => masses.Skip((int)(sum + (long)reach * count + 1)).Sum();
    }

    /// <summary>P(X ≥ k) for k from 0 to n + 1, where X is binomial.</summary>
    public static double[] BinomialTails(int n, double p)
    {
        var tails = new double[n + 2];
        for (int k = n; k >= 0; k--)
        {
            tails[k] = tails[k + 1] + Binomial.PMF(p, n, k);
        }

        return tails;
    }

    /// <summary>P(sum > s) for products ±1, ±w and ±w², over every count of each. Terms below 1e-22 are left out.</summary>
    public static double[] Enumerated(Dictionary<double, double> products, double w, int count, double[] sums)
    {
        double[] sizes = [1, w, w * w], chances = [.. sizes.Select(size => products[size] + products[-size])];
        double[][] low = [.. Enumerable.Range(0, count + 1).Select(n => BinomialTails(n, products[1] / chances[0]))];
        double[][] middle = Signs(1), high = Signs(2);
        var tails = new double[sums.Length];
        for (int h = 0; h <= count; h++)
        {
            for (int m = 0; h + m <= count; m++)
            {
                int l = count - h - m;
                double counts = Binomial.PMF(chances[2], count, h) * Binomial.PMF(chances[1] / (chances[0] + chances[1]), count - h, m);
                for (int i = 0; i <= h; i++)
                {
                    for (int j = 0; j <= m && counts * high[h][i] > 1e-22; j++)
                    {
                        double mass = counts * high[h][i] * middle[m][j], rest = (2 * i - h) * w * w + (2 * j - m) * w;
                        for (int s = 0; s < sums.Length && mass > 1e-22; s++)
                        {
                            tails[s] += mass * low[l][Math.Clamp((int)Math.Floor((sums[s] - rest + l + 1e-10) / 2) + 1, 0, l + 1)];
                        }
                    }
                }
            }
        }

        return tails;

        double[][] Signs(int size) =>
            [.. Enumerable.Range(0, count + 1).Select(n => Enumerable.Range(0, n + 1).Select(k => Binomial.PMF(products[sizes[size]] / chances[size], n, k)).ToArray())];
    }
}
