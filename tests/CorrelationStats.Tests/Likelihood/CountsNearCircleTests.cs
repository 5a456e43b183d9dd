using CorrelationStats.Testing;

namespace CorrelationStats.Tests;

public class CountsNearCircleTests
{
    [Theory]
    [InlineData(2, 100, 0.99, 300)]
    [InlineData(4, 100, 0.999, 300)]
    [InlineData(4, 1000, -0.999, 200)]
    [InlineData(15, 100, 0.99, 60)]
    [InlineData(15, 100, -0.999, 60)]
    public void ErrorsAndIntervalsCoverWithoutPadding(int levels, int samples, double rho, int quickTrials)
    {
        int trials = LongStudy.Choose(quickTrials, 2000);
        var curve = CharacteristicCurve.Uniform(levels, levels == 15 ? 0.34 : 1);
        var correlator = Correlator.Quantized(curve);
        Random random = CountTables.Generator(levels + samples);
        long[][,] tables = [.. Enumerable.Range(0, trials).Select(_ => CountTables.Drawn(random, curve, rho, samples))];
        double least = 0.9 - 2 * Math.Sqrt(0.9 * 0.1 / trials);

        Check(counts => VanVleckCorrection.EstimateFromCounts(correlator, counts));
        Check(MaximumLikelihood.Estimate);
        Check(counts => MaximumLikelihood.Estimate(counts, correlator));

        void Check(Func<long[,], RealEstimate> estimator)
        {
            RealEstimate[] estimates = Array.ConvertAll(tables, counts => estimator(counts));
            estimates.Average(e => e.ConfidenceInterval(0.95).Contains(rho) ? 1 : 0).Should().BeGreaterThan(least);
            estimates.Average(e => Math.Abs(e.Rho - rho) <= 1.96 * e.Error ? 1 : 0).Should().BeGreaterThan(least);
            estimates.Should().OnlyContain(e => e.Error > 0 && e.Error <= 1);
            estimates.Zip(estimates.Skip(1), Significance.OfChange)
                .Average(change => change.Deviations > 3 ? 1 : 0).Should().BeLessThanOrEqualTo(0.02);

            double scatter = Math.Sqrt(estimates.Average(e => (e.Rho - rho) * (e.Rho - rho)));
            estimates.Select(e => e.Error).Order().ElementAt(trials / 2).Should().BeLessThan(3 * scatter);
        }
    }

    [Fact]
    public void TheErrorOfSignsIsTheFirstOrderOneBelowATenthOfTheDistanceAndDoesNotJump()
    {
        // With balanced signs of which the share p disagree, ρ = cos πp, and p is a binomial proportion.
        const int Samples = 20_000;
        double previous = 1;
        for (int each = 300; each >= 20; each--)
        {
            RealEstimate estimate = MaximumLikelihood.Estimate(
                new long[,] { { Samples / 2 - each, each }, { each, Samples / 2 - each } });
            double p = 2.0 * each / Samples;
            double firstOrder = Math.PI * Math.Sin(Math.PI * p) * Math.Sqrt(p * (1 - p) / Samples);
            double ratio = estimate.Error / firstOrder;
            bool isClear = firstOrder < 0.1 * (1 - Math.Cos(Math.PI * p));
            ratio.Should().BeApproximately(isClear ? 1 : previous, isClear ? 1e-6 : 0.01);
            previous = ratio;
        }

        previous.Should().BeGreaterThan(1.1);
    }
}
