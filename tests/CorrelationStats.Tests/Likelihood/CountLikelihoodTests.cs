using CsCheck;
using static CorrelationStats.Tests.CountTables;

namespace CorrelationStats.Tests;

public class CountLikelihoodTests
{
    private static readonly CharacteristicCurve s_paper = Samples.PaperCurve;
    private static readonly long[,] s_moderate = { { 625, 648, 296, 38 }, { 625, 1423, 1065, 280 }, { 280, 1065, 1423, 625 }, { 38, 296, 648, 625 } };

    // From R's polycor: polychor(table), whose optimizer stops at 1.2e-4, and the same objective optimized with tol = 1e-12.
    public static TheoryData<long[,], double, double> Polychor => new()
    {
        { s_moderate, 0.492130940612, 0.492130479206 },
        { new long[,] { { 40, 10 }, { 15, 35 } }, 0.712731857262, 0.712726911609 },
        { new long[,] { { 2, 11, 48, 90, 31 }, { 20, 75, 102, 44, 6 }, { 61, 58, 19, 3, 0 } }, -0.743719962244, -0.743710439825 },
        { new long[,] { { 310, 42, 0, 0 }, { 37, 590, 66, 0 }, { 0, 71, 602, 45 }, { 0, 1, 39, 297 } }, 0.977150236195, 0.977140015794 },
    };

    [Theory]
    [MemberData(nameof(Polychor), DisableDiscoveryEnumeration = true)]
    public void TheEstimateIsThatOfPolychor(long[,] counts, double byDefault, double converged)
    {
        MaximumLikelihood.Estimate(counts).Rho.ShouldBeNear(byDefault, 0, 1.2e-4);
        MaximumLikelihood.Estimate(counts).Rho.ShouldBeNear(converged, 0, 5e-8);
    }

    // From tests/reference/make_likelihood.py. The stray pair's probability is below 1e-7000.
    [Fact]
    public void TheEstimateMatchesTheOracleEvenWithAnOutlier()
    {
        MaximumLikelihood.Estimate(s_moderate).Rho.ShouldBeNear(0.49213047782495742, 1e-14);
        var three = CharacteristicCurve.ThreeLevel(1);
        MaximumLikelihood.Estimate(new long[,] { { 10_000_000, 100, 1 }, { 100, 40_000_000, 100 }, { 0, 100, 10_000_000 } }, three, three).Rho.ShouldBeNear(0.99998462894267594, 1e-15);
    }

    [Fact]
    public void MeasuredThresholdsRaiseTheErrorAsTheReferenceSays()
    {
        long[,] counts = Expected(s_paper, s_paper, 0.9, 1e12);
        (1e6 * MaximumLikelihood.Estimate(counts).Error).ShouldBeNear(0.2991, 0, 5e-5);
        (1e6 * MaximumLikelihood.Estimate(counts, Samples.Paper).Error).ShouldBeNear(0.2738791, 0, 5e-8);
    }

    [Theory]
    [InlineData(0.6)]
    [InlineData(-0.85)]
    public void TheErrorIsTheSpreadOfEachCellsInfluence(double rho)
    {
        long[,] counts = Expected(new([-0.7, 0.4], [0, 1, 2]), new([-1, 0.2, 0.9], [0, 1, 2, 3]), rho, 1e14);
        RealEstimate estimate = MaximumLikelihood.Estimate(counts);
        double variance = 0;
        for (int n = 0; n < counts.Length; n++)
        {
            long[,] nudged = (long[,])counts.Clone();
            nudged[n / 4, n % 4] += 10_000_000;
            variance += counts[n / 4, n % 4] * Math.Pow((MaximumLikelihood.Estimate(nudged).Rho - estimate.Rho) / 1e7, 2);
        }

        estimate.Error.ShouldBeNear(Math.Sqrt(variance), 1e-5);
    }

    [Theory]
    [InlineData(2, 0.3)]
    [InlineData(4, 0)]
    [InlineData(4, -0.7)]
    [InlineData(4, 1 - 1e-12)]
    [InlineData(16, 0.95)]
    [InlineData(16, -1 + 1e-9)]
    [InlineData(256, 0.6)]
    public void HugeCountsGiveRhoBackToTheLastDigits(int levels, double rho)
    {
        var curve = CharacteristicCurve.Uniform(levels, 5.0 / levels);
        long[,] counts = Expected(curve, curve, rho, 1e15);
        MaximumLikelihood.Estimate(counts).Rho.ShouldBeNear(rho, 0, 1e-12 * (1 - Math.Abs(rho)) + 2e-16);
        MaximumLikelihood.Estimate(counts, curve, curve).Rho.ShouldBeNear(rho, 0, 1e-12 * (1 - Math.Abs(rho)) + 2e-16);
    }

