using MathNet.Numerics;

namespace CorrelationStats.Tests;

public sealed class OperatingRangeTests
{
    [Theory]
    [InlineData(1, 0.47683385)]
    [InlineData(0.602, 0.44949857)]
    public void FourLevelsCrossWhereTheyAreKnownTo(double threshold, double rho) =>
        FourLevel(threshold).SnrCrossing().Should().BeApproximately(rho, 5e-9);

    // There Υ = ½ by the arcsine law, and both SNRs are 1/√3.
    [Fact]
    public void TwoLevelsCrossAtTheRootOfAHalf() =>
        Correlator.Quantized(CharacteristicCurve.TwoLevel).SnrCrossing().Should().BeApproximately(Math.Sqrt(0.5), 1e-14);

    [Fact]
    public void SomeCorrelatorsNeverCross()
    {
        Correlator.Quantized(CharacteristicCurve.ThreeLevel(2)).SnrCrossing().Should().BeNull();
        Correlator.Unquantized.SnrCrossing().Should().BeNull();
    }

    [Theory]
    [InlineData(1, 0.87)]
    [InlineData(1, 0.64)]
    [InlineData(300, 0.87)]
    [InlineData(1e-5, 0.881153)]
    public void TheEfficiencyHasTheChosenFigureAtBothEnds(double threshold, double efficiency)
    {
        Interval range = FourLevel(threshold).InputRange(efficiency)!.Value;

        ClosedForm(threshold / range.Low).Should().BeApproximately(efficiency, 1e-13);
        ClosedForm(threshold / range.High).Should().BeApproximately(efficiency, 1e-13);
        range.Contains(threshold / 0.99569).Should().BeTrue();

        static double ClosedForm(double v) => 2 / Math.PI * Math.Pow(1 + 2 * Math.Exp(-v * v / 2), 2) / (1 + 8 * SpecialFunctions.Erfc(v / Math.Sqrt(2)));
    }

    [Fact]
    public void ARangeMayBeOpenOrEmpty()
    {
        Interval everywhere = new(0, double.PositiveInfinity), threeLevel = Correlator.Quantized(CharacteristicCurve.ThreeLevel(1)).InputRange(0.6)!.Value;

        FourLevel(1).InputRange(0.6).Should().Be(everywhere);
        Correlator.Unquantized.InputRange(0.99).Should().Be(everywhere);
        FourLevel(1).InputRange(0.881155).Should().BeNull();
        threeLevel.Low.Should().BePositive();
        threeLevel.High.Should().Be(double.PositiveInfinity);
    }

    [Fact]
    public void AnotherInputLevelKeepsTheProductTable() =>
        Correlator.ReducedFourLevel(2, 3).ForInput(2).Efficiency.Should().BeApproximately(0.869634756, 5e-10);

    private static Correlator FourLevel(double threshold) => Correlator.Quantized(CharacteristicCurve.FourLevel(threshold, 3));
}
