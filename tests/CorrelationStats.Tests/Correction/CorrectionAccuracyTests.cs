using System.Numerics;
using System.Text.Json;
using Xunit.Abstractions;

namespace CorrelationStats.Tests;

public class CorrectionAccuracyTests(ITestOutputHelper output)
{
    private static readonly CharacteristicCurve s_fifteen = CharacteristicCurve.Uniform(15, 1);

    private static readonly Dictionary<string, Correlator> s_correlators = new()
    {
        ["unquantized"] = Correlator.Unquantized,
        ["four levels"] = Samples.Paper,
        ["reduced"] = Correlator.ReducedFourLevel(1, 3),
        ["three levels"] = Correlator.Quantized(CharacteristicCurve.ThreeLevel(0.612)),
        ["two by four"] = Correlator.Quantized(CharacteristicCurve.TwoLevel, Samples.PaperCurve),
        ["nearly equal"] = Correlator.Quantized(s_fifteen.ForInput(1.003), s_fifteen.ForInput(1.007)),
        ["equal to six digits"] = Correlator.Quantized(Samples.PaperCurve, Samples.PaperCurve.ForInput(1.000001, 1e-6)),
        ["offset"] = Correlator.Quantized(Samples.PaperCurve.ForInput(1.2, 0.3), Samples.PaperCurve.ForInput(0.8, -0.1)),
        ["weak"] = Correlator.Quantized(s_fifteen.ForInput(0.1), s_fifteen.ForInput(0.13)),
        ["nearly constant"] = Correlator.Quantized(CharacteristicCurve.ThreeLevel(0.075), new([7.83], [0.85, 1.04])),
        ["falling"] = Correlator.Quantized(Samples.PaperCurve, new([-0.5, 0.7], [2, 0, -1])),
        ["64 levels"] = Correlator.Quantized(CharacteristicCurve.Uniform(64, 0.1)),
    };

    public static TheoryData<string> Names => [.. s_correlators.Keys];

    public static TheoryData<string> OraclePairs => [.. Reference.Exact.EnumerateArray().Select(pair => pair.GetProperty("name").GetString()!).Where(name => name != "not monotone")];

    [Theory]
    [MemberData(nameof(OraclePairs))]
    public void TheOraclesMeansGiveItsRhoBack(string name)
    {
        JsonElement pair = Reference.Exact.Named(name);
        var correction = new VanVleckCorrection(pair.Correlator());
        foreach (JsonElement point in pair.Points())
        {
            double rho = point.Number("rho"), mean = point.Number("mean");
            correction.Correct(mean).ShouldBeNear(rho, 0, Allowed(correction.Correlator, rho, mean));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void TheWholeRangeComesBack(string name) => output.WriteLine($"{name}: {RoundTrip(s_correlators[name], 600):G2} of the bound");

    [Fact]
    public void AnyMonotoneCurvesComeBack() =>
        CsCheck.Gen.Select(Samples.MonotoneCurve, Samples.MonotoneCurve).ForAll(curves => RoundTrip(Correlator.Quantized(curves.Item1, curves.Item2), 60), count: 12);

    [Fact]
    public void TwoLevelsFollowVanVlecksSine()
    {
        var correction = new VanVleckCorrection(Correlator.Quantized(CharacteristicCurve.TwoLevel));
        Samples.Between(-1, 1).ForAll(r => correction.Correct(r).ShouldBeNear(Math.Sin(Math.PI / 2 * r), 1e-12));
    }

    [Theory]
    [InlineData("four levels")]
    [InlineData("offset")]
    [InlineData("falling")]
    public void TheImaginaryPartInvertsTheOddHalf(string name)
    {
        Correlator c = s_correlators[name];
        var correction = new VanVleckCorrection(c);
        foreach (Complex rho in new Complex[] { new(0.3, 0.4), new(-0.6, 0.7), new(0.1, -0.9), new(0.5, 0) })
        {
            Complex back = correction.Correct(new Complex(c.MeanProduct(rho.Real), (c.MeanProduct(rho.Imaginary) - c.MeanProduct(-rho.Imaginary)) / 2));
            (back - rho).Magnitude.Should().BeLessThan(2e-12);
        }
    }

    [Fact]
    public void TheLargestGridIsCorrectedToo()
    {
        var c = Correlator.Quantized(CharacteristicCurve.Uniform(4096, 0.003));
        var correction = new VanVleckCorrection(c);
        foreach (double rho in new[] { 1e-9, -0.4, 0.9, 0.998, 0.9999999 })
        {
            correction.Correct(c.MeanProduct(rho)).ShouldBeNear(rho, 1e-12);
        }
    }

    private static double Allowed(Correlator c, double rho, double mean)
    {
        double slope = Math.Abs(c.Slope(rho)), ulps = 4 * (Math.BitIncrement(Math.Abs(mean)) - Math.Abs(mean));
        double scale = c.MeanProduct(0) == 0 && Math.Abs(rho) < 0.1 ? Math.Abs(rho) : 1;
        return Math.Min(2, (1e-12 * scale * Math.Max(1, Math.Abs(c.Slope(0)) / slope)) + (ulps / slope) + double.Epsilon);
    }

    private static double RoundTrip(Correlator c, int count)
    {
        var random = new Random(count);
        double Draw(int i) => (i % 2 == 0 ? 1 : -1) * ((i % 3) switch
        {
            0 => random.NextDouble(),
            1 => 1 - Math.Pow(10, -15 * Math.Pow(random.NextDouble(), 2)),
            _ => Math.Pow(10, -200 * Math.Pow(random.NextDouble(), 3)),
        });
        double[] rhos = [-1, 0, 1, .. Enumerable.Range(0, count).Select(Draw)], means = Array.ConvertAll(rhos, c.MeanProduct), back = new double[rhos.Length];
        new VanVleckCorrection(c).Correct(means, back).Should().Be(default(CorrectionSummary));
        double worst = 0;
        for (int i = 0; i < rhos.Length; i++)
        {
            double allowed = Allowed(c, rhos[i], means[i]);
            back[i].ShouldBeNear(rhos[i], 0, allowed, $"the curves are {c.X} and {c.Y}");
            worst = Math.Max(worst, Math.Abs(back[i] - rhos[i]) / allowed);
        }

        return worst;
    }
}
