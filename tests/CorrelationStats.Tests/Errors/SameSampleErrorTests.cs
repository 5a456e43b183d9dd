using System.Numerics;
using System.Text.Json;
using Xunit.Abstractions;

namespace CorrelationStats.Tests;

public class SameSampleErrorTests(ITestOutputHelper output)
{
    // So many samples that no error needs the allowance for the unit circle.
    private const long Many = 1_000_000_000_000;
    private const double RootOfMany = 1e6;

    private static readonly JsonElement s_oracle = Reference.Load("same-samples.json");

    public static TheoryData<string> OracleCases => s_oracle.Names();

    [Theory]
    [MemberData(nameof(OracleCases))]
    public void RealErrorsMatchTheOracle(string name)
    {
        JsonElement pair = s_oracle.Named(name);
        double[] sigmas = pair.GetProperty("sigmas").Numbers();
        CharacteristicCurve curve = pair.Curve("curve"), x = curve.ForInput(sigmas[0]), y = curve.ForInput(sigmas[1]);
        var array = new ArrayCorrection(curve, [x.Moments.A, y.Moments.A]);
        var correction = new VanVleckCorrection(Correlator.Quantized(x, y));
        double[] ofRho = [0], ofCovariance = [0];
        foreach (JsonElement point in pair.Points())
        {
            double rho = point.Number("rho");
            double normalized = correction.Correlator.MeanProduct(rho) / Math.Sqrt(x.Moments.A * y.Moments.A);
            array.Errors([0], [1], [rho], Many, ofRho, PowerSource.SameSamples);
            array.CovarianceErrors([0], [1], [rho], Many, ofCovariance, PowerSource.SameSamples);
            (RootOfMany * ofRho[0]).ShouldBeNear(point.Number("rhoError"), 1e-8);
            (RootOfMany * ofCovariance[0]).ShouldBeNear(sigmas[0] * sigmas[1] * point.Number("covarianceError"), 1e-8);
            (RootOfMany * correction.EstimateNormalizedReal(normalized, Many).Error).ShouldBeNear(point.Number("normalizedError"), 1e-8);
        }
    }

    [Fact]
    public void WithoutAQuantizerTheNormalizedErrorIsPearsons() =>
        new VanVleckCorrection(Correlator.Unquantized).EstimateNormalizedReal(0.8, Many).Error.ShouldBeNear(0.36 / RootOfMany, 1e-12);

    [Fact]
    public void AProductTableHasTheNormalizedErrorOfItsCurves()
    {
        // The table's powers are the means of its diagonal, which for two equal curves are their own powers.
        double expected = s_oracle.Named("vlba").Points().Single(p => p.Number("rho") == 0.9).Number("normalizedError");
        Correlator table = Correlator.Quantized(CharacteristicCurve.Preset("vlba")).AsTable();
        var correction = new VanVleckCorrection(table);
        correction.EstimateNormalizedReal(table.MeanProduct(0.9) / correction.Power, Many).Error.ShouldBeNear(expected / RootOfMany, 1e-8);
        correction.Invoking(c => c.EstimateNormalizedComplex(0.5, 100)).Should().Throw<InvalidOperationException>().WithMessage("*product table*");
    }

    public static TheoryData<int, double, double> SimulatedCases => LongStudy.Choose<TheoryData<int, double, double>>(
        new() { { 4, 0.9, 0.6 }, { 15, 0.6, -2 }, { 255, 0.99, 0.8 } },
        Grid());

    [Theory]
    [MemberData(nameof(SimulatedCases))]
    public void ComplexErrorsAreTheSimulatedScatter(int levels, double magnitude, double phase)
    {
        (int trials, int samples) = LongStudy.Choose((1500, 500), (20_000, 2000));
        CharacteristicCurve curve = MeasuredSums.CurveOf(levels)!;
        var rho = Complex.FromPolarCoordinates(magnitude, phase);
        var correction = new VanVleckCorrection(Correlator.Quantized(curve));
        var estimates = MeasuredSums.Draw(curve, rho, samples, trials).Select(sums =>
        {
            var measured = new ArrayCorrection(curve, [sums.PowerX, sums.PowerY]);
            Complex found = measured.Correct(0, 1, sums.Product);
            return new[] { found, found * measured.Sigmas[0] * measured.Sigmas[1], correction.Correct(correction.Power * sums.Normalized) };
        }).ToList();

        var array = new ArrayCorrection(curve, [curve.Moments.A, curve.Moments.A]);
        var predicted = new Complex[3];
        array.Errors([0], [1], [rho], Many, predicted, PowerSource.SameSamples);
        array.CovarianceErrors([0], [1], [rho], Many, predicted.AsSpan(1), PowerSource.SameSamples);
        ComplexEstimate normalized = correction.EstimateNormalizedComplex(correction.Correlator.Statistics(rho, 1).Mean / correction.Power, Many);
        predicted[2] = new(normalized.RealError, normalized.ImaginaryError);

        double[] ratios = [.. Enumerable.Range(0, 3).SelectMany(i => new[]
        {
            MeasuredSums.Scatter(estimates.Select(e => e[i].Real)) / predicted[i].Real,
            MeasuredSums.Scatter(estimates.Select(e => e[i].Imaginary)) / predicted[i].Imaginary,
        }).Select(ratio => ratio * Math.Sqrt(samples) / RootOfMany)];
        output.WriteLine($"{levels} levels, {magnitude} at {phase}: {string.Join(' ', ratios.Select(r => $"{r:F3}"))}");
        ratios.Should().AllSatisfy(ratio => ratio.Should().BeApproximately(1, 4 / Math.Sqrt(2.0 * trials)));
    }

