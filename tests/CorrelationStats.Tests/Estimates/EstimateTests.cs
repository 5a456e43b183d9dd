using System.Numerics;
using Xunit.Abstractions;

namespace CorrelationStats.Tests;

public class EstimateTests(ITestOutputHelper output)
{
    private static readonly VanVleckCorrection s_paper = new(Samples.Paper);

    // √n times the standard deviation, from 40-digit quadrature.
    [Theory]
    [InlineData(0.1, 1.1327226)]
    [InlineData(0.5, 1.0871021)]
    [InlineData(0.9, 0.9794825)]
    public void TheErrorIsTheNoiseOverTheSlope(double rho, double error)
    {
        s_paper.EstimateReal(Samples.Paper.MeanProduct(rho), 1_000_000).Error.ShouldBeNear(error / 1000, 1e-7);
        s_paper.EstimateComplex(Samples.Paper.MeanProduct(rho), 500_000).RealError.ShouldBeNear(error / 1000, 1e-7);
    }

    [Fact]
    public void UnquantizedAmplitudeAndPhaseErrorsDoNotDependOnThePhase()
    {
        ComplexEstimate e = new VanVleckCorrection(Correlator.Unquantized).EstimateComplex(Complex.FromPolarCoordinates(0.6, 2), 5000);
        e.Amplitude.ShouldBeNear(0.6, 1e-13);
        e.Phase.ShouldBeNear(2, 1e-13);
        e.AmplitudeError.ShouldBeNear(Math.Sqrt(1.36) / 100, 1e-12);
        e.PhaseError.ShouldBeNear(0.8 / 100 / 0.6, 1e-12);
        e.IsSaturated.Should().BeFalse();
    }

