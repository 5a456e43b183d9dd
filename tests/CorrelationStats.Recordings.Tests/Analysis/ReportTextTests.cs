using System.Globalization;
using System.Numerics;

namespace CorrelationStats.Recordings.Tests;

public sealed class ReportTextTests
{
    [Fact]
    public void APairShowsRhoWithItsErrorOrElseItsProblem()
    {
        var pair = new PairReport(Signals.Threads) { Problem = "No frames met." };
        InCommaCulture(pair).Should().Be("0:0,1:0: No frames met.");

        (pair.Rho, pair.Error) = (new Complex(0.300408, -0.1), new Complex(0.00183, 0.025));
        InCommaCulture(pair).Should().Be("0:0,1:0: ρ = 0.3004 ± 0.0018");

        (pair.IsComplex, pair.IsSaturated) = (true, true);
        InCommaCulture(pair).Should().Be("0:0,1:0: ρ = (0.3004 ± 0.0018) + (-0.100 ± 0.025)i (saturated)");
    }

    [Theory]
    [InlineData(5000, 5000, false, "3:1: 10000 1-bit real samples, efficiency 0.6366 of 0.6366, no fault")]
    [InlineData(5, 5, true, "3:1: 5 1-bit complex samples, efficiency 0.6366 of 0.6366, too few samples to judge")]
    [InlineData(0, 50, false, "3:1: 50 1-bit real samples, efficiency 0.0000 of 0.6366, Dead")]
    public void AStreamShowsItsHealth(long low, long high, bool isComplex, string text) =>
        InCommaCulture(OneBit(isComplex, low, high)).Should().Be(text);

    [Fact]
    public void ARecordingShowsHowMuchWasAnalyzed()
    {
        StreamReport[] streams = [OneBit(false, 500, 500), OneBit(false, 0, 1000)];
        var report = new RecordingReport([], [.. streams], [new PairReport(Signals.Threads)]);

        InCommaCulture(report).Should().Be("0 files, 2 streams (1 with faults), 1 pair");
    }

    private static StreamReport OneBit(bool isComplex, params long[] counts) =>
        new(new(3, 1), new CodeBook(1, false, false, null), isComplex, counts);

    private static string? InCommaCulture(object report)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = commas;
        try
        {
            return report.ToString();
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
