using CsCheck;

namespace CorrelationStats.Tests;

public class InformationTests
{
    [Theory]
    [InlineData(0.1, 1.1205919, 0.9851)]
    [InlineData(0.5, 0.8346269, 0.6708)]
    [InlineData(0.9, 0.2738791, 0.1412)]
    [InlineData(-0.9, 0.2738791, 0.1412)]
    public void TheBoundMatchesTheReferenceTable(double rho, double fourLevels, double unquantized)
    {
        (100 * Samples.Paper.CramerRaoBound(rho, 5000)).ShouldBeNear(fourLevels, 0, 5e-8);
        (100 * Samples.Paper.RealSampleCramerRaoBound(rho, 10_000)).ShouldBeNear(fourLevels, 0, 5e-8);
        (100 * Correlator.Unquantized.CramerRaoBound(rho, 5000)).ShouldBeNear(unquantized, 0, 5e-5);
    }

    [Fact]
    public void TwoLevelsFollowTheArcsineLaw() => Samples.Rho.ForAll(rho =>
    {
        double angle = Math.Acos(Math.Abs(rho));
        Correlator.Quantized(CharacteristicCurve.TwoLevel).FisherInformation(rho).ShouldBeNear(1 / ((1 - rho) * (1 + rho) * angle * (Math.PI - angle)), 1e-13);
    });

    [Fact]
    public void InformationLiesBetweenThatOfTheProductAndThatOfTheInputs() => Gen.Select(Samples.AnyCurve, Samples.AnyCurve, Samples.Between(-0.99, 0.99)).ForAll(sample =>
    {
        (var correlator, double rho) = (Correlator.Quantized(sample.Item1, sample.Item2), sample.Item3);
        double product = Math.Pow(correlator.Slope(rho), 2) / correlator.RealSampleStatistics(rho, 1).Variance;
        correlator.FisherInformation(rho).Should().BeInRange(product * (1 - 1e-9), Correlator.Unquantized.FisherInformation(rho));
    });

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.999)]
    public void OneCornerGivesItsClosedFormHoweverSmall(double rho)
    {
        double expected = BivariateNormal.CellProbabilities([-0.5], [0.4], rho).Cast<double>().Sum(p => BivariateNormal.Density(-0.5, 0.4, rho) / p);
        Correlator.Quantized(new([-0.5], [0, 1]), new([0.4], [0, 1])).FisherInformation(rho).ShouldBeNear(expected * BivariateNormal.Density(-0.5, 0.4, rho), 1e-12);
    }

    [Fact]
    public void EightBitsLoseLittle() =>
        (Correlator.Quantized(CharacteristicCurve.Uniform(256, 0.04)).FisherInformation(0.5) / Correlator.Unquantized.FisherInformation(0.5)).Should().BeInRange(0.999, 1);

    [Fact]
    public void AtTheLimitsOnlyThresholdsThatMeetInform()
    {
        var offset = Correlator.Quantized(new([0.3], [0, 1]));
        offset.CramerRaoBound(1, 10).Should().Be(0);
        offset.CramerRaoBound(-1, 10).Should().Be(double.PositiveInfinity);
        Correlator.Unquantized.CramerRaoBound(-1, 10).Should().Be(0);
    }

    [Fact]
    public void LevelsThatAreNeverReachedAddNothing()
    {
        var padded = new CharacteristicCurve([double.NegativeInfinity, -1e300, -40, -1, 0, 0, 1], [0, 1, 2, 3, 4, 5, 6, 7]);
        Correlator.Quantized(padded).FisherInformation(0.5).ShouldBeNear(Samples.Paper.FisherInformation(0.5), 1e-14);
        Correlator.Quantized(padded, new([], [1])).FisherInformation(0.5).Should().Be(0);
    }

    [Fact]
    public void BadArgumentsAreNamed()
    {
        FluentActions.Invoking(() => Samples.Paper.FisherInformation(1.5)).Should().Throw<ArgumentException>().WithParameterName("rho");
        FluentActions.Invoking(() => Samples.Paper.CramerRaoBound(0.5, 0)).Should().Throw<ArgumentException>().WithParameterName("samples");
    }
}
