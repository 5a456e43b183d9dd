using CsCheck;

namespace CorrelationStats.Tests;

public class SamplerCalibrationTests
{
    // The expected values of the first three tests are from a 40-digit maximization of the likelihood with mpmath.
    [Fact]
    public void AHealthySamplerMatchesTheReferenceFit()
    {
        var found = SamplerCalibration.FromStateCounts(CharacteristicCurve.Preset("vlba"), [6924, 13044, 13028, 7004]);
        found.State.Should().Be(SamplerState.Measured);
        ShouldMatch(found, 1.04638091601554, 0.00517058377429798, 0.00329445574300904, 0.00557056276100412, 0.00532364880102453);
        found.Fit!.DegreesOfFreedom.Should().Be(1);
        found.Fit.ChiSquared.ShouldBeNear(0.119568368479033, 1e-10);
        found.Fit.PValue.ShouldBeNear(0.729503100955108, 1e-10);
        found.Fit.MisplacedFraction.ShouldBeNear(0.000838178004123267, 1e-10);
    }

    [Fact]
    public void AnOffsetSamplerMatchesTheReferenceFit() => ShouldMatch(
        SamplerCalibration.FromStateCounts(Samples.PaperCurve, [500, 2000, 4000, 3500]),
        0.971516846553836, 0.0101874902802812, 0.632919183033074, 0.0108539997980717, 0.0117413549927493);

    [Fact]
    public void AStraySampleAtAHundredSigmaIsFitted() => ShouldMatch(
        SamplerCalibration.FromStateCounts(new([-1, 0, 1, 100, 101], [0.0, 1, 2, 3, 4, 5]), [158655, 341345, 341345, 158655, 0, 1]),
        1.00937532463922, 0.00096912044840462, 0.000114387439410009, 0.00107413652233633, 0.00106415968623619);

    [Fact]
    public void ExactSharesGiveBackTheInputInAnyUnits() =>
        Gen.Select(Gen.Int[0, 3].Select(i => new[] { 3, 4, 15, 256 }[i]), Samples.Between(0.15, 3), Samples.Between(-0.8, 0.8), Samples.Between(-9, 9)).ForAll(c =>
        {
            double unit = Math.Pow(10, c.Item4), sigma = c.Item2 * unit, offset = c.Item3 * unit;
            var nominal = CharacteristicCurve.Uniform(c.Item1, 2 * unit / c.Item1);
            long[] counts = [.. StandardNormal.CellProbabilities(nominal.ForInput(sigma, offset).Thresholds.AsSpan()).Select(p => (long)Math.Round(p * 1e18))];
            var found = SamplerCalibration.FromStateCounts(nominal, counts);

            // Rounding moves a count by half a sample, where chance would move it by its square root.
            double rounding = 0.5 / Math.Sqrt(counts.Where(n => n > 0).Min());
            found.Sigma!.Value.ShouldBeNear(sigma, 1e-12, rounding * found.SigmaError!.Value);
            found.Offset!.Value.ShouldBeNear(offset, 0, 1e-12 * sigma + rounding * found.OffsetError!.Value);
        });

    [Fact]
    public void ThreeLevelsAreFittedExactlyHoweverLopsided() =>
        Gen.Select(Samples.Between(0, 18), Samples.Between(9, 18), Samples.Between(0, 18)).Select((a, b, c) => new[] { a, b, c }).ForAll(exponents =>
        {
            var nominal = CharacteristicCurve.ThreeLevel(0.612);
            var found = SamplerCalibration.FromStateCounts(nominal, [.. exponents.Select(e => (long)Math.Pow(10, e))]);
            nominal.ForInput(found.Sigma!.Value, found.Offset!.Value).Thresholds.Should().Equal(found.Curve.Thresholds, (x, y) => Math.Abs(x - y) < 1e-9);
            found.Fit.Should().BeNull();
        });

    [Fact]
    public void AnyHistogramGivesFiniteValuesOrSaysWhyNot() =>
        Gen.Int[4, 40].SelectMany(n => Samples.Between(-12, 12).Array[n]).ForAll(exponents =>
        {
            long[] counts = [.. exponents.Select(e => (long)Math.Pow(10, e))];
            counts[0]++;
            var found = SamplerCalibration.FromStateCounts(CharacteristicCurve.Uniform(counts.Length, 1), counts);
            double?[] positive = [found.Sigma, found.SigmaError, found.OffsetError];
            positive.Count(x => x is > 0 and < double.PositiveInfinity).Should().Be(found.State == SamplerState.Measured ? 3 : 0);
            found.Fit?.PValue.Should().BeInRange(0, 1);
        });

