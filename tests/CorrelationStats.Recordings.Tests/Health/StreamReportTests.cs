using Gaussian = MathNet.Numerics.Distributions.Normal;

namespace CorrelationStats.Recordings.Tests;

public sealed class StreamReportTests
{
    // The two-bit thresholds lie midway between the weights, and are best at 0.9816σ.
    private const double BestSigma = (1 + 3.3359) / 2 / 0.9816;

    private static readonly Dictionary<int, CodeBook> s_books = new[] { 1, 2, 4, 8 }.ToDictionary(bits => bits, bits => new CodeBook(bits, false, false, null));

    [Fact]
    public void TheCountsGiveBackTheInput()
    {
        StreamReport report = Report(2, Expected(2, sigma: 2, offset: 0.1, values: 1e12), isComplex: true);

        report.Samples.Should().BeCloseTo(500_000_000_000, 2);
        report.Sigma.Should().BeApproximately(2, 1e-9);
        report.OffsetOverSigma.Should().BeApproximately(0.05, 1e-9);
        report.InputLevelDecibels.Should().BeApproximately(20 * Math.Log10(2 / BestSigma), 1e-3);
        report.Thresholds.Should().Equal([-2.26795 / 2, -0.05, 2.06795 / 2], (a, b) => Math.Abs(a - b) < 1e-9);
        report.Efficiency.Should().BeInRange(0.99 * report.BestEfficiency, report.BestEfficiency);
        report.Warnings.Should().BeEmpty();
    }

    [Fact]
    public void OneBitHasAnOffsetButNoLevel()
    {
        StreamReport report = Report(1, [5000, 5000]);

        (report.Rms, report.Sigma, report.OffsetOverSigma).Should().Be((1, null, 0));
        report.OffsetOverSigmaError.Should().BeApproximately(Math.Sqrt(Math.PI / 2e4), 1e-15);
        report.Efficiency.Should().BeApproximately(2 / Math.PI, 1e-15);
    }

    [Theory]
    [InlineData(2, 1.5 * BestSigma, 0, SamplerFault.InputLevelTooHigh, "3.5 dB too high")]
    [InlineData(2, BestSigma / 2, 0, SamplerFault.InputLevelTooLow, "6.0 dB too low")]
    [InlineData(2, 0.1, 0, SamplerFault.InputLevelTooLow, "only states 1 and 2")]
    [InlineData(4, 20, 0, SamplerFault.InputLevelTooHigh, "too high")]
    [InlineData(4, 1e9, 0, SamplerFault.InputLevelTooHigh, "too high to measure")]
    [InlineData(8, 1, 0, SamplerFault.InputLevelTooLow, "too low")]
    [InlineData(1, 1, -0.2, SamplerFault.DcOffset, "-0.20 sigma")]
    [InlineData(8, 30, 9, SamplerFault.DcOffset, "+0.30 sigma")]
    [InlineData(4, 0.01, 3, SamplerFault.Dead, "state 11")]
    public void ABadInputGetsItsOneWarning(int bits, double sigma, double offset, SamplerFault fault, string words)
    {
        StreamReport report = Report(bits, Expected(bits, sigma, offset));

        report.Faults.Should().Equal(fault);
        report.Warnings.Should().ContainSingle().Which.Should().Contain(words);
        report.IsDead.Should().Be(fault == SamplerFault.Dead);
    }

    [Theory]
    [InlineData(4, 2.5)]
    [InlineData(8, 3)]
    [InlineData(8, 36)]
    public void TheWrongOrderOfCodesIsUShapedEitherWay(int bits, double sigma)
    {
        long[] plain = Expected(bits, sigma), swapped = [.. plain[(plain.Length / 2)..], .. plain[..(plain.Length / 2)]];
        var twos = new CodeBook(bits, false, true, null);

        Report(bits, swapped).Warnings.Should().ContainSingle().Which.Should().Contain("probably in two's complement");
        new StreamReport(default, twos, false, plain).Warnings.Should().ContainSingle().Which.Should().Contain("probably in offset binary");
        var right = new StreamReport(default, twos, false, swapped);
        right.Faults.Should().BeEmpty();
        right.StateCounts.Should().Equal(swapped);
        right.Rms.Should().BeApproximately(Math.Sqrt(sigma * sigma + 1.0 / 12), 0.003 * sigma);
    }

    [Fact]
    public void TwoBitsCannotTellTwosComplementFromAStrongInput() =>
        Report(2, [3370, 1630, 1630, 3370]).Faults.Should().Equal(SamplerFault.UShaped, SamplerFault.InputLevelTooHigh);

