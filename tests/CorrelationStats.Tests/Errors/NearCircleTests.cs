using System.Numerics;
using Xunit.Abstractions;

namespace CorrelationStats.Tests;

public class NearCircleTests(ITestOutputHelper output)
{
    // The phase of a case whose samples are real.
    private const double RealSamples = double.NaN;

    private static readonly CharacteristicCurve s_meerkat = CharacteristicCurve.Preset("meerkat");

    /// <summary>Levels, |ρ|, phase and N.</summary>
    public static TheoryData<int, double, double, int> Cases => LongStudy.Choose<TheoryData<int, double, double, int>>(
        new()
        {
            { 0, 0.999, 0.6, 100 }, { 2, 0.99, 0, 100 }, { 2, 0.999, RealSamples, 100 }, { 4, 0.99, 0.6, 100 },
            { 15, 0.999, Math.PI / 2, 100 }, { 255, 0.99, 0, 1000 },
        },
        Grid());

    [Theory]
    [MemberData(nameof(Cases))]
    public void ErrorsCoverAndAreNotPadded(int levels, double magnitude, double phase, int samples)
    {
        int trials = LongStudy.Choose(200, 300);
        bool isReal = double.IsNaN(phase);
        Complex rho = isReal ? magnitude : Complex.FromPolarCoordinates(magnitude, phase);
        CoverageStudy[] studies = [.. CoverageStudy.Run(levels, rho, samples, trials, isReal)];
        output.WriteLine($"CASE {levels} levels, {magnitude} at {phase:F2}, N = {samples}: {string.Join(" | ", studies.AsEnumerable())}");
        studies.Should().AllSatisfy(study =>
        {
            study.Coverage.Should().BeGreaterThan(0.9 - 2 * Math.Sqrt(0.9 * 0.1 / trials), study.Way);
            study.FalseAlarms.Should().BeLessThan(0.02 + 2 * Math.Sqrt(0.02 * 0.98 / trials), study.Way);
            study.Padding.Should().BeLessThan(3, study.Way);
        });
    }

    [Fact]
    public void AMeasurementJustPastTheCircleHasThePhaseErrorOfOneJustInside()
    {
        var correction = new VanVleckCorrection(Correlator.Quantized(s_meerkat.ForInput(20)));
        ComplexEstimate past = correction.EstimateComplex(new(333, 226), 1000), inside = correction.EstimateComplex(new(327, 223.6), 1000);
        (past.IsSaturated, inside.IsSaturated).Should().Be((true, false));
        past.PhaseError.Should().BeInRange(0.002, 0.008);
        (past.PhaseError / inside.PhaseError).Should().BeInRange(0.5, 1);
    }

    [Fact]
    public void ThePhaseErrorDoesNotJumpWhereTheExactEllipseEnds()
    {
        var correction = new VanVleckCorrection(Correlator.Quantized(s_meerkat.ForInput(60)));
        double PhaseError(double magnitude) => correction.EstimateComplex(MeanAt(correction, magnitude, 0.6), 1_000_000).PhaseError;
        PhaseError(0.999991).ShouldBeNear(PhaseError(0.999989), 0.01);
    }

    // A step of 2% in the distance to the circle changes no error by more than about as much.
    [Theory]
    [InlineData(0, 0.6, 1000)]
    [InlineData(2, 0.6, 1000)]
    [InlineData(4, 0, 100)]
    [InlineData(4, 0.6, 10_000)]
    [InlineData(15, 2, 1000)]
    [InlineData(255, 0.3, 1000)]
    public void ErrorsChangeSmoothlyAndStayInRange(int levels, double phase, int samples)
    {
        CharacteristicCurve? curve = MeasuredSums.CurveOf(levels);
        var correction = new VanVleckCorrection(curve is null ? Correlator.Unquantized : Correlator.Quantized(curve));
        ArrayCorrection? array = curve is null ? null : new(curve, [curve.Moments.A, curve.Moments.A]);
        double[]? previous = null;
        for (double distance = 1; distance > 1e-4; distance *= 0.98)
        {
            ComplexEstimate e = correction.EstimateComplex(MeanAt(correction, 1 - distance, phase), samples);
            Complex[] known = [1], sameSamples = [1];
            array?.Errors([0], [1], [e.Rho], samples, known);
            array?.Errors([0], [1], [e.Rho], samples, sameSamples, PowerSource.SameSamples);
            double[] errors = [e.RealError, e.ImaginaryError, e.AmplitudeError, known[0].Real, known[0].Imaginary, sameSamples[0].Real, sameSamples[0].Imaginary];
            for (int i = 0; i < errors.Length; i++)
            {
                errors[i].ShouldBeNear(previous?[i] ?? errors[i], 0.03, because: $"error {i} at the distance {distance}");
            }

            previous = errors;
        }
    }

    [Fact]
    public void NoErrorExceedsTheRangeOfRho() =>
        CsCheck.Gen.Select(Samples.MonotoneCurve, Samples.MonotoneCurve, Samples.Rho, Samples.Between(-3.2, 3.2), Samples.Between(0, 9)).ForAll(draw =>
        {
            (CharacteristicCurve x, CharacteristicCurve y, double magnitude, double phase, double digits) = draw;
            var array = new ArrayCorrection([x, y], [x.Moments.A, y.Moments.A]);
            foreach (PowerSource powers in array.FlaggedInputs == 0 ? Enum.GetValues<PowerSource>() : [])
            {
                (double[] real, Complex[] complex) = ([magnitude], [Complex.FromPolarCoordinates(magnitude, phase)]);
                array.Errors([0], [1], real, (long)Math.Pow(10, digits), real, powers);
                array.Errors([0], [1], complex, (long)Math.Pow(10, digits), complex, powers);
                new[] { real[0], complex[0].Real, complex[0].Imaginary }.Should().OnlyContain(error => error > 0 && error <= 1);
            }
        });

    private static Complex MeanAt(VanVleckCorrection correction, double magnitude, double phase) => new(
        correction.Correlator.MeanProduct(magnitude * Math.Cos(phase)), correction.Correlator.MeanProduct(magnitude * Math.Sin(phase)));

    private static TheoryData<int, double, double, int> Grid()
    {
        TheoryData<int, double, double, int> cases = [];
        var grid =
            from levels in (int[])[0, 2, 4, 15, 255]
            from magnitude in (double[])[0.9, 0.99, 0.999]
            from phase in (double[])[RealSamples, 0, 0.2, 2.3]
            from samples in (int[])[100, 1000, 10_000]
            select (levels, magnitude, phase, samples);
        grid.ToList().ForEach(c => cases.Add(c.levels, c.magnitude, c.phase, c.samples));
        return cases;
    }
}
