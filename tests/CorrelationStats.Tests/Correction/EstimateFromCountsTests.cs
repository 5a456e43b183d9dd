using CsCheck;

namespace CorrelationStats.Tests;

public class EstimateFromCountsTests
{
    private static readonly Correlator s_sign = Correlator.Quantized(CharacteristicCurve.TwoLevel);
    private static readonly Correlator s_skewed = Correlator.Quantized(new([-0.9, 0.2, 1.1], [-2.0, -1, 1, 4]), new([-0.3, 0.8], [0.0, 1, 3]));

    [Fact]
    public void TheErrorAtStrongCorrelationMatchesTheAnchor()
    {
        RealEstimate estimate = VanVleckCorrection.EstimateFromCounts(Samples.Paper, Expected(Samples.Paper, 0.9, 1e14));
        estimate.Rho.ShouldBeNear(0.9, 1e-12);
        (estimate.Error * 1e7).Should().BeApproximately(0.3017, 5e-5);
        estimate.IsSaturated.Should().BeFalse();
    }

    [Fact]
    public void BalancedSignsFollowTheArcsineLaw()
    {
        RealEstimate estimate = VanVleckCorrection.EstimateFromCounts(s_sign, new long[,] { { 800, 200 }, { 200, 800 } });
        estimate.Rho.ShouldBeNear(Math.Sin(0.3 * Math.PI), 1e-14);
        estimate.Error.ShouldBeNear(Math.PI / 2 * Math.Cos(0.3 * Math.PI) * Math.Sqrt(0.64 / 2000), 1e-13);

        // The share that disagrees is acos(ρ)/π, and its interval is Wilson's.
        double z = 1.959963984540054, centre = (400 + z * z / 2) / (2000 + z * z), half = z * Math.Sqrt(320 + z * z / 4) / (2000 + z * z);
        Interval interval = estimate.ConfidenceInterval(0.95);
        interval.Low.ShouldBeNear(Math.Cos(Math.PI * (centre + half)), 1e-7);
        interval.High.ShouldBeNear(Math.Cos(Math.PI * (centre - half)), 1e-7);
    }