    [Theory]
    [InlineData(4, 1.0, 1.2, 0.3)]
    [InlineData(15, 1.0, 1.1, -0.4)]
    [InlineData(256, 1.0, 12.0, 3.0)]
    public void ErrorsAndPValuesHoldInSimulation(int levels, double step, double sigma, double offset)
    {
        const int Trials = 500;
        var nominal = CharacteristicCurve.Uniform(levels, step);
        var counting = new Counting(levels);
        SamplerCalibration[] runs = [.. Enumerable.Range(0, Trials).Select(_ => SamplerCalibration.FromStateCounts(nominal, counting.States(nominal, sigma, offset, 1000)))];
        int middle = levels / 2;
        Counting.ShouldHaveRate(runs.Count(r => Math.Abs(r.Sigma!.Value - sigma) < r.SigmaError), Trials, 0.6827);
        Counting.ShouldHaveRate(runs.Count(r => Math.Abs(r.Offset!.Value - offset) < r.OffsetError), Trials, 0.6827);
        Counting.ShouldHaveRate(runs.Count(r => Math.Abs(r.OffsetOverSigma!.Value - offset / sigma) < r.OffsetOverSigmaError), Trials, 0.6827);
        Counting.ShouldHaveRate(runs.Count(r => Math.Abs(r.Curve.Thresholds[middle] - (nominal.Thresholds[middle] - offset) / sigma) < r.ThresholdErrors[middle]), Trials, 0.6827);
        Counting.ShouldHaveRate(runs.Count(r => r.Fit!.PValue < 0.05), Trials, 0.05);
    }

    [Fact]
    public void TwoLevelsGiveOnlyTheOffsetOverSigma()
    {
        var found = SamplerCalibration.FromStateCounts(CharacteristicCurve.TwoLevel, [2500, 7500]);
        (found.State, found.Sigma, found.Offset, found.Fit).Should().Be((SamplerState.OneThreshold, null, null, null));
        found.OffsetOverSigma!.Value.ShouldBeNear(0.6744897501960817, 1e-15);
        found.OffsetOverSigmaError!.Value.ShouldBeNear(Math.Sqrt(0.25 * 0.75 / 10_000) / 0.317776572684107, 1e-14);
    }

    [Theory]
    [InlineData(new long[] { 0, 0, 9, 0 }, SamplerState.Dead)]
    [InlineData(new long[] { 0, 0, 9, 4 }, SamplerState.OneThreshold)]
    [InlineData(new long[] { 9, 0, 0, 4 }, SamplerState.Overdriven)]
    [InlineData(new long[] { 100_000_000_000_000_000, 12, 0, 20_000_000_000_000_000 }, SamplerState.Overdriven)]
    public void CountsThatDetermineNothingSayWhy(long[] counts, SamplerState state)
    {
        var found = SamplerCalibration.FromStateCounts(Samples.PaperCurve, counts);
        (found.State, found.Sigma, found.Offset, found.OffsetOverSigma).Should().Be((state, null, null, null));
        found.ThresholdErrors.Should().OnlyContain(error => error > 0);
    }

    [Fact]
    public void AStuckBitFailsTheFit()
    {
        GoodnessOfFit fit = SamplerCalibration.FromStateCounts(CharacteristicCurve.Uniform(8, 0.586), [1190, 0, 3810, 0, 3810, 0, 1190, 0]).Fit!;
        fit.PValue.Should().BeLessThan(1e-100);
        fit.MisplacedFraction.Should().BeGreaterThan(0.4);
    }

    [Fact]
    public void LevelsOfNoWidthAreSkippedAndMustBeEmpty()
    {
        var padded = new CharacteristicCurve([double.NegativeInfinity, -1, 0, 0, 1], [0.0, 1, 2, 3, 4, 5]);
        SamplerCalibration.FromStateCounts(padded, [0, 500, 2000, 0, 4000, 3500]).Sigma!.Value.ShouldBeNear(0.971516846553836, 1e-12);
        FluentActions.Invoking(() => SamplerCalibration.FromStateCounts(padded, [0, 5, 20, 1, 40, 35])).Should().Throw<ArgumentException>().WithMessage("counts[3] is 1*no width*");
        FluentActions.Invoking(() => SamplerCalibration.FromStateCounts(padded, [1, 2])).Should().Throw<ArgumentException>().WithMessage("counts has 2 values*6 levels*");
    }

    [Fact]
    public void TheTextGivesWhatTheCountsDetermine()
    {
        var found = SamplerCalibration.FromStateCounts(CharacteristicCurve.Preset("vlba"), [6924, 13044, 13028, 7004]);
        found.ToString().Should().Be("σ = 1.0464 ± 0.0052, offset = 0.0033 ± 0.0056");
        found.Fit!.ToString().Should().Be("χ² = 0.12 (1 d.o.f.), p = 0.73");
        SamplerCalibration.FromStateCounts(CharacteristicCurve.TwoLevel, [2500, 7500]).ToString()
            .Should().Be("OneThreshold, offset/σ = 0.674 ± 0.014");
        SamplerCalibration.FromStateCounts(CharacteristicCurve.TwoLevel, [0, 9]).ToString().Should().Be("Dead");
    }

    private static void ShouldMatch(SamplerCalibration found, params double[] expected) =>
        new[] { found.Sigma, found.SigmaError, found.Offset, found.OffsetError, found.OffsetOverSigmaError }
            .Should().Equal(expected, (x, y) => Math.Abs(x!.Value / y - 1) < 1e-10);
}
