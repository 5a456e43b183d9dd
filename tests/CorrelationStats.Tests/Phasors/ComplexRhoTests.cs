using System.Numerics;
using System.Text.Json;
using CsCheck;
using Xunit.Abstractions;

namespace CorrelationStats.Tests;

public class ComplexRhoTests(ITestOutputHelper output)
{
    private static readonly JsonElement s_oracle = Reference.Load("complex.json");
    private static readonly Correlator s_offset = Correlator.Quantized(Samples.PaperCurve.ForInput(1.2, 0.3), Samples.PaperCurve.ForInput(0.8, -0.1));

    public static TheoryData<string> Cases => s_oracle.Names();

    [Theory]
    [MemberData(nameof(Cases))]
    public void EveryRowOfTheOracleMatches(string name)
    {
        JsonElement pair = s_oracle.Named(name);
        Correlator c = name.StartsWith("reduced", StringComparison.Ordinal) ? Correlator.ReducedFourLevel(1, 3) : pair.Correlator();
        double worst = 0;
        foreach (JsonElement point in pair.Points())
        {
            double[] rho = point.GetProperty("rho").Numbers(), mean = point.GetProperty("mean").Numbers();
            foreach (Correlator route in c.X!.Levels > 4 ? new[] { c } : [c, c.AsTable()])
            {
                CorrelationStatistics s = route.Statistics(new Complex(rho[0], rho[1]), 50);
                (s.Mean - new Complex(mean[0], mean[1])).Magnitude.Should().BeLessThan(1e-12);
                worst = Math.Max(worst, Apart(new(100 * s.RealVariance, 100 * s.ImaginaryVariance, 100 * s.RealImaginaryCovariance), new(point.Number("realVariance"), point.Number("imaginaryVariance"), point.Number("covariance"))));
                CorrelationShape shape = route.Shape(s.Rho, 100);
                shape.RealSkewness.ShouldBeNear(point.Number("realSkewness") / 10, 1e-10, 1e-12);
                shape.RealExcessKurtosis.ShouldBeNear(point.Number("realExcessKurtosis") / 100, 1e-10, 1e-12);
            }
        }

        output.WriteLine($"{name}: {worst:G2} of the variance");
        worst.Should().BeLessThan(1e-10);
    }

    // Sign correlations of a ring on the unit circle: the product is 2 for a share 1 − φ/90° of the samples, and 2i for the rest.
    [Theory]
    [InlineData(1e-7)]
    [InlineData(0.5)]
    [InlineData(3)]
    [InlineData(45)]
    [InlineData(80)]
    public void TwoLevelsOnTheUnitCircleAreABernoulliTrial(double degrees)
    {
        var c = Correlator.Quantized(CharacteristicCurve.TwoLevel);
        Complex rho = Complex.FromPolarCoordinates(1, degrees * Math.PI / 180);
        double p = degrees / 90, variance = 2 * p * (1 - p);
        NoiseEllipse noise = PhasorIntegral.Moments(((QuantizedModel)c.Model).Surface, rho, new Complex(1 - p, p)).Noise;
        Apart(noise, new(variance, variance, -variance)).Should().BeLessThan(1e-10);
        if (degrees > 1)
        {
            c.Shape(rho, 1).ImaginarySkewness.ShouldBeNear((1 - (2 * p)) / Math.Sqrt(p * (1 - p)), 1e-10, 1e-10);
            c.Shape(rho, 1).ImaginaryExcessKurtosis.ShouldBeNear((1 / (p * (1 - p))) - 6, 1e-10);
        }
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(-0.95)]
    [InlineData(0.9999)]
    [InlineData(1 - 1e-10)]
    public void TheRealFormulasAreMetAsThePhaseVanishes(double rho)
    {
        foreach (Correlator c in new[] { Samples.Paper, s_offset })
        {
            Apart(c.Model.Noise(new Complex(rho, 1e-14)), c.Model.Noise(rho)).Should().BeLessThan(1e-10);
        }
    }

    [Theory]
    [InlineData(0.99, 45)]
    [InlineData(0.998, 1)]
    [InlineData(0.995, -100)]
    public void TheTwoRulesAgree(double magnitude, double degrees)
    {
        Complex rho = Complex.FromPolarCoordinates(magnitude, degrees * Math.PI / 180);
        foreach (Correlator c in new[] { Samples.Paper, Correlator.Quantized(new([0.4], [0, 1]), new([-0.2, 1.1], [-1, 0.5, 2])) })
        {
            var panels = new PhasorMomentSum(((QuantizedModel)c.Model).Surface, 2 * c.Model.Mean(rho));
            new ThresholdPanelRule(panels, rho).Integrate();
            Apart(panels.Moments.Noise, c.Model.Noise(rho)).Should().BeLessThan(1e-11);
        }
    }

    [Fact]
    public void TheSeriesAgreesWithTheIntegral() =>
        Gen.Select(Samples.AnyCurve, Samples.AnyCurve, Samples.Between(-0.25, 0.25), Samples.Between(-0.25, 0.25)).ForAll(draw =>
        {
            ProductModel model = Correlator.Quantized(draw.Item1, draw.Item2).Model;
            Complex rho = new(draw.Item3, draw.Item4);
            Apart(model.Noise(rho), model.Phasor(rho).Noise).Should().BeLessThan(1e-11);
        });

