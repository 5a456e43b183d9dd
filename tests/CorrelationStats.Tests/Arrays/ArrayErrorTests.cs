using System.Numerics;
using System.Text.Json;

namespace CorrelationStats.Tests;

public class ArrayErrorTests
{
    private static readonly ArrayCorrection s_paper = new(Samples.PaperCurve, [Samples.PaperCurve.Moments.A, Samples.PaperCurve.Moments.A, 0]);

    [Theory]
    [InlineData(0.1, 1.1327226)]
    [InlineData(0.5, 1.0871021)]
    [InlineData(0.9, 0.9794825)]
    public void FourLevelsHaveTheTabulatedError(double rho, double scaled)
    {
        double[] real = [rho];
        Complex[] complex = [rho, new(0, -rho)];
        s_paper.Errors([0], [1], real, samples: 10_000, real);
        s_paper.Errors([0, 0], [1, 1], complex, samples: 5_000, complex);
        real[0].Should().BeApproximately(scaled / 100, 1e-9);
        complex[0].Real.Should().BeApproximately(scaled / 100, 1e-9);
        complex[1].Imaginary.Should().BeApproximately(scaled / 100, 1e-9);
    }

    [Theory]
    [InlineData(0, 0.12, 2)]
    [InlineData(0, 1, 3)]
    [InlineData(0.4, 1.5, 6)]
    public void ErrorsAreTheExactNoiseOverTheSlope(double offset, double firstSigma, double secondSigma)
    {
        CharacteristicCurve curve = CharacteristicCurve.Uniform(15, 1).ForInput(1, offset), x = curve.ForInput(firstSigma), y = curve.ForInput(secondSigma);
        var array = new ArrayCorrection(curve, [x.Moments.A, y.Moments.A]);
        var correlator = Correlator.Quantized(x, y);
        foreach (double rho in new[] { 0, 1e-7, -0.04, 0.3, -0.8, 0.98, 0.999 })
        {
            double[] real = [rho];
            Complex[] complex = [rho];
            array.Errors([0], [1], real, 1000, real);
            array.Errors([0], [1], complex, 1000, complex);
            real[0].ShouldBeNear(Math.Sqrt(correlator.RealSampleStatistics(rho, 1000).Variance) / correlator.Slope(rho), 1e-9);
            complex[0].Imaginary.ShouldBeNear(Math.Sqrt(correlator.Statistics(rho, 1000).ImaginaryVariance) / correlator.Slope(0), 1e-9);
        }
    }

    [Theory]
    [InlineData("two-level")]
    [InlineData("four-level 1, 3 by 0.602, 3")]
    [InlineData("four-level with DC offsets")]
    [InlineData("15 levels, sigma 2.1 by 0.7")]
    public void ComplexErrorsMatchTheOracle(string name)
    {
        JsonElement pair = Reference.Load("complex.json").Named(name);
        var array = new ArrayCorrection([pair.Curve("x"), pair.Curve("y")], [pair.Curve("x").Moments.A, pair.Curve("y").Moments.A]);
        Correlator correlator = pair.Correlator();
        foreach (JsonElement point in pair.Points())
        {
            double[] rho = point.GetProperty("rho").Numbers();
            Complex[] errors = [new(rho[0], rho[1])];
            double tolerance = rho[1] == 0 || Math.Abs(rho[0]) + Math.Abs(rho[1]) <= 0.7 ? 1e-9 : 1e-3;
            array.Errors([0], [1], errors, samples: 1, errors);
            errors[0].Real.ShouldBeNear(Math.Sqrt(point.Number("realVariance") / 2) / correlator.Slope(rho[0]), tolerance);
            errors[0].Imaginary.ShouldBeNear(Math.Sqrt(2 * point.Number("imaginaryVariance")) / (correlator.Slope(rho[1]) + correlator.Slope(-rho[1])), tolerance);
        }
    }

    [Theory]
    [InlineData(0.05, -0.02)]
    [InlineData(-0.6, 0.6)]
    [InlineData(0.04, 0.998)]
    public void TwoLevelsHaveTheClosedFormAtAComplexRho(double a, double b)
    {
        Complex[] errors = [new(a, b)];
        new ArrayCorrection(CharacteristicCurve.TwoLevel, [1, 1]).Errors([0], [1], errors, samples: 50, errors);
        double deviation = Math.Sqrt((Math.PI * Math.PI / 4 - Math.Pow(Math.Asin(a), 2) - Math.Pow(Math.Asin(b), 2)) / 100);
        errors[0].Real.ShouldBeNear(deviation * Math.Sqrt(1 - a * a), 1e-9);
        errors[0].Imaginary.ShouldBeNear(deviation * Math.Sqrt(1 - b * b), 1e-9);
    }

    // Inputs that are coarse, offset or nearly at the unit circle, where the products do not covary as unquantized ones do.
    [Theory]
    [InlineData(0.612, 0, -0.963, 0.267)]
    [InlineData(0.612, 0, 0.98, 0.08)]
    [InlineData(2, 0, 0.6, 0.6)]
    [InlineData(0.612, 0.5, -0.43, 0.79)]
    public void StrongComplexErrorsFollowTheNoiseEllipse(double threshold, double offset, double a, double b)
    {
        CharacteristicCurve curve = CharacteristicCurve.ThreeLevel(threshold).ForInput(1, offset);
        var correlator = Correlator.Quantized(curve);
        CorrelationStatistics exact = correlator.Statistics(new Complex(a, b), 1000);
        Complex[] errors = [new(a, b)];
        new ArrayCorrection(curve, [curve.Moments.A, curve.Moments.A]).Errors([0], [1], errors, 1000, errors);
        errors[0].Real.ShouldBeNear(Math.Sqrt(exact.RealVariance) / correlator.Slope(a), 1e-9);
        errors[0].Imaginary.ShouldBeNear(2 * Math.Sqrt(exact.ImaginaryVariance) / (correlator.Slope(b) + correlator.Slope(-b)), 1e-9);
    }

    [Fact]
    public void FlagsGiveNaNAndALimitGivesAFiniteError()
    {
        double[] real = [0.1, double.NaN, 1];
        Complex[] complex = [0.1, new(0, double.NaN), 1];
        s_paper.Errors([0, 0, 0], [2, 1, 1], real, 1000, real);
        s_paper.Errors([0, 0, 0], [2, 1, 1], complex, 1000, complex);
        real[..2].Should().Equal(double.NaN, double.NaN);
        complex[..2].Should().Equal(Complex.NaN, Complex.NaN);
        real[2].Should().BeInRange(1e-4, 0.1);
        complex[2].Real.Should().BeInRange(1e-4, real[2]);
    }
}
