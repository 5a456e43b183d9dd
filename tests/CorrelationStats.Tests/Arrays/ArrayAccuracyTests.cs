using System.Numerics;
using System.Text.Json;
using CsCheck;

namespace CorrelationStats.Tests;

public class ArrayAccuracyTests
{
    private static readonly CharacteristicCurve s_fifteen = CharacteristicCurve.Uniform(15, 1);

    private static readonly Dictionary<string, (CharacteristicCurve Curve, double[] Sigmas)> s_arrays = new()
    {
        ["15 levels"] = (s_fifteen, [0.2, 0.6, 1, 1.003, 3, 40]),
        ["15 levels, seldom reached"] = (s_fifteen, [0.05, 0.11, 0.15, 2]),
        ["-8 to 7"] = (new([.. Enumerable.Range(0, 15).Select(k => k - 7.5)], [.. Enumerable.Range(-8, 16).Select(k => (double)k)]), [0.5, 2, 3.1, 9]),
        ["unsigned codes"] = (new([-1, 0, 1], [0, 1, 2, 3]), [0.7, 1, 2]),
        ["DC offset"] = (Samples.PaperCurve.ForInput(1, 0.2), [0.8, 1, 1.5]),
        ["falling"] = (new([-1, 0, 1], [3, 1, -1, -3]), [0.5, 1, 2]),
        ["255 levels"] = (CharacteristicCurve.Uniform(255, 1), [6, 60]),
    };

    private static readonly double[] s_rhos = [0, 1e-200, -1e-9, 0.003, -0.05, 0.12, 0.19, -0.23, 0.27, 0.4, -0.7, 0.9, -0.97, 0.99, 0.994, -0.9999, 1 - 1e-9, 1, -1];

    public static TheoryData<string> Arrays => [.. s_arrays.Keys];

    public static TheoryData<string> OraclePairs => [.. Reference.Exact.EnumerateArray().Where(IsCorrectable).Select(pair => pair.GetProperty("name").GetString()!)];

