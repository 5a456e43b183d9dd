using CsCheck;
using static CorrelationStats.Tests.Samples;

namespace CorrelationStats.Tests;

public class SeriesTests
{
    [Fact]
    public void OrdersOneToFourAreThePapersFormulas() => Gen.Select(OddCurve, OddCurve, Gen.Int[1, 4]).ForAll(c =>
    {
        (CurveMoments x, CurveMoments y, int order) = (c.Item1.Moments, c.Item2.Moments, c.Item3);
        double aa = x.A * y.A, bb = x.B * y.B, cubic = (3 * x.B - x.D) * (3 * y.B - y.D), quadratic = (x.A - x.C) * (y.A - y.C) / 2;
        double quartic = (3 * x.A - 6 * x.C + x.E) * (3 * y.A - 6 * y.C + y.E) / 24;
        CorrelationSeries series = Correlator.Quantized(c.Item1, c.Item2).Series(order);
        Matches(series.MeanProductCoefficients, [0, bb, 0, cubic / 6, 0]);
        Matches(series.MeanSquaredProductCoefficients, [aa, 0, quadratic, 0, quartic]);
        Matches(series.RealVarianceCoefficients, [aa, 0, quadratic - bb * bb, 0, quartic - bb * cubic / 3]);
        Matches(series.ImaginaryVarianceCoefficients, [aa, 0, -bb * bb, 0, -bb * cubic / 3]);

        void Matches(IEnumerable<double> actual, double[] expected) =>
            actual.Should().Equal(expected.Take(order + 1), (a, e) => Math.Abs(a - e) <= 1e-14 * (aa + Math.Abs(e)));
    });

    [Fact]
    public void HighOrdersConvergeToTheOracle()
    {
        var pair = Reference.Exact.Named("four-level with DC offsets");
        var point = pair.Points().Single(p => p.Number("rho") == 0.99);
        foreach (Correlator correlator in new[] { pair.Correlator(), pair.Correlator().AsTable() })
        {
            CorrelationStatistics s = correlator.Series(correlator.HasProductTable ? 3000 : 10_000).Statistics(0.99, 1);
            s.Mean.Real.ShouldBeNear(point.Number("mean"), 1e-13);
            (2 * s.RealVariance).ShouldBeNear(point.Number("realVariance"), 1e-12);
            (2 * s.ImaginaryVariance).ShouldBeNear(point.Number("imaginaryVariance"), 1e-12);
        }
    }

    [Fact]
    public void TheReducedCorrelatorsSeriesFindsItsImaginaryNoise() =>
        (2 * Correlator.ReducedFourLevel(1, 3).Series(300).Statistics(0.9, 1).ImaginaryVariance).ShouldBeNear(4.21541, 0, 5e-6);

    [Fact]
    public void ANegativeCutVarianceIsReturnedWithANaNSnr()
    {
        // An offset adds a linear term to the variance, which overshoots.
        CorrelationStatistics s = Correlator.Quantized(new CharacteristicCurve([1.0], [0.0, 1.0])).Series(1).Statistics(-1, 1);
        s.RealVariance.Should().BeNegative();
        s.Snr.Should().Be(double.NaN);
    }

    [Fact]
    public void TheUnquantizedSeriesEndsAtTheSecondOrder()
    {
        Correlator.Unquantized.Series(1).RealSampleStatistics(0.5, 1).Variance.Should().Be(1);
        Correlator.Unquantized.Series(4).RealVarianceCoefficients.Should().Equal(1, 0, 1, 0, 0);
    }
}
