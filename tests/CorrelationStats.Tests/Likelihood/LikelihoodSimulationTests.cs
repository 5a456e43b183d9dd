using Xunit.Abstractions;
using static CorrelationStats.Tests.CountTables;

namespace CorrelationStats.Tests;

public class LikelihoodSimulationTests(ITestOutputHelper output)
{
    private const int Trials = 2000;
    private const int Pairs = 1000;

    [Fact]
    public void AtStrongCorrelationItBeatsTheCorrectedCorrelationByThreePointSix()
    {
        const int Runs = 3 * Trials;
        var random = Generator(7);
        var correction = new VanVleckCorrection(Samples.Paper);
        double corrected = 0, likelihood = 0, measured = 0;
        for (int run = 0; run < Runs; run++)
        {
            long[,] counts = Drawn(random, Samples.PaperCurve, 0.9, 2 * Pairs);
            double meanProduct = counts.Cast<long>().Select((count, n) => count * Samples.Paper.Product(n / 4, n % 4)).Sum() / (2 * Pairs);
            corrected += Math.Pow(correction.Correct(meanProduct) - 0.9, 2);
            likelihood += Math.Pow(MaximumLikelihood.Estimate(counts, Samples.Paper).Rho - 0.9, 2);
            measured += Math.Pow(MaximumLikelihood.Estimate(counts).Rho - 0.9, 2);
        }

        // Each rms error is known to 1/√(2·Runs) of itself, and so their ratio to at most 1/√Runs.
        double ratio = Math.Sqrt(corrected / likelihood), scaled = Math.Sqrt(measured / Runs * 2 * Pairs);
        output.WriteLine($"ratio {ratio:F3}; with measured thresholds {scaled:F4}");
        ratio.ShouldBeNear(0.9794825 / 0.2738791, 3.5 / Math.Sqrt(Runs));
        scaled.ShouldBeNear(0.2991, 3.5 / Math.Sqrt(2 * Runs));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    [InlineData(0.95)]
    public void IntervalsCoverAtTheirStatedRates(double rho)
    {
        var random = Generator(11);
        long[][,] tables = [.. Enumerable.Range(0, Trials).Select(_ => Drawn(random, Samples.PaperCurve, rho, Pairs))];
        Covers("margins", [.. tables.Select(counts => MaximumLikelihood.Estimate(counts))]);
        Covers("known", [.. tables.Select(counts => MaximumLikelihood.Estimate(counts, Samples.Paper))]);
        Covers("unquantized", [.. tables.Select(_ => CountTables.Pairs(random, rho, 200)).Select(pairs => MaximumLikelihood.Estimate(pairs.X, pairs.Y))]);

        void Covers(string form, RealEstimate[] estimates)
        {
            foreach (double confidence in new[] { OneSigma, 0.95 })
            {
                double rate = estimates.Count(estimate => estimate.ConfidenceInterval(confidence).Contains(rho)) / (double)Trials;
                output.WriteLine($"{form}, rho {rho}: {rate:F3} for {confidence:F3}");
                rate.ShouldBeNear(confidence, 0, 3.5 * Math.Sqrt(confidence * (1 - confidence) / Trials), form);
            }
        }
    }
}