    [Fact]
    public void AStuckBitLeavesStatesMissing()
    {
        long[] counts = Expected(4, 2.5);
        StreamReport report = Report(4, [.. counts.Select((count, code) => code % 2 == 0 ? count + counts[code + 1] : 0)]);

        report.Warnings[report.Faults.IndexOf(SamplerFault.MissingStates)].Should().StartWith("States 1, 3, 5, 7, 9, 11, 13, 15 never occur");
        report.Thresholds[0].Should().Be(report.Thresholds[1]);
    }

    [Fact]
    public void FifteenLevelsAreNotMissingOne()
    {
        long[] counts = Expected(4, 3.4);
        StreamReport report = Report(4, [0, counts[0] + counts[1], .. counts[2..]]);

        report.Faults.Should().BeEmpty();
        report.Sigma.Should().BeApproximately(3.4, 1e-4);
    }

    [Fact]
    public void BurstsAreNotGaussian() =>
        Report(8, [.. Expected(8, 15).Zip(Expected(8, 50, values: 2e5), (quiet, loud) => quiet + loud)]).Faults.Should().Equal(SamplerFault.NotGaussian);

    [Fact]
    public void NoSamplesAreDeadAndTenAlikeAreNoWarning()
    {
        Report(2, [0, 0, 0, 0]).Should().Match<StreamReport>(r => r.IsDead && r.Rms == 0 && r.Thresholds.IsEmpty && r.Faults.Single() == SamplerFault.Dead);
        Report(2, [0, 10, 0, 0]).Should().Match<StreamReport>(r => r.IsDead && r.Faults.IsEmpty);
    }

    [Theory]
    [InlineData(1, 1, 100)]
    [InlineData(2, BestSigma, 100)]
    [InlineData(4, 2.5, 10, 128)]
    [InlineData(4, 2.5, 200)]
    [InlineData(8, 20, 200, 32)]
    public void HealthyChannelsRaiseNoWarning(int bits, double sigma, int values, int channels = 1024)
    {
        var random = new Random(bits);
        for (int channel = 0; channel < channels; channel++)
        {
            long[] counts = new long[1 << bits];
            for (int i = 0; i < values; i++)
            {
                counts[s_books[bits].Ideal.Nominal.Level(Gaussian.Sample(random, 0, sigma))]++;
            }

            Report(bits, counts).Warnings.Should().BeEmpty();
        }
    }

    [Fact]
    public void AnyHistogramGetsAReport()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 120; trial++)
        {
            int bits = 1 << trial % 4;
            long[] counts = new long[1 << bits];
            for (int filled = random.Next(1, 6); filled > 0; filled--)
            {
                counts[random.Next(counts.Length)] += (long)Math.Pow(10, 13 * random.NextDouble());
            }

            StreamReport report = Report(bits, counts);
            report.Efficiency.Should().BeApproximately(EfficiencyOf(counts, s_books[bits].Weights), 1e-12);
            report.Efficiency.Should().BeInRange(0, report.BestEfficiency + 1e-9);
            report.Warnings.Should().HaveSameCount(report.Faults).And.NotContainMatch("*NaN*").And.NotContainMatch("*Infinity*");
        }
    }

    // (Σ Δw·φ(h))²/√(⟨w²⟩² − ⟨w⟩⁴), with Math.NET's normal distribution.
    private static double EfficiencyOf(long[] counts, double[] weights)
    {
        long total = counts.Sum();
        double[] shares = Array.ConvertAll(counts, count => (double)count / total);
        double mean = shares.Zip(weights, (share, weight) => share * weight).Sum();
        double variance = shares.Zip(weights, (share, weight) => share * (weight - mean) * (weight - mean)).Sum();
        double gain = 0;
        long below = 0;
        for (int i = 0; i < counts.Length - 1; i++)
        {
            below += counts[i];
            double threshold = Gaussian.InvCDF(0, 1, (double)Math.Min(below, total - below) / total);
            gain += (weights[i + 1] - weights[i]) * Gaussian.PDF(0, 1, threshold);
        }

        return variance > 0 ? gain * gain / Math.Sqrt(variance * (variance + 2 * mean * mean)) : 0;
    }

    private static StreamReport Report(int bits, long[] counts, bool isComplex = false) => new(default, s_books[bits], isComplex, counts);

    private static long[] Expected(int bits, double sigma, double offset = 0, double values = 1e6)
    {
        double[] weights = s_books[bits].Weights, below = [0, .. weights.Zip(weights[1..], (low, high) => Gaussian.CDF(offset, sigma, (low + high) / 2)), 1];
        return [.. below.Zip(below[1..], (low, high) => (long)Math.Round(values * (high - low)))];
    }
}
