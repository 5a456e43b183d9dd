using System.Globalization;
using System.Numerics;

namespace CorrelationStats.MonteCarlo.Tests;

/// <summary>Every test runs in a culture that has a decimal comma and its own minus sign.</summary>
public sealed class ToStringTests : IDisposable
{
    // Re r has the mean 2 and the variance 4/3, so its error is 0.577 and the SNR is √3. Im r is −Re r/2.
    // The SNR has the variance [1 + 3·(1 − 1/3)/4]/4, so its error is 0.612.
    private static readonly Complex[] s_values = [new(1, -0.5), new(3, -1.5), new(1, -0.5), new(3, -1.5)];

    private readonly CultureInfo _original = CultureInfo.CurrentCulture;

    public ToStringTests()
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture.NumberFormat.NumberDecimalSeparator = ",";
        culture.NumberFormat.NegativeSign = "~";
        CultureInfo.CurrentCulture = culture;
    }

    public void Dispose() => CultureInfo.CurrentCulture = _original;

    [Fact]
    public void ComplexSamplesShowBothPartsOfTheMean() => Result(realSamples: false).Quantized.ToString()
        .Should().Be("r = (2.00 ± 0.58) + (-1.00 ± 0.29)i, SNR = 1.73 ± 0.61");

    [Fact]
    public void AResultOfRealSamplesShowsTwoRealMeans() => Result(realSamples: true).ToString().Should().Be(
        "quantized: r = 2.00 ± 0.58, SNR = 1.73 ± 0.61; unquantized: r = 1.00 ± 0.29, SNR = 1.73 ± 0.61");

    [Fact]
    public void ARowShowsBothValuesAndZ() => new ComparisonRow(Quantity.RealMean, 1.57238, 1.5719, 0.0012).ToString()
        .Should().Be("RealMean: 1.5719 ± 0.0012, theory 1.57238, z = -0.40");

    [Fact]
    public void AComparisonNamesItsWorstRow()
    {
        var mean = new ComparisonRow(Quantity.RealMean, theory: 1, simulated: 2, standardError: 2);
        var variance = new ComparisonRow(Quantity.RealVariance, theory: 4, simulated: 1, standardError: 2);

        new TheoryComparison(new([mean, variance]), new([mean])).ToString().Should().Be(
            "quantized: largest |z| = 1.50, for RealVariance; unquantized: largest |z| = 0.50, for RealMean");
    }

    [Fact]
    public void AShardShowsItsShare()
    {
        var simulation = new Simulation(Correlator.Unquantized, 0.5) { Samples = 4, Realizations = 10, Seed = -7 };

        simulation.RunShard(1, 4).ToString().Should().Be("shard 1/4: 3 of 10 realizations, seed -7");
    }

    private static SimulationResult Result(bool realSamples)
    {
        var simulation = new Simulation(Correlator.Unquantized, 0.5) { RealSamples = realSamples };
        Complex[] halves = [.. s_values.Select(value => value / 2)];
        return new(simulation, new(RealizationMoments.Of(s_values), []), new(RealizationMoments.Of(halves), []));
    }
}
