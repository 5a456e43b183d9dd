using Gaussian = MathNet.Numerics.Distributions.Normal;

namespace CorrelationStats.Recordings.Tests;

/// <summary>Holds the fit of a stream against the likelihood itself, written out with Math.NET's normal.</summary>
public sealed class InputFitTests
{
    private const int Samples = 500;

    [Theory]
    [InlineData(2, 100)]
    [InlineData(4, 100)]
    [InlineData(8, 12)]
    public void TheFitIsThePeakOfTheLikelihoodAndItsErrorsAreTheCurvature(int bits, int trials)
    {
        var codes = new CodeBook(bits, false, false, null);
        var random = new Random(bits);
        int fitted = 0;
        for (int trial = 0; trial < trials; trial++)
        {
            long[] counts = Draw(codes, random, hasBursts: trial % 2 == 0);
            var report = new StreamReport(default, codes, false, counts);
            ShouldHaveBinomialThresholdErrors(report);
            if (report is not { Sigma: { } sigma, OffsetOverSigma: { } offset })
            {
                continue;
            }

            // The variables are ln σ and offset/σ. The differences are central, and extrapolated to a step of zero.
            fitted++;
            double a = Extrapolated(h => (L(h, 0) - L(-h, 0)) / (2 * h));
            double b = Extrapolated(h => (L(0, h) - L(0, -h)) / (2 * h));
            double aa = Extrapolated(h => (2 * L(0, 0) - L(h, 0) - L(-h, 0)) / (h * h));
            double bb = Extrapolated(h => (2 * L(0, 0) - L(0, h) - L(0, -h)) / (h * h));
            double ab = Extrapolated(h => (L(h, -h) + L(-h, h) - L(h, h) - L(-h, -h)) / (4 * h * h));
            double determinant = aa * bb - ab * ab;
            ((bb * a - ab * b) / determinant).Should().BeApproximately(0, 1e-8, "that is the step to the peak");
            ((aa * b - ab * a) / determinant).Should().BeApproximately(0, 1e-8, "that is the step to the peak");
            (report.SigmaError / sigma / Math.Sqrt(bb / determinant)).Should().BeApproximately(1, 1e-5);
            (report.OffsetOverSigmaError / Math.Sqrt(aa / determinant)).Should().BeApproximately(1, 1e-5);

            double L(double byLogSigma, double byOffset) =>
                LogLikelihood(counts, codes.Weights, sigma * Math.Exp(byLogSigma), offset + byOffset);
        }

        fitted.Should().BeGreaterThan(trials / 2, "most counts should determine σ");
    }

    private static long[] Draw(CodeBook codes, Random random, bool hasBursts)
    {
        double sigma = codes.Ideal.Sigma * Math.Pow(2, 3 * random.NextDouble() - 2);
        double offset = sigma * (random.NextDouble() - 0.5);
        long[] counts = new long[codes.Weights.Length];
        for (int i = 0; i < Samples; i++)
        {
            double value = Gaussian.Sample(random, offset, hasBursts && i % 10 == 0 ? 3 * sigma : sigma);
            counts[codes.Ideal.Nominal.Level(value)]++;
        }

        return counts;
    }

    private static void ShouldHaveBinomialThresholdErrors(StreamReport report)
    {
        var expected = new double[report.ThresholdErrors.Length];
        long below = 0;
        for (int i = 0; i < expected.Length; i++)
        {
            below += report.LevelCounts[i];
            double share = (double)below / Samples;
            expected[i] = below is 0 or Samples
                ? double.PositiveInfinity
                : Math.Sqrt(share * (1 - share) / Samples) / Gaussian.PDF(0, 1, Gaussian.InvCDF(0, 1, share));
        }

        report.ThresholdErrors.Should().Equal(expected, (x, y) => x == y || Math.Abs(x / y - 1) < 1e-12);
    }

    private static double Extrapolated(Func<double, double> difference) => (4 * difference(1e-3) - difference(2e-3)) / 3;

    private static double LogLikelihood(long[] counts, double[] weights, double sigma, double offsetOverSigma)
    {
        // A deep sampler whose lowest level is empty has one level fewer.
        int lowest = counts.Length > 4 && counts[0] == 0 ? 1 : 0;
        double sum = 0;
        for (int level = lowest; level < counts.Length; level++)
        {
            double low = level == lowest ? double.NegativeInfinity : Threshold(level - 1);
            double high = level == counts.Length - 1 ? double.PositiveInfinity : Threshold(level);
            double share = low > 0 ? Below(-low) - Below(-high) : Below(high) - Below(low);
            sum += counts[level] > 0 ? counts[level] * Math.Log(share) : 0;
        }

        return sum;

        double Threshold(int i) => (weights[i] + weights[i + 1]) / 2 / sigma - offsetOverSigma;
        static double Below(double x) => Gaussian.CDF(0, 1, x);
    }
}