    [Fact]
    public void HugeCountsGiveAnIntervalOfOneErrorEachWay()
    {
        RealEstimate estimate = MaximumLikelihood.Estimate(Expected(s_paper, s_paper, 0.9, 1e15));
        Interval interval = estimate.ConfidenceInterval(OneSigma);
        (interval.High - estimate.Rho).ShouldBeNear(estimate.Error, 1e-5);
        (estimate.Rho - interval.Low).ShouldBeNear(estimate.Error, 1e-5);
    }

    [Theory]
    [InlineData(0.02, 100_000)]
    [InlineData(-0.8, 300)]
    [InlineData(0.9999, 20_000)]
    public void SparseEightBitTablesReachTheUnquantizedPrecision(double rho, int samples)
    {
        RealEstimate estimate = MaximumLikelihood.Estimate(Drawn(Generator(5), CharacteristicCurve.Uniform(256, 0.03), rho, samples));
        estimate.Rho.ShouldBeNear(rho, 0, 4 * estimate.Error);
        estimate.Error.Should().BeInRange(0.5 * (1 - rho * rho) / Math.Sqrt(samples), 2 * (1 - rho * rho) / Math.Sqrt(samples));
    }

    [Fact]
    public void AnEmptyCornerPutsTheEstimateOnTheBoundary()
    {
        RealEstimate estimate = MaximumLikelihood.Estimate(new long[,] { { 44268, 193 }, { 14, 0 } });
        (estimate.Rho, estimate.IsSaturated).Should().Be((-1, true));

        // The empty cell expects only 0.06 pairs at ρ = 0, so the counts allow that and more.
        estimate.ConfidenceInterval(0.95).Low.Should().Be(-1);
        estimate.ConfidenceInterval(0.95).High.Should().BeInRange(0.3, 0.7);
        estimate.ConfidenceInterval(OneSigma).High.Should().BePositive();
        estimate.Error.Should().Be(1, "no error exceeds the range of ρ");
    }

    // With every pair agreeing, ln L = N·ln(1 − acos ρ/π), which has dropped by z²/2 at acos ρ = π(1 − e^(−z²/2N)).
    // The error is half the width at z = 2.
    [Theory]
    [InlineData(10)]
    [InlineData(1e5)]
    public void PerfectAgreementHasTheBinomialInterval(double samples)
    {
        long[,] counts = { { (long)samples / 2, 0 }, { 0, (long)samples / 2 } };
        const double Z = 2;
        double angle = Math.PI * (1 - Math.Exp(-Z * Z / 2 / samples));
        foreach (RealEstimate estimate in new[] { MaximumLikelihood.Estimate(counts), MaximumLikelihood.Estimate(counts, Correlator.Quantized(CharacteristicCurve.TwoLevel)) })
        {
            (estimate.Rho, estimate.IsSaturated, estimate.ConfidenceInterval(0.95).High).Should().Be((1, true, 1));
            estimate.Error.ShouldBeNear(2 * Math.Pow(Math.Sin(angle / 2), 2) / Z, 1e-5);
        }
    }

    [Fact]
    public void PerfectAgreementOfVeryManySamplesKeepsAnErrorWithinTheRoundingOfRho()
    {
        const long Half = 500_000_000_000_000;
        MaximumLikelihood.Estimate(new long[,] { { Half, 0 }, { 0, Half } }).Error.Should().BeInRange(1e-30, 1 - Math.BitDecrement(1.0));
    }

    [Fact]
    public void EmptyLevelsAreLeftOut()
    {
        RealEstimate padded = MaximumLikelihood.Estimate(new long[,] { { 0, 40, 10 }, { 0, 0, 0 }, { 0, 15, 35 } }), plain = MaximumLikelihood.Estimate(new long[,] { { 40, 10 }, { 15, 35 } });
        (padded.Rho, padded.Error).Should().Be((plain.Rho, plain.Error));
    }

