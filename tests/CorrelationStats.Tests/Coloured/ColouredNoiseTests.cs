using System.Numerics;
using System.Text.Json;
using CsCheck;
using Xunit.Abstractions;

namespace CorrelationStats.Tests;

public class ColouredNoiseTests(ITestOutputHelper output)
{
    private const long Many = 1_000_000_000_000;

    private static readonly JsonElement s_oracle = Reference.Load("coloured.json");

    public static TheoryData<string> OracleCases => s_oracle.Names();

    [Theory]
    [MemberData(nameof(OracleCases))]
    public void TheNoiseMatchesTheOracle(string name)
    {
        JsonElement oracle = s_oracle.Named(name);
        Complex[] Lags(string key) => [.. oracle.Rows(key).Select(z => new Complex(z[0], z[1]))];
        var signals = SignalPair.FromLags(Lags("autoX"), Lags("autoY"), Lags("cross"));
        long n = oracle.GetProperty("samples").GetInt64();
        if (oracle.TryGetProperty("real", out JsonElement real))
        {
            RealStatistics ours = oracle.Correlator().RealSampleStatistics(signals, n);
            ours.Mean.ShouldBeNear(real.Number("mean"), 1e-12, 1e-14);
            (n * ours.Variance).ShouldBeNear(real.Number("variance"), 1e-10);
        }

        JsonElement complex = oracle.GetProperty("complex");
        CorrelationStatistics s = oracle.Correlator().Statistics(signals, n);
        s.Mean.Imaginary.ShouldBeNear(complex.GetProperty("mean").Numbers()[1], 1e-12, 1e-14);
        (2 * n * s.RealVariance).ShouldBeNear(complex.Number("realVariance"), 1e-10);
        (2 * n * s.ImaginaryVariance).ShouldBeNear(complex.Number("imaginaryVariance"), 1e-10);
        (2 * n * s.RealImaginaryCovariance).ShouldBeNear(complex.Number("covariance"), 0, 1e-10 * complex.Number("realVariance"));
    }

    [Theory]
    [InlineData(0, 38.151507545)]
    [InlineData(0.5, 35.978481254)]
    [InlineData(0.9, 35.174484505)]
    public void ExponentialLagsHaveTheTabulatedNoise(double rho, double expected) =>
        (Many * Samples.Paper.RealSampleStatistics(Alike(lag => Math.Pow(0.75, lag), 120, rho), Many).Variance).ShouldBeNear(expected, 0, 1e-9);

    [Theory]
    [InlineData(2, 0.744223, 0.882006, 0.930185)]
    [InlineData(3, 0.773095, 0.903266, 0.944681)]
    [InlineData(4, 0.784008, 0.912049, 0.951488)]
    public void OversamplingGivesTheTabulatedEfficiency(double factor, double two, double three, double four)
    {
        CharacteristicCurve[] curves = [CharacteristicCurve.TwoLevel, CharacteristicCurve.ThreeLevel(0.612), CharacteristicCurve.FourLevel(0.996, 3)];
        foreach ((CharacteristicCurve curve, double expected) in curves.Zip([two, three, four]))
        {
            Correlator.Quantized(curve).RealSampleStatistics(SignalPair.Oversampled(factor, 0), Many).SnrRatio.ShouldBeNear(expected, 0, 5e-7);
        }

        Correlator.Quantized(curves[2]).Statistics(SignalPair.Oversampled(factor, 1e-5), Many).PhaseSnrRatio.ShouldBeNear(four, 0, 5e-7);
    }

