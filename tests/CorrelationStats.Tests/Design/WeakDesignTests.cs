using Gaussian = MathNet.Numerics.Distributions.Normal;

namespace CorrelationStats.Tests;

public sealed class WeakDesignTests
{
    [Theory]
    [InlineData(3, 1.22401, 0.809826)]
    [InlineData(4, 0.99569, 0.881154)]
    [InlineData(8, 0.58602, 0.962560)]
    [InlineData(9, 0.53382, 0.969304)]
    [InlineData(15, 0.35341, 0.987111)]
    [InlineData(16, 0.33520, 0.988457)]
    [InlineData(32, 0.18814, 0.996505)]
    [InlineData(256, 0.03076, 0.999912)]
    public void UniformStepsAreTheKnownOnes(int levels, double step, double efficiency)
    {
        var design = QuantizerDesign.Uniform(levels);

        design.Step.Should().BeApproximately(step, 5e-6);
        design.Merit.Should().BeApproximately(efficiency, 5e-7);
        design.Curve.Should().Be(CharacteristicCurve.Uniform(levels, design.Step!.Value));
    }

    [Theory]
    [InlineData(2, 2 / Math.PI)]
    [InlineData(4, 0.882518152)]
    [InlineData(8, 0.965452239)]
    [InlineData(16, 0.990498992)]
    public void FreeDesignsHaveTheLloydMaxEfficiency(int levels, double efficiency) =>
        QuantizerDesign.Free(levels).Merit.Should().BeApproximately(efficiency, 5e-10);

    [Fact]
    public void TheBestFourLevelsHaveTheKnownThresholdAndWeight()
    {
        CharacteristicCurve curve = QuantizerDesign.Free(4).Curve;

        curve.Thresholds[2].Should().BeApproximately(0.98159882, 5e-9);
        curve.Weights[3].Should().BeApproximately(3.33587502, 5e-9);
        curve.Should().Be(CharacteristicCurve.FourLevel(curve.Thresholds[2], curve.Weights[3]));
        QuantizerDesign.FixedWeights(curve.Weights.AsSpan()).Curve.Thresholds[2].Should().BeApproximately(0.98159882, 5e-9);
    }

    [Fact]
    public void TheReducedCorrelatorHasItsOwnBestThreshold()
    {
        var design = QuantizerDesign.ReducedFourLevel(3);

        design.Curve.Thresholds[2].Should().BeApproximately(0.90637, 5e-6);
        design.Merit.Should().BeApproximately(0.872446490, 5e-10);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(37)]
    [InlineData(255)]
    [InlineData(256)]
    public void EachThresholdLiesMidwayBetweenTheCentroidsBesideIt(int levels)
    {
        var design = QuantizerDesign.Free(levels);
        double[] edges = [double.NegativeInfinity, .. design.Curve.Thresholds];

        // The negative half, where the distribution function keeps its digits.
        for (int i = 1; i <= (levels - 1) / 2; i++)
        {
            edges[i].Should().BeApproximately((Centroid(i - 1) + Centroid(i)) / 2, 1e-12);
            design.Curve.Weights[i].ShouldBeNear(Centroid(i) / -Centroid(levels / 2 - 1), 1e-10, 1e-10);
        }

        design.IsDegenerate.Should().BeFalse();

        double Centroid(int i) =>
            (Gaussian.PDF(0, 1, edges[i]) - Gaussian.PDF(0, 1, edges[i + 1])) / (Gaussian.CDF(0, 1, edges[i + 1]) - Gaussian.CDF(0, 1, edges[i]));
    }

    [Fact]
    public void OfTwoPeaksTheHigherIsTaken()
    {
        // Weights 1 and 3 serve four levels better than 3 and 1000 do, at the price of the top level.
        var design = QuantizerDesign.FixedWeights([-1000, -3, -1, 1, 3, 1000]);

        design.Curve.Thresholds[3].Should().BeApproximately(0.99569, 5e-6);
        (design.LevelsUsed, design.IsDegenerate, design.HasFiniteOptimum).Should().Be((4, true, false));
    }

    [Fact]
    public void TwoUniformLevelsHaveNoStep() => QuantizerDesign.Uniform(2).Step.Should().BeNull();
}