    [Theory]
    [MemberData(nameof(Arrays))]
    public void EveryBaselineComesBackOverTheWholeRange(string name)
    {
        (CharacteristicCurve curve, double[] sigmas) = s_arrays[name];
        var array = new ArrayCorrection(curve, [.. sigmas.Select(sigma => curve.ForInput(sigma).Moments.A)]);
        for (int i = 0; i < sigmas.Length; i++)
        {
            array.Sigmas[i].ShouldBeNear(sigmas[i], 1e-13);
            for (int j = i; j < sigmas.Length; j++)
            {
                var correlator = Correlator.Quantized(curve.ForInput(array.Sigmas[i]), curve.ForInput(array.Sigmas[j]));
                double[] values = Array.ConvertAll(s_rhos, correlator.MeanProduct);
                array.Correct([.. values.Select(_ => i)], [.. values.Select(_ => j)], values, values).Should().Be(default(CorrectionSummary));
                foreach ((double actual, double rho) in values.Zip(s_rhos))
                {
                    actual.Should().BeApproximately(rho, Tolerance(correlator, rho), $"the inputs are {i} and {j}");
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(OraclePairs))]
    public void TheOraclesMeansGiveItsRhos(string name)
    {
        JsonElement pair = Reference.Exact.Named(name);
        var array = new ArrayCorrection([pair.Curve("x"), pair.Curve("y")], [pair.Curve("x").Moments.A, pair.Curve("y").Moments.A]);
        var rho = new double[1];
        foreach (JsonElement point in pair.Points())
        {
            array.Correct([0], [1], [point.Number("mean")], rho);
            rho[0].Should().BeApproximately(point.Number("rho"), Tolerance(pair.Correlator(), point.Number("rho")));
        }
    }

    [Fact]
    public void AnyTwoMonotoneCurvesComeBack()
    {
        int unflagged = 0;
        Gen.Select(Samples.MonotoneCurve, Samples.MonotoneCurve, Gen.OneOf(Samples.Rho, Samples.Between(-0.3, 0.3))).ForAll(
            sample =>
            {
                (CharacteristicCurve x, CharacteristicCurve y, double rho) = sample;
                var array = new ArrayCorrection([x, y], [x.Moments.A, y.Moments.A]);
                if (array.FlaggedInputs == 0)
                {
                    var correlator = Correlator.Quantized(x.ForInput(array.Sigmas[0]), y.ForInput(array.Sigmas[1]));
                    double[] values = [correlator.MeanProduct(rho)];
                    array.Correct([0], [1], values, values);
                    values[0].Should().BeApproximately(rho, Tolerance(correlator, rho));
                    unflagged++;
                }
            },
            count: 400);
        unflagged.Should().BeGreaterThan(100);
    }

    [Theory]
    [InlineData("15 levels", 1, 4)]
    [InlineData("-8 to 7", 2, 3)]
    [InlineData("unsigned codes", 0, 2)]
    [InlineData("DC offset", 0, 1)]
    public void TheImaginaryPartFollowsTheOddHalfOfTheMean(string name, int first, int second)
    {
        (CharacteristicCurve curve, double[] sigmas) = s_arrays[name];
        var array = new ArrayCorrection(curve, [.. sigmas.Select(sigma => curve.ForInput(sigma).Moments.A)]);
        var correlator = Correlator.Quantized(curve.ForInput(sigmas[first]), curve.ForInput(sigmas[second]));
        foreach (Complex rho in new Complex[] { new(0.02, -0.11), new(-0.1, 0.6), new(0.7, 0.01), new(-0.68, -0.7), new(0.01, 0.998) })
        {
            Complex[] mean = [new(correlator.MeanProduct(rho.Real), (correlator.MeanProduct(rho.Imaginary) - correlator.MeanProduct(-rho.Imaginary)) / 2)];
            var result = new Complex[1];
            array.Correct([first], [second], mean, result).Should().Be(default(CorrectionSummary));
            (result[0] - rho).Magnitude.Should().BeLessThan(Tolerance(correlator, rho.Imaginary) + Tolerance(correlator, rho.Real));
            array.CorrectToCovariance([first], [second], mean, mean);
            (mean[0] / (sigmas[first] * sigmas[second]) - result[0]).Magnitude.Should().BeLessThan(1e-13);
        }
    }

    [Fact]
    public void TheFieldCaseOfAWeakBaselineGivesItsCovariance()
    {
        double[] values = [-0.0247];
        Fifteen(1.0480776062, 0.9241032598).CorrectToCovariance([0], [1], values, values);
        values[0].Should().BeApproximately(-0.02470000237, 1e-10);
    }

    [Fact]
    public void AMeanJustPastTheLimitGivesOne()
    {
        double[] values = [6.125001171875, 6.125001171875];
        Fifteen(2.4677409724093606, 2.4677409724093606).Correct([0, 0], [1, 0], values, values).NotANumber.Should().Be(0);
        values.Should().Equal(1, 1);
    }

    [Fact]
    public void StrongCorrelationOfNearlyEqualInputsComesBack()
    {
        double[] values = [Correlator.Quantized(s_fifteen.ForInput(1.003), s_fifteen.ForInput(1.007)).MeanProduct(0.99)];
        Fifteen(1.003, 1.007).Correct([0], [1], values, values);
        values[0].Should().BeApproximately(0.99, 1e-12);
    }

    [Fact]
    public void TwoLevelsFollowTheArcsineLawWithNoSigma()
    {
        var array = new ArrayCorrection(CharacteristicCurve.TwoLevel, [1, 1, 0.5]);
        double[] values = [0.05, -0.5, 0.99, 0.1];
        array.Invoking(a => a.CorrectToCovariance([0], [1], [0.1], new double[1])).Should().Throw<InvalidOperationException>().WithMessage("*does not determine sigma*");
        array.Correct([0, 0, 0, 0], [1, 1, 1, 2], values, values).Should().Be(new CorrectionSummary(1, 0));
        values[..3].Should().Equal([0.05, -0.5, 0.99], (rho, mean) => Math.Abs(rho - Math.Sin(Math.PI / 2 * mean)) < 1e-13);
        array.Sigmas.Should().OnlyContain(sigma => double.IsNaN(sigma));
    }

    private static ArrayCorrection Fifteen(params double[] sigmas) => new(s_fifteen, [.. sigmas.Select(sigma => s_fifteen.ForInput(sigma).Moments.A)]);

    private static bool IsCorrectable(JsonElement pair) => new[] { pair.Curve("x"), pair.Curve("y") }.All(curve =>
        curve.Weights.SequenceEqual(curve.Weights.Order()) && (curve.Equals(CharacteristicCurve.TwoLevel) || curve.TrySigmaFromPower(curve.Moments.A, out _)));

    // The promise. At ρ = ±1 the slope is zero or infinite, so that just inside stands for it.
    private static double Tolerance(Correlator correlator, double rho)
    {
        double slope = Math.Abs(correlator.Slope(Math.Clamp(rho, -1 + 1e-15, 1 - 1e-15))), mean = Math.Abs(correlator.MeanProduct(rho));
        double scale = correlator.MeanProduct(0) == 0 ? Math.Min(1, 10 * Math.Abs(rho)) : 1;
        return Math.Min(2, 1e-12 * scale * Math.Max(1, Math.Abs(correlator.Slope(0)) / slope) + 4 * (Math.BitIncrement(mean) - mean) / slope);
    }
}
