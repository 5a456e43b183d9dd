namespace CorrelationStats.Tests;

public class DistanceTableTests
{
    [Theory]
    [InlineData(20, 20, 0)]
    [InlineData(15, 47.3, 0.3)]
    public void ManyLevelsComeBackNearBothLimits(double sigmaX, double sigmaY, double offset)
    {
        var curve = CharacteristicCurve.Preset("meerkat");
        var correlator = Correlator.Quantized(curve.ForInput(sigmaX, offset), curve.ForInput(sigmaY, offset));
        var correction = new VanVleckCorrection(correlator);
        for (double distance = 0.02; distance > 1e-7; distance *= 0.6)
        {
            (double above, double below) = (correlator.MeanProduct(1 - distance), correlator.MeanProduct(distance - 1));
            correction.Correct(above).Should().BeApproximately(1 - distance, 1e-12);
            correction.Correct(below).Should().BeApproximately(distance - 1, 1e-12);
            correction.Correct(new System.Numerics.Complex(correlator.MeanProduct(0), (above - below) / 2)).Imaginary.Should().BeApproximately(1 - distance, 1e-12);
        }
    }
}