    [Theory]
    [InlineData(false, 0.8)]
    [InlineData(false, -0.4)]
    [InlineData(true, 0.7)]
    public void TheErrorIsThatOfMovingEachCount(bool reduced, double rho)
    {
        const long Nudge = 1_000_000;
        Correlator correlator = reduced ? Correlator.ReducedFourLevel(0.9, 3) : s_skewed;
        long[,] counts = Expected(correlator, rho, 1e12);
        double variance = 0;
        for (int a = 0; a < counts.GetLength(0); a++)
        {
            for (int b = 0; b < counts.GetLength(1); b++)
            {
                variance += counts[a, b] * Math.Pow((Nudged(a, b, Nudge) - Nudged(a, b, -Nudge)) / (2 * Nudge), 2);
            }
        }

        VanVleckCorrection.EstimateFromCounts(correlator, counts).Error.ShouldBeNear(Math.Sqrt(variance), 1e-7);

        double Nudged(int a, int b, long by)
        {
            var moved = (long[,])counts.Clone();
            moved[a, b] += by;
            return VanVleckCorrection.EstimateFromCounts(correlator, moved).Rho;
        }
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.5)]
    [InlineData(0.95)]
    public void IntervalsCoverAtTheirRates(double rho)
    {
        const int Trials = 1000;
        var counting = new Counting(seed: 1 + (int)(100 * rho));
        RealEstimate[] runs = [.. Enumerable.Range(0, Trials).Select(_ => VanVleckCorrection.EstimateFromCounts(Samples.Paper, counting.Pairs(Samples.Paper, rho, 1000)))];
        Counting.ShouldHaveRate(runs.Count(run => run.ConfidenceInterval(0.68).Contains(rho)), Trials, 0.68);
        Counting.ShouldHaveRate(runs.Count(run => run.ConfidenceInterval(0.95).Contains(rho)), Trials, 0.95);
        Counting.ShouldHaveRate(runs.Count(run => Math.Abs(run.Rho - rho) < run.Error), Trials, 0.6827);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void SamplesThatAllAgreeGiveAOneSidedError(int sign)
    {
        RealEstimate estimate = VanVleckCorrection.EstimateFromCounts(s_sign, sign > 0 ? new long[,] { { 500, 0 }, { 0, 500 } } : new long[,] { { 0, 500 }, { 500, 0 } });
        (estimate.Rho, estimate.IsSaturated).Should().Be((sign, true));

        // Wilson's 90% interval ends where the share z²/(N + z²) disagrees.
        const double Z = 1.645;
        estimate.Error.ShouldBeNear((1 - Math.Cos(Math.PI * Z * Z / (1000 + Z * Z))) / Z, 1e-6);
        estimate.ConfidenceInterval(0.95).Contains(sign).Should().BeTrue();
    }

    [Fact]
    public void AnEmptyCornerIsOnTheBoundaryAndSaysLittle()
    {
        RealEstimate estimate = VanVleckCorrection.EstimateFromCounts(s_sign, new long[,] { { 44268, 193 }, { 14, 0 } });
        (estimate.Rho, estimate.IsSaturated).Should().Be((-1, true));

        // At ρ = 0 the corner expects only 0.06 samples.
        estimate.ConfidenceInterval(0.68).Contains(0).Should().BeTrue();
        estimate.ConfidenceInterval(0.95).High.Should().BeLessThan(0.8);
    }

    [Fact]
    public void EmptyLevelsAreLeftOut()
    {
        RealEstimate padded = VanVleckCorrection.EstimateFromCounts(Samples.Paper, new long[,] { { 0, 0, 0, 0 }, { 40, 0, 10, 0 }, { 0, 0, 0, 0 }, { 10, 0, 40, 0 } });
        padded.Rho.ShouldBeNear(Math.Sin(0.3 * Math.PI), 1e-14);
    }

    [Fact]
    public void EightBitCountsGiveBackRho()
    {
        var correlator = Correlator.Quantized(CharacteristicCurve.Uniform(256, 0.03));
        RealEstimate estimate = VanVleckCorrection.EstimateFromCounts(correlator, Expected(correlator, 0.6, 1e16));
        estimate.Rho.ShouldBeNear(0.6, 1e-10);

        // So fine a quantizer is within a part in a thousand of Pearson's coefficient, whose error is (1 − ρ²)/√n.
        estimate.Error.ShouldBeNear(0.64e-8, 1e-3);
    }

    [Fact]
    public void SparseTablesGiveNestedIntervalsAndAPositiveError() =>
        Gen.Select(Samples.Rho, Gen.Int[20, 300], Gen.Int[0, 2], Gen.Int[1, 1 << 30]).ForAll(c =>
        {
            Correlator correlator = c.Item3 switch { 0 => s_skewed, 1 => Correlator.ReducedFourLevel(0.6, 3), _ => Correlator.Quantized(Samples.PaperCurve, new([-1, 0, 1], [3.0, 1, -1, -3])) };
            RealEstimate estimate = VanVleckCorrection.EstimateFromCounts(correlator, new Counting(c.Item4).Pairs(correlator, c.Item1, c.Item2));
            Interval narrow = estimate.ConfidenceInterval(0.68), wide = estimate.ConfidenceInterval(0.999999);
            new[] { -1, wide.Low, narrow.Low, estimate.Rho, narrow.High, wide.High, 1 }.Should().BeInAscendingOrder();
            estimate.Error.Should().BeInRange(1e-6, 2);
            wide.Contains(c.Item1).Should().BeTrue();
        });

    [Fact]
    public void WhatCannotBeEstimatedIsRefusedWithTheCause()
    {
        Refused(Correlator.Unquantized, new long[2, 2], "correlator is unquantized*");
        Refused(s_sign, null!, "*jointCounts*");
        Refused(s_sign, new long[2, 3], "jointCounts is 2 by 3*2 by 2*");
        Refused(s_sign, new long[2, 2], "jointCounts holds no samples*");
        Refused(s_sign, new long[,] { { 1, 2 }, { -3, 4 } }, "jointCounts is -3 at [1, 0]*");
        Refused(s_sign, new long[,] { { long.MaxValue, 2 }, { 3, 4 } }, "jointCounts adds up to more*");
        Refused(s_sign, new long[,] { { 0, 2 }, { 0, 4 } }, "*second stream stuck in level 1*");
        Refused(Correlator.ReducedFourLevel(1, 3), new long[,] { { 0, 0, 0, 0 }, { 0, 5, 1, 0 }, { 0, 1, 5, 0 }, { 0, 0, 0, 0 } }, "*does not depend on rho*");

        var wide = new long[257, 2];
        Enumerable.Range(0, 257).ToList().ForEach(level => wide[level, level % 2] = 1);
        Refused(Correlator.Quantized(CharacteristicCurve.Uniform(257, 0.03), CharacteristicCurve.TwoLevel), wide, "*limit is 256*");

        static void Refused(Correlator correlator, long[,] counts, string message) =>
            FluentActions.Invoking(() => VanVleckCorrection.EstimateFromCounts(correlator, counts)).Should().Throw<ArgumentException>().WithMessage(message);
    }

    private static long[,] Expected(Correlator correlator, double rho, double samples)
    {
        double[,] cells = BivariateNormal.CellProbabilities(correlator.X!.Thresholds.AsSpan(), correlator.Y!.Thresholds.AsSpan(), rho);
        var counts = new long[correlator.X.Levels, correlator.Y.Levels];
        for (int a = 0; a < correlator.X.Levels; a++)
        {
            for (int b = 0; b < correlator.Y.Levels; b++)
            {
                counts[a, b] = (long)Math.Round(samples * cells[a, b]);
            }
        }

        return counts;
    }
}
