using Gaussian = MathNet.Numerics.Distributions.Normal;

namespace CorrelationStats.Recordings.Tests;

public sealed class HistogramTests
{
    [Theory]
    [InlineData(2, 100)]
    [InlineData(4, 100)]
    [InlineData(8, 12)]
    public void TheQuickFitAndTheBoundsAgreeWithTheFullCalibration(int bits, int trials)
    {
        var codes = new CodeBook(bits, false, false, null);
        var random = new Random(bits);
        int quick = 0;
        for (int trial = 0; trial < trials; trial++)
        {
            double sigma = codes.Ideal.Sigma * Math.Pow(2, 3 * random.NextDouble() - 2), offset = sigma * (random.NextDouble() - 0.5);
            long[] counts = new long[1 << bits];
            for (int i = 0; i < 500; i++)
            {
                counts[codes.Ideal.Nominal.Level(Gaussian.Sample(random, offset, trial % 2 == 0 && i % 10 == 0 ? 3 * sigma : sigma))]++;
            }

            var histogram = new Histogram(codes, counts);
            (InputEstimate input, SamplerCalibration full) = (histogram.Input, histogram.Calibration);
            quick += input == InputEstimate.Of(full) ? 0 : 1;
            input.Sigma.Should().BeApproximately(full.Sigma, 1e-8 * sigma);
            input.Offset.Should().BeApproximately(full.OffsetOverSigma, 1e-8);
            input.SigmaError.Should().BeApproximately(full.SigmaError, 1e-5 * (full.SigmaError ?? 0));
            input.OffsetError.Should().BeApproximately(full.OffsetOverSigmaError, 1e-5 * (full.OffsetOverSigmaError ?? 0));
            histogram.ErrorsOf(full.Curve.Thresholds.AsSpan()).Should().Equal(full.ThresholdErrors, (a, b) => a == b || Math.Abs(a / b - 1) < 1e-12);
            if (full.Fit is { } fit)
            {
                (double misplaced, double excess) = histogram.MisfitBounds(histogram.Shares(input.Sigma!.Value, input.Offset!.Value));
                misplaced.Should().BeGreaterThan(fit.MisplacedFraction - 1e-8);
                excess.Should().BeGreaterThan(fit.ChiSquared * (1 - 1e-6) - fit.DegreesOfFreedom);
            }
        }

        quick.Should().BeGreaterThan(trials / 2, "most counts should take the quick fit");
    }
}