    [Fact]
    public void TheWeakFormulaJoinsTheFullOne()
    {
        int weak = 0;
        CsCheck.Gen.Select(Samples.OddCurve, Samples.OddCurve, Samples.Between(0, 0.2), Samples.Between(-3, 3)).ForAll(draw =>
        {
            InputSeries x = new(draw.Item1, sigma: 1), y = new(draw.Item2, sigma: 1.3);
            var rho = Complex.FromPolarCoordinates(draw.Item3, draw.Item4);
            foreach (bool ofCovariance in new[] { false, true })
            {
                if (WeakNoise.Errors(new(x), new(y), rho, Many, ofCovariance) is Complex quick)
                {
                    Complex full = BaselineNoise.InFull(x, y, rho, Many, PowerSource.SameSamples, ofCovariance);
                    quick.Real.ShouldBeNear(full.Real, 1e-3);
                    quick.Imaginary.ShouldBeNear(full.Imaginary, 1e-3);
                    weak++;
                }
            }
        }, count: 500);
        weak.Should().BeGreaterThan(200);
    }

    [Theory]
    [InlineData(4, 1, 0)]
    [InlineData(4, 1.7, 0.3)]
    [InlineData(15, 1, 0)]
    [InlineData(15, 0.3, 0.2)]
    [InlineData(255, 3, 0)]
    public void KnownPowersGiveTheExactEllipseAcrossTheDisc(int levels, double sigma, double offset)
    {
        CharacteristicCurve x = MeasuredSums.CurveOf(levels)!;
        var correlator = Correlator.Quantized(x, x.ForInput(sigma, offset));
        var noise = new CurvePairNoise(new(x, 1), new(correlator.Y!, 1), Estimator.KnownPowers);
        double worst = 0;
        foreach (double magnitude in LongStudy.Choose<double[]>([0.5, 0.98], [0.5, 0.9, 0.99, 0.999, 0.9999]))
        {
            foreach (double phase in new[] { 0.05, 0.4, Math.PI / 4, 1.4, -2.5 })
            {
                var rho = Complex.FromPolarCoordinates(magnitude, phase);
                CorrelationStatistics exact = correlator.Statistics(rho, 1);
                NoiseEllipse ours = noise.At(rho, isRough: false).ForRho;
                double across = ours.About(exact.Mean).Across / exact.VarianceAcross;
                double[] ratios = [ours.Real / exact.RealVariance, ours.Imaginary / exact.ImaginaryVariance, across];
                worst = Math.Max(worst, ratios.Max(ratio => Math.Abs(Math.Sqrt(ratio / 2) - 1)));
            }
        }

        output.WriteLine($"{levels} levels, sigma {sigma}: {worst:G2}");
        worst.Should().BeLessThan(0.02);
    }

    [Fact]
    public void AnUnknownSourceOfPowersIsRefused()
    {
        var array = new ArrayCorrection(Samples.PaperCurve, [3.0, 3.0]);
        array.Invoking(a => a.Errors([0], [1], [0.5], 100, new double[1], (PowerSource)7))
            .Should().Throw<ArgumentOutOfRangeException>().WithParameterName("powers");
    }

    private static TheoryData<int, double, double> Grid()
    {
        TheoryData<int, double, double> cases = [];
        foreach (int levels in new[] { 4, 15, 255 })
        {
            cases.Add(levels, 0.5, 1);
            cases.Add(levels, 0.9, -2.6);
            cases.Add(levels, 0.99, 0);
            cases.Add(levels, 0.99, 0.3);
            cases.Add(levels, 0.99, Math.PI / 4);
        }

        return cases;
    }
}