    [Fact]
    public void InputsFarTooWeakForTheirThresholdsKeepTheirDigits()
    {
        ProductModel model = Correlator.Quantized(CharacteristicCurve.ThreeLevel(7), CharacteristicCurve.ThreeLevel(8)).Model;
        foreach (double rho in new[] { 0.2, 0.9 })
        {
            model.Phasor(rho).Noise.Real.ShouldBeNear(model.Moments(rho).RealVariance, 1e-10);
            model.Phasor(rho).Noise.Imaginary.ShouldBeNear(model.Moments(rho).ImaginaryVariance, 1e-10);
        }
    }

    [Fact]
    public void FineQuantizersApproachTheUnquantizedEllipseAndShape()
    {
        Complex rho = Complex.FromPolarCoordinates(0.9, 1), square = rho * rho;
        Correlator fine = Correlator.Quantized(CharacteristicCurve.Uniform(256, 0.06));
        CorrelationStatistics exact = Correlator.Unquantized.Statistics(rho, 1);
        Apart(new(2 * exact.RealVariance, 2 * exact.ImaginaryVariance, 2 * exact.RealImaginaryCovariance), new(1 + square.Real, 1 - square.Real, square.Imaginary)).Should().BeLessThan(1e-14);

        // So fine a quantizer adds independent noise of a twelfth of a squared step to each part.
        double power = 1 + (0.06 * 0.06 / 12), unit = Math.Pow(0.06, -4);
        Apart(fine.Model.Noise(rho), new(unit * ((power * power) + square.Real), unit * ((power * power) - square.Real), unit * square.Imaginary)).Should().BeLessThan(1e-10);
        fine.Shape(rho, 7).Should().BeEquivalentTo(Correlator.Unquantized.Shape(rho, 7), o => o.Using<double>(v => v.Subject.ShouldBeNear(v.Expectation, 2e-3)).WhenTypeIs<double>());
    }

    [Fact]
    public void AtFortyFiveDegreesTheNoiseAcrossIsMoreThanTwiceThePapers()
    {
        CorrelationStatistics turned = Samples.Paper.Statistics(Complex.FromPolarCoordinates(0.99, Math.PI / 4), 1), real = Samples.Paper.Statistics(0.99, 1);
        (turned.VarianceAcross / real.VarianceAcross).ShouldBeNear(2.26, 0, 0.005);
        turned.PhaseSnr.ShouldBeNear(turned.Mean.Magnitude / Math.Sqrt(turned.VarianceAcross), 1e-14);
        turned.PhaseBias.ShouldBeNear(0, 0, 1e-15);
    }

    [Fact]
    public void BiasesOfTwoLevelsFollowTheArcsineLaw()
    {
        CorrelationStatistics s = Correlator.Quantized(CharacteristicCurve.TwoLevel, new([0], [1, -1])).Statistics(new Complex(-0.8, 0.3), 1);
        Complex arcsines = new(Math.Asin(-0.8), Math.Asin(0.3));
        s.AmplitudeBias.ShouldBeNear((arcsines.Magnitude / Math.Asin(s.Rho.Magnitude)) - 1, 1e-12);
        s.PhaseBias.ShouldBeNear(arcsines.Phase - s.Rho.Phase, 1e-12);
    }

    [Fact]
    public void TheLimitForManyLevelsIsNamedAndEstimatesGoPastIt()
    {
        var c = Correlator.Quantized(CharacteristicCurve.Uniform(17, 0.3));
        c.Invoking(x => x.Statistics(new Complex(0.6, 0.8), 1)).Should().Throw<ArgumentOutOfRangeException>().WithMessage("*at most 0.99999*17 levels*");
        c.Invoking(x => x.Statistics(new Complex(0.8, 0.8), 1)).Should().Throw<ArgumentOutOfRangeException>().WithParameterName("rho");
        c.Statistics(Complex.FromPolarCoordinates(1, Math.PI), 1).RealVariance.Should().Be(c.Statistics(-1, 1).RealVariance);
        ComplexEstimate e = new VanVleckCorrection(c).EstimateComplex(new Complex(10, 10), 1000);
        (e.IsSaturated, e.AmplitudeError > 0).Should().Be((true, true));
    }

    [Fact]
    public void EstimatesCarryTheOraclesEllipse()
    {
        JsonElement point = s_oracle.Named("four-level 1, 3").Points().Last();
        double[] mean = point.GetProperty("mean").Numbers();
        ComplexEstimate e = new VanVleckCorrection(Samples.Paper).EstimateComplex(new Complex(mean[0], mean[1]), 500_000_000);
        double scale = 1e9 * Math.Pow(Samples.Paper.Slope(0.7), 2);

        // At |ρ| = 0.99 off the axes the exact ellipse takes milliseconds, and an error is promised to 2%.
        (scale * e.RealError * e.RealError).ShouldBeNear(point.Number("realVariance"), 0.01);
        (scale * e.RealImaginaryCovariance).ShouldBeNear(point.Number("covariance"), 0.01);
    }

    private static double Apart(NoiseEllipse a, NoiseEllipse b) => new[]
    {
        Math.Abs((a.Real / b.Real) - 1), Math.Abs((a.Imaginary / b.Imaginary) - 1), Math.Abs(a.Covariance - b.Covariance) / Math.Sqrt(b.Real * b.Imaginary),
    }.Max(error => double.IsNaN(error) ? double.MaxValue : error);
}
