using CsCheck;
using static CorrelationStats.Tests.Samples;

namespace CorrelationStats.Tests;

public class CorrelatorPropertyTests
{
    [Fact]
    public void TwoLevelsFollowTheArcsineLaw() => Rho.ForAll(rho =>
    {
        var correlator = Correlator.Quantized(CharacteristicCurve.TwoLevel);
        correlator.MeanProduct(rho).ShouldBeNear(2 / Math.PI * Math.Asin(rho), 4e-15);
        correlator.Slope(rho).ShouldBeNear(2 / Math.PI / Math.Sqrt((1 - rho) * (1 + rho)), 4e-15);
    });

    [Fact]
    public void SwappingTheInputsChangesNothing() => Gen.Select(AnyCurve, AnyCurve, Rho).ForAll(c =>
    {
        (var x, var y, double rho) = c;
        ShouldAgree(Correlator.Quantized(x, y).Statistics(rho, 1), Correlator.Quantized(y, x).Statistics(rho, 1));
    });

    [Fact]
    public void ATableOfProductsAgreesWithItsCurves() => Gen.Select(AnyCurve, AnyCurve, Rho).ForAll(c =>
    {
        var correlator = Correlator.Quantized(c.Item1, c.Item2);
        ShouldAgree(correlator.Statistics(c.Item3, 1), correlator.AsTable().Statistics(c.Item3, 1));
    });

    [Fact]
    public void AntisymmetricCurvesGiveAnOddMeanAndEvenNoise() => Gen.Select(OddCurve, OddCurve, Rho).ForAll(c =>
    {
        var correlator = Correlator.Quantized(c.Item1, c.Item2);
        CorrelationStatistics plus = correlator.Statistics(c.Item3, 1), minus = correlator.Statistics(-c.Item3, 1);
        minus.Mean.Real.ShouldBeNear(-plus.Mean.Real, 1e-14);
        minus.RealVariance.ShouldBeNear(plus.RealVariance, 1e-11);
        minus.Snr.ShouldBeNear(plus.Snr, 1e-11);
    });

    [Fact]
    public void ScalingTheWeightsScalesTheMeanAndKeepsTheSnr() => Gen.Select(MonotoneCurve, Rho, Between(-25, 25)).ForAll(c =>
    {
        (var curve, double rho, double scale) = (c.Item1, c.Item2, Math.Pow(10, c.Item3));
        var scaled = new CharacteristicCurve(curve.Thresholds.AsSpan(), [.. curve.Weights.Select(w => w * scale)]);
        CorrelationStatistics plain = Correlator.Quantized(curve).Statistics(rho, 1), big = Correlator.Quantized(scaled, curve).Statistics(rho, 1);
        big.Signal.Real.ShouldBeNear(scale * plain.Signal.Real, 1e-11);
        big.Snr.ShouldBeNear(plain.Snr, 1e-10);
    });

    [Fact]
    public void MonotoneCurvesGiveAMeanThatRisesWithRho() => Gen.Select(MonotoneCurve, MonotoneCurve, Rho, Rho).ForAll(c =>
    {
        var correlator = Correlator.Quantized(c.Item1, c.Item2);
        correlator.MeanProduct(Math.Max(c.Item3, c.Item4)).Should().BeGreaterThan(correlator.MeanProduct(Math.Min(c.Item3, c.Item4)) - 1e-14);
        correlator.Slope(c.Item3).Should().BeGreaterThanOrEqualTo(0);
    });

    [Fact]
    public void PhaseNoiseFallsAsRhoRises() => Gen.Select(OddCurve, Between(0, 0.99)).ForAll(c =>
    {
        var correlator = Correlator.Quantized(c.Item1);
        correlator.Statistics(c.Item2 + 0.01, 1).ImaginaryVariance.Should().BeLessThan(correlator.Statistics(c.Item2, 1).ImaginaryVariance);
    });

    [Fact]
    public void TheSeriesAgreesWithTheIntegralOverRectangles() => Gen.Select(AnyCurve, AnyCurve, Between(-0.99, 0.99)).ForAll(
        c =>
        {
            (var x, var y, double rho) = c;
            double[,] cells = BivariateNormal.CellProbabilities(x.Thresholds.AsSpan(), y.Thresholds.AsSpan(), rho);
            double integral = x.Weights.SelectMany((a, i) => y.Weights.Select((b, j) => a * b * cells[i, j])).Sum();
            var correlator = Correlator.Quantized(x, y);
            correlator.Series(4000).MeanProduct(rho).ShouldBeNear(integral, 0, 2e-14);
            correlator.MeanProduct(rho).ShouldBeNear(integral, 0, 2e-14);
        },
        count: 60);

    private static void ShouldAgree(CorrelationStatistics a, CorrelationStatistics b)
    {
        a.Mean.Real.ShouldBeNear(b.Mean.Real, 1e-13, 1e-14);
        a.RealVariance.ShouldBeNear(b.RealVariance, 1e-10);
        a.ImaginaryVariance.ShouldBeNear(b.ImaginaryVariance, 1e-10);
    }
}
