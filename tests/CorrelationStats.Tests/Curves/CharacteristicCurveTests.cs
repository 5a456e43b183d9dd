namespace CorrelationStats.Tests;

public class CharacteristicCurveTests
{
    [Theory]
    [InlineData(1.0, 3.5384840629, 1.7657674589, 7.4100156552, 4.4994178158, 26.1015785579)]
    [InlineData(0.602, 5.3773930992, 2.1291817910, 8.5831568294, 4.7408310234, 26.9112520872)]
    public void FourLevelMomentsMatchTheAnchors(double threshold, double a, double b, double c, double d, double e)
    {
        CurveMoments m = CharacteristicCurve.FourLevel(threshold, 3).Moments;
        new[] { m.A, m.B, m.C, m.D, m.E, m.Mean }.Should().Equal([a, b, c, d, e, 0], (x, y) => Math.Abs(x - y) < 6e-11);
        m.B.ShouldBeNear(Math.Sqrt(2 / Math.PI) * (2 * Math.Exp(-threshold * threshold / 2) + 1), 1e-15);
    }

    [Fact]
    public void UniformCurvesAreCentred()
    {
        CharacteristicCurve.Uniform(4, 0.5)
            .Should().Be(new CharacteristicCurve([-0.5, 0, 0.5], [-1.5, -0.5, 0.5, 1.5]));
        CharacteristicCurve.Uniform(3, 2)
            .Should().Be(CharacteristicCurve.ThreeLevel(1)).And.NotBe(CharacteristicCurve.ThreeLevel(2));
    }

    [Theory]
    [InlineData("vlba", 4, 0.9816, 3.3359)]
    [InlineData("Paper", 4, 1, 3)]
    [InlineData("mwa", 15, 6.5, 7)]
    [InlineData("CHIME", 15, 6.5, 7)]
    [InlineData("meerkat", 255, 126.5, 127)]
    [InlineData("gbt3", 3, 0.612003, 1)]
    [InlineData("gbt9", 9, 7 * 0.266911, 4)]
    public void PresetsFollowTheirInstruments(string name, int levels, double lastThreshold, double lastWeight)
    {
        var curve = CharacteristicCurve.Preset(name);
        (curve.Levels, curve.Thresholds[^1], curve.Weights[^1]).Should().Be((levels, lastThreshold, lastWeight));
        CharacteristicCurve.PresetNames.Should().Contain(name.ToLowerInvariant());
    }

    [Fact]
    public void ForInputShiftsAndThenScales() =>
        Samples.PaperCurve.ForInput(2, 0.5).Thresholds.Should().Equal(-0.75, -0.25, 0.25);

    [Fact]
    public void QuantizingWorksInPlaceAndPassesNaNOn()
    {
        double[] values = [double.NegativeInfinity, -1, -0.5, 0, double.NaN, 1, double.PositiveInfinity];
        Samples.PaperCurve.Quantize(values, values);
        values.Should().Equal(-3, -1, -1, 1, double.NaN, 3, 3);
    }

    [Fact]
    public void ACurveKeepsItsOwnCopy()
    {
        double[] weights = [-1, 1];
        var curve = new CharacteristicCurve([0.0], weights);
        weights[0] = 5;
        curve.Should().Be(CharacteristicCurve.TwoLevel);
    }

    [Fact]
    public void BadCurvesAreRefusedWithTheCause()
    {
        Refused(() => new CharacteristicCurve([1.0, 0.0], [1.0, 2, 3]), "thresholds[1] is 0, below*");
        Refused(() => new CharacteristicCurve([double.NaN], [1.0, 2]), "thresholds[0] is NaN*");
        Refused(() => new CharacteristicCurve([0.0], [1.0]), "weights has 1 values*need 2*");
        Refused(() => new CharacteristicCurve([0.0], [1.0, double.PositiveInfinity]), "weights holds Infinity*");
        Refused(() => new CharacteristicCurve([0.0], [0.0, 1e-200]), "*1E-200*at least*");
        Refused(() => CharacteristicCurve.Uniform(4097, 1), "levels is 4097*4096*");
        Refused(() => CharacteristicCurve.FourLevel(-1, 3), "threshold is -1*");
        Refused(() => Samples.PaperCurve.ForInput(0), "sigma is 0*");
        Refused(() => CharacteristicCurve.Preset("alma"), "*'alma'*vlba*");

        static void Refused(Func<object> make, string message) =>
            make.Should().Throw<ArgumentException>().WithMessage(message);
    }

    [Fact]
    public void ShortOrShiftedDestinationsAreRefused()
    {
        double[] values = new double[4];
        Samples.PaperCurve.Invoking(c => c.Quantize(values, new double[3]))
            .Should().Throw<ArgumentException>().WithMessage("*room for 3*");
        Samples.PaperCurve.Invoking(c => c.Quantize(values.AsSpan(0, 3), values.AsSpan(1)))
            .Should().Throw<ArgumentException>().WithMessage("*overlaps*");
    }
}
