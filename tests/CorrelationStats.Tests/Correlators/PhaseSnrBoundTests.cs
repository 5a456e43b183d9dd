using System.Numerics;
using CsCheck;

namespace CorrelationStats.Tests;

/// <summary>The theorem of docs/background/phase-snr.md, and where it ends.</summary>
public class PhaseSnrBoundTests
{
    // Arbitrary curves lie far below the bound. These come within a percent of it, so that a small excess would show.
    private static readonly Gen<CharacteristicCurve> s_nearlyLinear = Samples.Between(-0.03, 0.03).Array[4].Select(Bent);

    private static readonly Gen<CharacteristicCurve> s_curve = Gen.OneOf(Samples.AnyCurve, s_nearlyLinear);

    [Fact]
    public void CurvesOfZeroMeanNeverBeatTheUnquantizedPhaseSnr()
    {
        double closest = 0;
        Gen.Select(s_curve.Select(Centred), s_curve.Select(Centred), Samples.Rho).ForAll(c => closest = Math.Max(closest, Ratio(Correlator.Quantized(c.Item1, c.Item2), c.Item3)), 300);

        closest.Should().BeInRange(0.99, 1);
    }

    [Fact]
    public void AnOffsetOnlyLowersThePhaseSnr() => Gen.Select(s_curve, s_curve, Samples.Rho).ForAll(c =>
        Ratio(Correlator.Quantized(c.Item1, c.Item2), c.Item3).Should().BeLessThanOrEqualTo(Ratio(Correlator.Quantized(Centred(c.Item1), Centred(c.Item2)), c.Item3) * (1 + 1e-9)));

    [Fact]
    public void AProductTableCanBeatIt()
    {
        const int Levels = 128;
        var curve = CharacteristicCurve.Uniform(Levels, 0.08);
        var products = new double[Levels, Levels];
        for (int i = 0; i < Levels; i++)
        {
            for (int j = 0; j < Levels; j++)
            {
                double x = 0.08 * curve.Weights[i], y = 0.08 * curve.Weights[j];
                products[i, j] = x * y + (x * x - 1) * (y * y - 1) / 5;
            }
        }

        // Without the steps, the signal is ρ + 0.4ρ² = 0.6 and the variance 1 − ρ² + 0.16(1 − ρ⁴) = 0.9: a ratio of √1.2.
        Ratio(Correlator.FromProductTable(curve.Thresholds.AsSpan(), curve.Thresholds.AsSpan(), products), 0.5).Should().BeApproximately(Math.Sqrt(1.2), 0.002);
    }

    [Fact]
    public void AtAComplexRhoTwoCurvesCanJustBeatIt()
    {
        var curve = CharacteristicCurve.Uniform(1024, 0.01);
        CharacteristicCurve Cubic(double c) => new(curve.Thresholds.AsSpan(), [.. curve.Weights.Select(level => 0.01 * level).Select(x => x + c * x * (x * x - 3))]);

        // Without the steps, Gauss–Hermite quadrature over the four parts is exact and gives 1.000277.
        // The steps add 0.01²/12 to each input's variance, which costs (0.01²/12)/(1 − 0.9²) = 4.4e-5.
        Ratio(Correlator.Quantized(Cubic(0.02), Cubic(-0.02)), Complex.FromPolarCoordinates(0.9, Math.PI / 4)).Should().BeApproximately(1.000277 - 4.4e-5, 1e-5);
    }

    private static double Ratio(Correlator correlator, Complex rho) =>
        correlator.Statistics(rho, 1).PhaseSnr / (rho.Magnitude * Math.Sqrt(2 / ((1 - rho.Magnitude) * (1 + rho.Magnitude))));

    /// <summary>A fine staircase that follows x + Σ cₙxⁿ/n!.</summary>
    private static CharacteristicCurve Bent(double[] c)
    {
        var curve = CharacteristicCurve.Uniform(32, 0.2);
        return new(curve.Thresholds.AsSpan(), [.. curve.Weights.Select(level => 0.2 * level).Select(x => x + c[0] + x * (c[1] + x / 2 * (c[2] + x / 3 * c[3])))]);
    }

    private static CharacteristicCurve Centred(CharacteristicCurve curve)
    {
        double mean = curve.Weights[0] + curve.Thresholds.Select((t, i) => (curve.Weights[i + 1] - curve.Weights[i]) * MathNet.Numerics.Distributions.Normal.CDF(0, 1, -t)).Sum();
        return new(curve.Thresholds.AsSpan(), [.. curve.Weights.Select(weight => weight - mean)]);
    }
}