    [Fact]
    public void ALevelOfOneSampleAmongVeryManyChangesNothing()
    {
        const long Many = 1_000_000_000_000_000_000;
        MaximumLikelihood.Estimate(new long[,] { { 2 * Many, Many }, { 1, 0 }, { Many, 2 * Many } }).Rho.ShouldBeNear(0.5, 1e-14);
    }

    [Fact]
    public void NoOtherRhoIsMoreLikelyAndTheIntervalHoldsEveryLikelyOne()
    {
        double[] grid = [.. Enumerable.Range(-40, 81).Select(n => Math.Tanh(n / 10.0))];
        ArbitraryTables().ForAll(sample =>
        {
            (CharacteristicCurve x, CharacteristicCurve y, long[,] counts) = sample;
            RealEstimate estimate = MaximumLikelihood.Estimate(counts, x, y);
            Interval interval = estimate.ConfidenceInterval(0.95);
            double best = LogLikelihood(counts, x, y, estimate.Rho);
            string because = $"of {x}, {y}, {string.Join(' ', counts.Cast<long>())}";
            foreach (double rho in grid)
            {
                double drop = best - LogLikelihood(counts, x, y, rho);
                drop.Should().BeGreaterThan(-1e-9 * (1 - best), because);
                (drop > 1.92 || interval.Contains(rho)).Should().BeTrue(because);
            }

            foreach (double end in new[] { interval.Low, interval.High }.Where(end => Math.Abs(end) < 1))
            {
                (best - LogLikelihood(counts, x, y, end)).ShouldBeNear(1.9207294, 1e-4, because: because);
            }
        });
    }

    [Fact]
    public void TransposingKeepsTheEstimateAndMirroringNegatesIt() => ArbitraryTables().ForAll(sample =>
    {
        long[,] counts = sample.Counts;
        int rows = counts.GetLength(0), columns = counts.GetLength(1);
        RealEstimate estimate = MaximumLikelihood.Estimate(counts), turned = MaximumLikelihood.Estimate(Build(columns, rows, (j, i) => counts[rows - 1 - i, j]));
        turned.Rho.ShouldBeNear(-estimate.Rho, 0, 1e-11);
        turned.Error.ShouldBeNear(estimate.Error, 1e-7);
        estimate.ConfidenceInterval(0.5).Contains(estimate.Rho).Should().BeTrue();
    });

    [Fact]
    public void UnusableCountsAreRefusedWithTheReason()
    {
        var gap = new CharacteristicCurve([0, 0], [-1, 0, 1]);
        Refused(() => MaximumLikelihood.Estimate(new long[,] { { 5, 7 }, { 0, 0 } }), "*first stream stuck in level 0*");
        Refused(() => MaximumLikelihood.Estimate(new long[,] { { 5, -7 }, { 1, 2 } }), "*-7*");
        Refused(() => MaximumLikelihood.Estimate(new long[2, 2]), "*jointCounts*");
        Refused(() => MaximumLikelihood.Estimate(null!), "*jointCounts*");
        Refused(() => MaximumLikelihood.Estimate(s_moderate, gap, s_paper), "*4 by 4*3 by 4*");
        Refused(() => MaximumLikelihood.Estimate(s_moderate, Correlator.Unquantized), "*unquantized*");
        Refused(() => MaximumLikelihood.Estimate(Build(3, 3, (_, _) => 1), gap, gap), "*level 1 of the first stream*");

        static void Refused(Func<RealEstimate> call, string message) => call.Should().Throw<ArgumentException>().WithMessage(message);
    }

    // Counts that no Gaussian gave, so that peaks are often several or on the boundary.
    private static Gen<(CharacteristicCurve X, CharacteristicCurve Y, long[,] Counts)> ArbitraryTables()
    {
        var curve = Samples.AnyCurve.Where(candidate => candidate.Levels <= 4).Select(candidate => candidate.ForInput(1.5));
        return Gen.Select(curve, curve, Gen.Int[0, 7].Select(n => new long[] { 0, 0, 0, 0, 1, 2, 30, 5000 }[n]).Array[16])
            .Select((x, y, counts) => (x, y, Build(x.Levels, y.Levels, (i, j) => counts[4 * i + j] + (i == j && i < 2 ? 1 : 0))));
    }
}