    [Fact]
    public void AnEstimateWithinRoundingOfTheCircleHasTheErrorsOfOneAnErrorInside()
    {
        var rho = Complex.FromPolarCoordinates(1 - 5e-13, 0.7);
        ComplexEstimate e = s_paper.EstimateComplex(Samples.Paper.Statistics(rho, 1000).Mean, 1000);
        Complex inner = (1 - e.AmplitudeError) * rho;
        CorrelationStatistics exact = Samples.Paper.Statistics(inner, 1000);

        // Off the axes, this near the circle, errors are promised to 2%.
        e.RealError.ShouldBeNear(Math.Sqrt(exact.RealVariance) / Samples.Paper.Slope(inner.Real), 0.02);
        e.ImaginaryError.ShouldBeNear(Math.Sqrt(exact.ImaginaryVariance) / Samples.Paper.Slope(inner.Imaginary), 0.02);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void PastTheLimitTheIntervalIsOneSided(int sign)
    {
        RealEstimate e = s_paper.EstimateReal(sign * 3.6, 1000);
        Interval interval = e.ConfidenceInterval(0.6826894921370859);
        (e.Rho, e.IsSaturated, sign > 0 ? interval.High : interval.Low).Should().Be((sign, true, sign));
        e.Error.Should().BePositive().And.BeApproximately(interval.High - interval.Low, 1e-12);
        s_paper.EstimateComplex(new Complex(sign * 3, 3), 1000).IsSaturated.Should().BeTrue();
    }

    [Fact]
    public void SignsThatAllAgreeGiveWilsonsInterval()
    {
        // With n agreements in n, the chance of agreement is at least n/(n + z²).
        RealEstimate e = new VanVleckCorrection(Correlator.Quantized(CharacteristicCurve.TwoLevel)).EstimateReal(1, 20);
        e.ConfidenceInterval(0.95).Low.ShouldBeNear(Math.Sin(Math.PI / 2 * ((2 * 20 / (20 + 3.841458820694124)) - 1)), 1e-11);
    }

    [Fact]
    public void IntervalsHoldTheEstimateAndStayInRange() =>
        CsCheck.Gen.Select(Samples.Between(-4, 4), Samples.Between(0, 12)).ForAll(draw =>
        {
            RealEstimate e = s_paper.EstimateReal(draw.Item1, (long)Math.Pow(10, draw.Item2));
            Interval narrow = e.ConfidenceInterval(0.5), wide = e.ConfidenceInterval(0.999);
            new[] { -1, wide.Low, narrow.Low, e.Rho, narrow.High, wide.High, 1 }.Should().BeInAscendingOrder();
            e.Error.Should().BeInRange(1e-30, 10);
        });

    [Fact]
    public void EstimatesPrintToTheDigitsOfTheirErrors()
    {
        // Unquantized, the variances are (1 + ρ²)/N for real samples and (1 ± Re ρ²)/2N for complex ones.
        var correction = new VanVleckCorrection(Correlator.Unquantized);
        correction.EstimateReal(0.5, 1_000_000).ToString().Should().Be("ρ = 0.5000 ± 0.0011");
        correction.EstimateReal(1.5, 50).ToString().Should().Be("ρ = 1.00 ± 0.20 (saturated)");
        correction.EstimateComplex(new Complex(0, -0.6), 5000).ToString().Should().Be("ρ = (0.0000 ± 0.0080) + (-0.600 ± 0.012)i");
        new CorrectionSummary(3, 1).ToString().Should().Be("3 NaN, 1 saturated");
    }

    [Fact]
    public void BadArgumentsAreNamed()
    {
        s_paper.Invoking(c => c.EstimateReal(double.NaN, 10)).Should().Throw<ArgumentException>().WithParameterName("meanProduct");
        s_paper.Invoking(c => c.EstimateComplex(new Complex(0, double.NaN), 10)).Should().Throw<ArgumentException>().WithParameterName("meanProduct");
        s_paper.Invoking(c => c.EstimateComplex(1, 0)).Should().Throw<ArgumentException>().WithParameterName("samples");
        s_paper.EstimateReal(1, 10).Invoking(e => e.ConfidenceInterval(95)).Should().Throw<ArgumentException>().WithParameterName("confidence");
    }

    // The noise is taken at the estimate, so there must be enough samples to make the error well below 1 − ρ.
    [Theory]
    [InlineData(0, 500)]
    [InlineData(0.5, 500)]
    [InlineData(0.95, 4000)]
    public void IntervalsCoverAtTheirRates(double rho, int samples)
    {
        const int Trials = 2000;
        Random random = CountTables.Generator(7);
        static double Quantize(double v) => Math.CopySign(1 + (2 * (Math.Abs(v) > 1 ? 1 : 0)), v);
        var trials = new (RealEstimate Real, ComplexEstimate Complex)[Trials];
        for (int trial = 0; trial < Trials; trial++)
        {
            (double sum, Complex complexSum) = (0, 0);
            (double[] x, double[] y) = CountTables.Pairs(random, rho, 2 * samples);
            for (int n = 0; n < 2 * samples; n += 2)
            {
                (double X, double Y) re = (Quantize(x[n]), Quantize(y[n])), im = (Quantize(x[n + 1]), Quantize(y[n + 1]));
                sum += re.X * re.Y;
                complexSum += new Complex(re.X, im.X) * new Complex(re.Y, -im.Y);
            }

            trials[trial] = (s_paper.EstimateReal(sum / samples, samples), s_paper.EstimateComplex(complexSum / (2 * samples), samples));
        }

        foreach (double level in new[] { 0.68, 0.95 })
        {
            double[] rates =
            [
                trials.Average(t => t.Real.ConfidenceInterval(level).Contains(rho) ? 1 : 0),
                trials.Average(t => t.Complex.RealConfidenceInterval(level).Contains(rho) ? 1 : 0),
                trials.Average(t => t.Complex.ImaginaryConfidenceInterval(level).Contains(0) ? 1 : 0),
            ];
            output.WriteLine($"rho {rho}, level {level}: {string.Join(", ", rates)}");
            rates.Should().AllSatisfy(rate => rate.Should().BeApproximately(level, 3.5 * Math.Sqrt(level * (1 - level) / Trials)));
        }
    }
}
