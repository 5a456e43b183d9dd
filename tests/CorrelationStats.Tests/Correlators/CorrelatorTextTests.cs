using System.Numerics;
using static CorrelationStats.Tests.ForeignCulture;

namespace CorrelationStats.Tests;

public class CorrelatorTextTests
{
    private static readonly Correlator s_twoLevel = Correlator.Quantized(CharacteristicCurve.TwoLevel);

    [Fact]
    public void ACorrelatorNamesItsLevelsAndEfficiency()
    {
        Text(Correlator.Unquantized).Should().Be("unquantized");
        Text(Samples.Paper).Should().Be("4 × 4 levels, efficiency 0.88115");
        Text(Correlator.ReducedFourLevel(1, 3)).Should().Be("4 × 4 levels with a product table, efficiency 0.869635");

        // The geometric mean of 2/π and 0.881149855.
        Text(Correlator.Quantized(CharacteristicCurve.TwoLevel, Samples.PaperCurve))
            .Should().Be("2 × 4 levels, efficiency 0.748971");
    }

    // Unquantized, the variances are (1 ± Re ρ²)/2N for complex samples and (1 + ρ²)/N for real ones.
    [Fact]
    public void StatisticsSayWhichKindOfSampleTheyCount()
    {
        Text(Correlator.Unquantized.Statistics(0.5, 100))
            .Should().Be("r = (0.500 ± 0.079) + (0.000 ± 0.061)i, SNR 6.325, for 100 complex samples at ρ = 0.5");
        Text(Correlator.Unquantized.Statistics(new Complex(0.3, -0.4), 100)).Should().Be(
            "r = (0.300 ± 0.068) + (-0.400 ± 0.073)i, SNR 6.325, for 100 complex samples at ρ = 0.3 - 0.4i");
        Text(Correlator.Unquantized.RealSampleStatistics(-0.5, 100))
            .Should().Be("r = -0.50 ± 0.11, SNR 4.472, for 100 real samples at ρ = -0.5");
    }

    [Fact]
    public void StatisticsWithoutNoiseOrWithANegativeVarianceStillPrint()
    {
        Text(s_twoLevel.RealSampleStatistics(1, 10))
            .Should().Be("r = 1 ± 0, SNR Infinity, for 10 real samples at ρ = 1");
        CorrelationSeries overshooting = Correlator.Quantized(new CharacteristicCurve([1.0], [0.0, 1.0])).Series(1);
        Text(overshooting.RealSampleStatistics(-1, 10)).Should().Contain("± NaN, SNR NaN");
    }

    // At ρ = 1 the product |x|² is exponential, with a skewness of 2 and an excess kurtosis of 6.
    [Fact]
    public void AShapeGivesBothParts() => Text(Correlator.Unquantized.Shape(1, 100))
        .Should().Be("Re: skewness 0.2, excess kurtosis 0.06; Im: skewness 0, excess kurtosis 0");

    // Two levels give (2/π)·asin ρ = (2/π)·(ρ + ρ³/6 + 3ρ⁵/40 + 5ρ⁷/112 + 35ρ⁹/1152 + …).
    [Fact]
    public void ASeriesShowsItsFirstTerms()
    {
        Text(s_twoLevel.Series(4)).Should().Be("order 4: Υ_XY ≈ 0.63662·ρ + 0.106103·ρ^3");
        Text(s_twoLevel.Series(100)).Should().Be(
            "order 100: Υ_XY ≈ 0.63662·ρ + 0.106103·ρ^3 + 0.0477465·ρ^5 + 0.0284205·ρ^7 + 0.0193417·ρ^9 + …");
    }

    [Fact]
    public void ASeriesShowsAnOffsetANegativeTermAndNoTermAtAll()
    {
        // P(x > 0 and y < 0) = 1/4 − asin(ρ)/2π.
        Text(Correlator.Quantized(new([0], [0, 1]), new([0], [1, 0])).Series(1))
            .Should().Be("order 1: Υ_XY ≈ 0.25 - 0.159155·ρ");
        Text(Correlator.Quantized(new CharacteristicCurve([0], [0, 0])).Series(3)).Should().Be("order 3: Υ_XY ≈ 0");
    }
}