    // By Parseval's theorem the squares of the lags add up to β, and a delay only lowers ρ(τ)·ρ(−τ) by a sinc.
    [Theory]
    [InlineData(1, 0.3)]
    [InlineData(1.25, 0)]
    [InlineData(2, -7.5)]
    [InlineData(16, 3)]
    [InlineData(700.3, 0)]
    public void UnquantizedOversampledNoiseHasItsClosedForm(double factor, double delay)
    {
        RealStatistics s = Correlator.Unquantized.RealSampleStatistics(SignalPair.Oversampled(factor, 0.8).Delayed(delay), long.MaxValue);
        double angle = 2 * Math.PI * delay / factor;
        (long.MaxValue * s.Variance).ShouldBeNear(factor * (1 + 0.64 * (delay == 0 ? 1 : Math.Sin(angle) / angle)), 1e-8);
        s.SnrRatio.ShouldBeNear(1, 1e-14);
        if (delay == 0)
        {
            s.EffectiveSamples.ShouldBeNear(long.MaxValue / factor, 1e-8);
        }
    }

    // Two levels at ρ = 0: each lag adds the square of the arcsine law.
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(16_385)]
    [InlineData(16_386)]
    [InlineData(300_000)]
    public void AnyNumberOfSamplesHasTheSumOverItsLags(int samples)
    {
        var signals = SignalPair.Oversampled(3.7, 0);
        double expected = 1 + Enumerable.Range(1, samples - 1).Sum(m => 2 * (1 - (double)m / samples) * Math.Pow(Math.Asin(Math.Sin(Math.PI * m / 3.7) / (Math.PI * m / 3.7)) * 2 / Math.PI, 2));
        (samples * Correlator.Quantized(CharacteristicCurve.TwoLevel).RealSampleStatistics(signals, samples).Variance).ShouldBeNear(expected, 1e-9);
    }

    [Theory]
    [InlineData(4, 1e-9)]
    [InlineData(255, 1e-4)]
    public void ANarrowLineHasTheSumOverItsLags(int levels, double tolerance)
    {
        // At ρ = 0 each lag adds the square of Υ.
        static double Lag(int lag) => Math.Exp(-0.5 * Math.Pow(lag / 400.0, 2)) * Math.Cos(0.9 * lag);
        var correlator = Correlator.Quantized(MeasuredSums.CurveOf(levels)!);
        double expected = Enumerable.Range(-3000, 6001).Sum(lag => Math.Pow(correlator.MeanProduct(Lag(lag)), 2));
        (Many * correlator.RealSampleStatistics(Alike(Lag, 3000, 0), Many).Variance).ShouldBeNear(expected, tolerance);
    }

    public static TheoryData<int, double, double> CloseCases => LongStudy.Choose<TheoryData<int, double, double>>(
        new() { { 4, 0.99, 40 }, { 8, 0.9, 6 } },
        new() { { 4, 0.5, 40 }, { 4, 0.99, 40 }, { 4, 0.999, 40 }, { 6, 0.99, 40 }, { 8, 0.9, 30 }, { 8, 0.99, 30 }, { 8, 0.999, 30 }, { 16, 0.99, 12 }, { 16, 0.999, 12 } });

    [Theory]
    [MemberData(nameof(CloseCases))]
    public void TheEstimateOfHighOrdersIsWithinOnePercent(int levels, double rho, double width)
    {
        var correlator = Correlator.Quantized(CharacteristicCurve.Uniform(levels, 4.5 / levels));
        var sum = new LagSum(Alike(lag => Math.Exp(-0.5 * Math.Pow(lag / width, 2)), (int)(7 * width), rho), Many, realSamples: false);
        NoiseEllipse Noise(double work) => correlator.Model.Noise(rho).Plus(
            sum.Total(new ProductCovariances(correlator, sum.Terms(true).Select(term => term.Products), work).Of, isAntisymmetric: true));
        NoiseEllipse exact = Noise(double.PositiveInfinity), estimate = Noise(0);
        output.WriteLine($"{levels} levels, {rho}: {estimate.Real / exact.Real - 1:G2} {estimate.Imaginary / exact.Imaginary - 1:G2}");
        estimate.Real.ShouldBeNear(exact.Real, 0.01);
        estimate.Imaginary.ShouldBeNear(exact.Imaginary, 0.01);
    }

    [Fact]
    public void TheSeriesAndTheIntegralAgree() =>
        Gen.Select(Samples.AnyCurve, Samples.AnyCurve, Samples.Between(-1, 1).Array[20]).ForAll(draw =>
        {
            // Four unit vectors in five dimensions have correlations that four signals can have.
            double[][] v = [.. draw.Item3.Chunk(5).Select(row => row.Select(value => value / Math.Sqrt(Sums.Dot(row, row))).ToArray())];
            double Of(int i, int j) => Sums.Dot(v[i], v[j]);
            var products = new TwoProducts(Of(0, 1), Of(2, 3), 0.8 * Of(0, 2), 0.8 * Of(0, 3), 0.8 * Of(1, 2), 0.8 * Of(1, 3));
            var correlator = Correlator.Quantized(draw.Item1, draw.Item2);
            double integral = new PlackettIntegral(draw.Item1.Steps, draw.Item2.Steps).Covariance(products);
            new ProductCovariances(correlator, [products]).Of(products).ShouldBeNear(integral, 0, 1e-10 * draw.Item1.Moments.A * draw.Item2.Moments.A);
        }, count: 25);

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void IdenticalSignalsHaveTheNoiseOfAPower(double rho)
    {
        // The product is then ±X̂², whose lags are the mean product of the squared curve.
        var squared = Correlator.Quantized(new CharacteristicCurve([-1.0, 1], [9.0, 1, 9]));
        var signals = Alike(lag => Math.Pow(0.95, lag), 600, rho);
        double expected = Enumerable.Range(-600, 1201).Sum(lag => squared.MeanProduct(Math.Pow(0.95, Math.Abs(lag))) - squared.MeanProduct(0));
        (Many * Samples.Paper.RealSampleStatistics(signals, Many).Variance).ShouldBeNear(expected, 1e-7);
        Correlator.Quantized(CharacteristicCurve.TwoLevel).RealSampleStatistics(signals, Many).Variance.Should().Be(0);
    }

    [Fact]
    public void WhiteSignalsGiveThePapersResults()
    {
        var table = Correlator.ReducedFourLevel(1, 3);
        table.Statistics(SignalPair.White(new(0.3, 0.4)), 100).Should().BeEquivalentTo(table.Statistics(new Complex(0.3, 0.4), 100));
        Samples.Paper.RealSampleStatistics(SignalPair.FromLags([1.0, 0], [1.0, 0], [0, 0.5, 0]), 100).Should().BeEquivalentTo(Samples.Paper.RealSampleStatistics(0.5, 100));
        Samples.Paper.RealSampleStatistics(default, 100).EffectiveSamples.Should().Be(100);
    }

    [Fact]
    public void WhatCannotBeDoneIsRefusedByName()
    {
        var twice = SignalPair.Oversampled(factor: 2, rho: 0.5);
        Correlator.ReducedFourLevel(1, 3).Invoking(c => c.Statistics(twice, 10)).Should().Throw<InvalidOperationException>().WithMessage("*product table*");
        Samples.Paper.Invoking(c => c.RealSampleStatistics(SignalPair.White(Complex.ImaginaryOne), 10)).Should().Throw<ArgumentException>().WithMessage("*complex lags*");
        Samples.Paper.Invoking(c => c.Statistics(twice, 0)).Should().Throw<ArgumentException>().WithParameterName("samples");
    }

    /// <summary>Signals with one spectrum, and the same ρ at every frequency.</summary>
    internal static SignalPair Alike(Func<int, double> lagAt, int reach, double rho)
    {
        double[] auto = [.. Enumerable.Range(0, reach + 1).Select(lagAt)];
        return SignalPair.FromLags(auto, auto, [.. Enumerable.Range(-reach, 2 * reach + 1).Select(lag => rho * auto[Math.Abs(lag)])]);
    }
}
