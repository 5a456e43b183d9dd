using System.Numerics;
using System.Text.Json;

namespace CorrelationStats.Tests;

public class ArrayErrorTests
{
    // So many samples that the errors below are far from the unit circle, and thus of first order.
    private const long Many = 1_000_000_000_000;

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
        long samples = long.MaxValue;
        foreach (double rho in new[] { 0, 1e-7, -0.04, 0.3, -0.8, 0.98, 0.999 })
        {
            double[] real = [rho];
            Complex[] complex = [rho];
            array.Errors([0], [1], real, samples, real);
            array.Errors([0], [1], complex, samples, complex);
            double error = Math.Sqrt(correlator.RealSampleStatistics(rho, samples).Variance) / correlator.Slope(rho);
            if (error > 0.1 * (1 - Math.Abs(rho)))
            {
                // The mean has gone flat, and no number of samples makes a first-order error hold.
                real[0].Should().BeInRange(0.1 * (1 - Math.Abs(rho)), 1);
                continue;
            }

            real[0].ShouldBeNear(error, 1e-9);
            complex[0].Imaginary.ShouldBeNear(Math.Sqrt(correlator.Statistics(rho, samples).ImaginaryVariance) / correlator.Slope(0), 1e-9);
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
            array.Errors([0], [1], errors, Many, errors);
            errors[0] *= Math.Sqrt(Many);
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
        new ArrayCorrection(CharacteristicCurve.TwoLevel, [1, 1]).Errors([0], [1], errors, Many, errors);
        double deviation = Math.Sqrt((Math.PI * Math.PI / 4 - Math.Pow(Math.Asin(a), 2) - Math.Pow(Math.Asin(b), 2)) / (2 * Many));
        errors[0].Real.ShouldBeNear(deviation * Math.Sqrt(1 - a * a), 1e-9);
        errors[0].Imaginary.ShouldBeNear(deviation * Math.Sqrt(1 - b * b), 1e-9);
    }

    // Inputs that are coarse, offset or nearly at the unit circle, where the products do not covary as unquantized ones do.
    // The exact ellipse takes milliseconds here, so the errors come from a series that is promised to 1%.
    [Theory]
    [InlineData(0.612, 0, -0.963, 0.267)]
    [InlineData(0.612, 0, 0.98, 0.08)]
    [InlineData(2, 0, 0.6, 0.6)]
    [InlineData(0.612, 0.5, -0.43, 0.79)]
    public void StrongComplexErrorsFollowTheNoiseEllipse(double threshold, double offset, double a, double b)
    {
        CharacteristicCurve curve = CharacteristicCurve.ThreeLevel(threshold).ForInput(1, offset);
        var correlator = Correlator.Quantized(curve);
        CorrelationStatistics exact = correlator.Statistics(new Complex(a, b), Many);
        Complex[] errors = [new(a, b)];
        new ArrayCorrection(curve, [curve.Moments.A, curve.Moments.A]).Errors([0], [1], errors, Many, errors);
        errors[0].Real.ShouldBeNear(Math.Sqrt(exact.RealVariance) / correlator.Slope(a), 0.01);
        errors[0].Imaginary.ShouldBeNear(2 * Math.Sqrt(exact.ImaginaryVariance) / (correlator.Slope(b) + correlator.Slope(-b)), 0.01);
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
