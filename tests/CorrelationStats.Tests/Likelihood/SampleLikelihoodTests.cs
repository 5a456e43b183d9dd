using System.Numerics;
using CsCheck;

namespace CorrelationStats.Tests;

public class SampleLikelihoodTests
{
    private static readonly double[] s_x = [0.400, -0.800, 1.600], s_y = [0.401, -0.799, 1.600];

    [Fact]
    public void ThePapersThreeSamplesPeakJustShortOfOne()
    {
        RealEstimate estimate = MaximumLikelihood.Estimate(s_x, s_y);
        estimate.Rho.ShouldBeNear(0.99999967, 0, 5e-9);
        estimate.IsSaturated.Should().BeFalse();
        estimate.Error.ShouldBeNear(Correlator.Unquantized.RealSampleCramerRaoBound(estimate.Rho, 3), 1e-8);
    }

    [Fact]
    public void NoOtherRhoIsMoreLikelyAndTheIntervalHoldsEveryLikelyOne() =>
        Gen.Select(Samples.Between(-1, 1).Array[3], Samples.Between(-1, 1).Array[3], Samples.Between(0.1, 3)).ForAll(sample =>
        {
            double[] x = [.. sample.Item1.Select(value => value * sample.Item3)], y = [.. sample.Item2.Select(value => value * sample.Item3)];
            RealEstimate estimate = MaximumLikelihood.Estimate(x, y);
            Interval interval = estimate.ConfidenceInterval(0.95);
            double best = Height(estimate.Rho);
            double[] grid = [.. Enumerable.Range(-100, 201).Select(n => Math.Tanh(n / 20.0))];
            grid.Max(Height).Should().BeLessThan(best + 1e-12);
            grid.Where(rho => best - Height(rho) < 1.92 && !interval.Contains(rho)).Should().BeEmpty();
            (best - Height(interval.Low)).ShouldBeNear(1.9207294, 1e-6);
            (best - Height(interval.High)).ShouldBeNear(1.9207294, 1e-6);

            double Height(double rho) => x.Zip(y).Sum(pair => Math.Log(BivariateNormal.Density(pair.First, pair.Second, rho)));
        });

    // With no cross term the stationary points are 0 and ±√(1 − ⟨x² + y²⟩).
    [Fact]
    public void OfTwoEqualPeaksThePositiveOneIsTaken()
    {
        MaximumLikelihood.Estimate([0.6, 0.0], [0.0, 0.6]).Rho.ShouldBeNear(0.8, 1e-15);
        MaximumLikelihood.Estimate([2.0, 0.0], [0.0, 2.0]).Rho.Should().Be(0);
    }

    [Fact]
    public void OppositeInputsSaturate()
    {
        RealEstimate estimate = MaximumLikelihood.Estimate([0.5, -1.0], [-0.5, 1.0]);
        (estimate.Rho, estimate.IsSaturated, estimate.ConfidenceInterval(0.95).Low).Should().Be((-1, true, -1));
        estimate.Error.Should().BeInRange(0, 1e-16);
    }

    [Fact]
    public void AComplexSampleIsTwoRealOnesAndSigmaSetsTheScale()
    {
        RealEstimate real = MaximumLikelihood.Estimate([0.3, -1.2, 0.8, 0.1], [0.5, -0.7, 1.4, -0.6]);
        Complex[] x = [new(0.6, -2.4), new(1.6, 0.2)], y = [new(2, -2.8), new(5.6, -2.4)];
        RealEstimate complex = MaximumLikelihood.Estimate(x, y, sigmaX: 2, sigmaY: 4);
        (complex.Rho, complex.Error).Should().Be((real.Rho, real.Error));
    }

    [Theory]
    [InlineData(new double[0], 1, "y is empty*")]
    [InlineData(new[] { 1.0, 2 }, 1, "y has 2 samples*3*")]
    [InlineData(new[] { 0.0, 0, 0 }, 1, "y is stuck at 0*")]
    [InlineData(new[] { 1, double.NaN, 1 }, 1, "y is NaN at sample 1*")]
    [InlineData(new[] { 1.0, 2, 3 }, 0, "sigmaY is 0*")]
    public void UnusableSamplesAreRefusedWithTheReason(double[] y, double sigmaY, string message) =>
        FluentActions.Invoking(() => MaximumLikelihood.Estimate(s_x, y, 1, sigmaY)).Should().Throw<ArgumentException>().WithMessage(message);
}
