using System.Text.Json;
using Xunit.Abstractions;

namespace CorrelationStats.Tests;

public class OracleTests(ITestOutputHelper output)
{
    public static TheoryData<string> Pairs => Reference.Exact.Names();

    public static TheoryData<string> HardPairs => Reference.Hard.GetProperty("cases").Names();

    [Theory]
    [MemberData(nameof(Pairs))]
    public void CurvesMatchEveryRow(string name) => Compare(Reference.Exact.Named(name), c => c);

    [Theory]
    [MemberData(nameof(Pairs))]
    public void TheSameProductsAsATableMatchEveryRow(string name) => Compare(Reference.Exact.Named(name), c => c.AsTable());

    [Theory]
    [MemberData(nameof(HardPairs))]
    public void CurvesThatMakeTheFormulasCancelKeepTheirDigits(string name) => Compare(Reference.Hard.GetProperty("cases").Named(name), c => c);

    [Theory]
    [MemberData(nameof(HardPairs))]
    public void SlopeMatches(string name)
    {
        JsonElement pair = Reference.Hard.GetProperty("cases").Named(name);
        foreach (JsonElement point in pair.Points().Where(point => point.Number("rho") < 1))
        {
            pair.Correlator().Slope(point.Number("rho")).ShouldBeNear(point.Number("slope"), 1e-13, 1e-300, $"rho is {point.Number("rho")}");
        }
    }

    [Fact]
    public void MomentsMatchDirectQuadrature()
    {
        foreach (JsonElement pair in Reference.Exact.EnumerateArray().Where(pair => pair.TryGetProperty("xMoments", out _)))
        {
            CurveMoments moments = pair.Curve("x").Moments;
            foreach ((double actual, string name) in new[] { (moments.A, "A"), (moments.B, "B"), (moments.C, "C"), (moments.D, "D"), (moments.E, "E") })
            {
                actual.ShouldBeNear(pair.GetProperty("xMoments").Number(name), 2e-15);
            }
        }
    }

    private void Compare(JsonElement pair, Func<Correlator, Correlator> form)
    {
        Correlator correlator = form(pair.Correlator());
        double worstMean = 0, worstVariance = 0;
        foreach (JsonElement point in pair.Points())
        {
            double rho = point.Number("rho");
            CorrelationStatistics statistics = correlator.Statistics(rho, 1);
            worstMean = Math.Max(worstMean, Check(correlator.MeanProduct(rho), "mean", 1e-13));
            worstMean = Math.Max(worstMean, Check(statistics.Mean.Real, "mean", 1e-13));
            worstMean = Math.Max(worstMean, Check(correlator.MeanSquaredProduct(rho), "meanSquare", 1e-13));
            worstVariance = Math.Max(worstVariance, Check(2 * statistics.RealVariance, "realVariance", 1e-10));
            worstVariance = Math.Max(worstVariance, Check(2 * statistics.ImaginaryVariance, "imaginaryVariance", 1e-10));
            Math.Min(statistics.RealVariance, statistics.ImaginaryVariance).Should().BeGreaterThanOrEqualTo(0);

            // The oracle leaves about 1e-90 of its terms where the true value is zero.
            double Check(double actual, string quantity, double tolerance)
            {
                double expected = Math.Abs(point.Number(quantity)) < 1e-85 * point.Number("meanSquare") ? 0 : point.Number(quantity);
                actual.ShouldBeNear(expected, tolerance, 0, $"{quantity} at rho = {rho} must match");
                return expected == 0 ? 0 : Math.Abs(actual / expected - 1);
            }
        }

        output.WriteLine($"largest relative error: means {worstMean:E1}, variances {worstVariance:E1}");
    }
}
