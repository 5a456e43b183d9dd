using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using Xunit.Abstractions;

namespace CorrelationStats.Tests;

public class SpectrometerTests(ITestOutputHelper output)
{
    private static readonly CharacteristicCurve s_mwa = CharacteristicCurve.Preset("mwa");
    private static readonly Correlator s_vlba = Correlator.Quantized(CharacteristicCurve.Preset("vlba"));

    [Theory]
    [InlineData(true, 6, LagWindow.Uniform)]
    [InlineData(true, 16, LagWindow.Hann)]
    [InlineData(false, 4, LagWindow.Uniform)]
    [InlineData(false, 10, LagWindow.Hann)]
    public void ExactLagsGiveTheTrueSpectraAndBothSigmas(bool isReal, int channels, LagWindow window)
    {
        Complex turn = isReal ? 1 : Complex.FromPolarCoordinates(1, 0.7);
        var signals = SignalPair.FromLags([1, 0.4 * turn], [1, -0.2], [0.1, 0.3 * turn, 0.2]);
        CharacteristicCurve offset = s_mwa.ForInput(1, offset: 0.1);
        var spectrometer = new Spectrometer(Correlator.Quantized(s_mwa, offset), channels) { RealSamples = isReal, Window = window };
        SpectrumEstimate e = Measure(spectrometer, signals, 1_000_000, Correlator.Quantized(s_mwa.ForInput(0.7), offset.ForInput(5)));
        e.SigmaX.ShouldBeNear(0.7, 1e-12);
        e.SigmaY.ShouldBeNear(5, 1e-12);
        e.Frequencies.Should().Equal(Enumerable.Range(0, isReal ? channels + 1 : channels).Select(k => isReal ? k / (2.0 * channels) : (k - channels / 2.0) / channels));
        double weight = window == LagWindow.Uniform ? 1 : Math.Pow(Math.Cos(Math.PI / (isReal ? 2 * channels : channels)), 2);
        foreach ((int k, double f) in e.Frequencies.Index())
        {
            var later = Complex.FromPolarCoordinates(weight, -2 * Math.PI * f);
            e.X[k].ShouldBeNear(1 + 0.8 * (turn * later).Real, 1e-11);
            e.Y[k].ShouldBeNear(1 - 0.4 * later.Real, 1e-11);
            (e.Cross[k] - (0.1 * Complex.Conjugate(later) + 0.3 * turn + 0.2 * later)).Magnitude.Should().BeLessThan(1e-11);
        }
    }

    [Fact]
    public void OneSignalAloneHasTheSpectrumThatItHasInAPair()
    {
        var spectrometer = new Spectrometer(Correlator.Quantized(CharacteristicCurve.TwoLevel), 4) { RealSamples = true };
        SpectrumEstimate alone = spectrometer.Correct([1, 1 / 3.0, 0, 0], 1000), pair = spectrometer.Correct([1, 1 / 3.0, 0, 0], [1.0, 0, 0, 0], new double[9], 1000);
        alone.LagsX[1].Real.ShouldBeNear(0.5, 1e-12);
        alone.X.Zip(pair.X).Concat(alone.XError.Zip(pair.XError)).Should().OnlyContain(both => Math.Abs(both.First - both.Second) < 1e-12);
        (alone.Y.Length, alone.Cross.Length, alone.SigmaX, alone.Delay).Should().Be((0, 0, double.NaN, null));
        pair.ToString().Should().Be("spectra at 5 frequencies from 1000 samples, no significant delay");
    }

    // White noise without a quantizer: each lag but the zeroth has the variance 1/N, and the Hann weights' squares add to 3K/4.
    [Fact]
    public void WhiteNoiseHasTheRadiometersError()
    {
        const long N = 1_000_000_000_000;
        SpectrumEstimate e = new Spectrometer(Correlator.Unquantized, 64).Correct([4.0, .. new double[31]], [9.0, .. new double[31]], new double[63], N);
        (e.SigmaX, e.SigmaY).Should().Be((2, 3));
        e.XError.Should().AllSatisfy(error => error.ShouldBeNear(Math.Sqrt(23.0 / N), 1e-9));
        e.CrossError.Should().AllSatisfy(error => error.Imaginary.ShouldBeNear(Math.Sqrt(12.0 / N), 1e-9));
    }

    [Fact]
    public void ASlopeCostsTheWeakChannelsWhatTheStrongOnesGain()
    {
        // ALMA memo 407: three levels and 2 dB.
        double[] power = [.. Enumerable.Range(0, 1025).Select(k => Math.Pow(10, 0.2 * k / 1024))];
        var correlator = Correlator.Quantized(CharacteristicCurve.ThreeLevel(0.612));
        SpectrumPrediction p = new Spectrometer(correlator, 1024) { RealSamples = true }.Predict(SignalPair.FromRealSpectra(power, power, new Complex[1025]), 1_000_000);
        (p.Efficiency[0] / correlator.Efficiency - 1).Should().BeApproximately(-0.049, 0.0005);
        (p.Efficiency[^1] / correlator.Efficiency - 1).Should().BeApproximately(0.039, 0.0005);
    }

    [Theory]
    [InlineData(2, 0.159752)]
    [InlineData(4, 0.054098)]
    public void QuantizationMovesPowerOutOfAnOversampledBand(int levels, double expected)
    {
        // The window spills a share of the band's power that falls as 1/L, which two sizes remove.
        double Outside(int channels)
        {
            SpectrumPrediction p = new Spectrometer(Correlator.Quantized(MeasuredSums.CurveOf(levels)!), channels) { RealSamples = true }.Predict(SignalPair.Oversampled(2, 0), 1000);
            return (p.UncorrectedX[(channels / 2)..].Sum() - (p.UncorrectedX[channels / 2] + p.UncorrectedX[^1]) / 2) / channels;
        }

        (2 * Outside(2048) - Outside(1024)).Should().BeApproximately(expected, 1e-6);
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public void FxSpectraGiveTheTrueSpectraWithinTheirErrors(bool isReal, bool padded)
    {
        const int Trials = 200, Points = 32;
        int segment = padded ? Points / 2 : Points;
        var pair = new SyntheticPair(isReal == padded ? "slope" : "weak", isReal, delay: isReal == padded ? 0 : 4);
        var spectrometer = new Spectrometer(s_vlba, isReal ? Points / 2 : Points) { RealSamples = isReal };
        SpectrumPrediction truth = spectrometer.Predict(pair.Description, pair.Length);
        SpectrumEstimate[] estimates = [.. Enumerable.Range(0, Trials).Select(_ =>
        {
            (Complex[] x, Complex[] y) = pair.Draw(s_vlba.X!);
            (Complex[][] xs, Complex[][] ys) = ([.. x.Chunk(segment).Select(Transformed)], [.. y.Chunk(segment).Select(Transformed)]);
            return spectrometer.CorrectSpectra([.. Mean(xs, xs).Select(z => z.Real)], [.. Mean(ys, ys).Select(z => z.Real)], Mean(xs, ys), x.Length, padded);
        })];
        foreach (int k in new[] { 3, 8, 13 })
        {
            double error = estimates.Average(e => e.CrossError[k].Real);
            estimates.Average(e => e.Cross[k].Real).Should().BeApproximately(truth.Cross[k].Real, 4 * error / Math.Sqrt(Trials));
            MeasuredSums.Scatter(estimates.Select(e => e.Cross[k].Real)).ShouldBeNear(error, 4 / Math.Sqrt(2 * Trials));
        }

        static Complex[] Transformed(Complex[] samples)
        {
            Array.Resize(ref samples, Points);
            Fourier.Forward(samples, FourierOptions.Matlab);
            return samples;
        }

        Complex[] Mean(Complex[][] a, Complex[][] b) => [.. truth.Frequencies.Select(f => (int)((f + 1) * Points) % Points)
            .Select(k => a.Zip(b, (u, v) => u[k] * Complex.Conjugate(v[k])).Aggregate(Complex.Add) / pair.Length / (isReal ? 1 : 2))];
    }

    // A Gaussian line with half the power, whose full width at half height is so many channels.
    [Theory]
    [InlineData(4, 0)]
    [InlineData(1, 0.03)]
    [InlineData(0.25, 0.16)]
    public void WithoutPaddingANarrowLineIsNotRecovered(double width, double documented)
    {
        const int Channels = 64, Segment = 128;
        double Lag(int lag) => lag == 0 ? 1 : 0.5 * Math.Exp(-2 * Math.Pow(Math.PI * lag * width / 2.3548 / Segment, 2)) * Math.Cos(2 * Math.PI * 20 * lag / Segment);
        var spectrometer = new Spectrometer(s_vlba, Channels) { RealSamples = true };
        double[] fx = [.. Enumerable.Range(0, Channels + 1).Select(k => Enumerable.Range(1 - Segment, 2 * Segment - 1)
            .Sum(lag => (1 - Math.Abs(lag) / (double)Segment) * s_vlba.MeanProduct(Lag(lag)) * Math.Cos(2 * Math.PI * k * lag / Segment)))];
        SpectrumEstimate unpadded = spectrometer.CorrectSpectra(fx, 1_000_000, padded: false);
        SpectrumEstimate exact = spectrometer.Correct([.. Enumerable.Range(0, Channels).Select(lag => s_vlba.MeanProduct(Lag(lag)))], 1_000_000);
        double error = unpadded.X.Zip(exact.X, (a, b) => Math.Abs(a - b)).Max() / exact.X.Max();
        output.WriteLine($"{width} channels wide: {error:G2} of the peak");
        error.Should().BeApproximately(documented, 0.005);
        unpadded.IsResolved.Should().Be(width > 1);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(0.008, false)]
    public void AToneInTheSkirtOfABandIsUnresolved(double power, bool isResolved)
    {
        double Lag(int lag) => (1 - power) * Math.Pow(0.75, lag) + power * Math.Cos(2 * lag);
        var spectrometer = new Spectrometer(s_vlba, 1024) { RealSamples = true };
        spectrometer.Correct([.. Enumerable.Range(0, 1024).Select(lag => s_vlba.MeanProduct(Math.Min(Lag(lag), 1)))], 40_000).IsResolved.Should().Be(isResolved);
    }

    [Fact]
    public void BadInputIsNamed()
    {
        var spectrometer = new Spectrometer(s_vlba, 4) { RealSamples = true };
        double[] auto = [4, 0, 0, 0], cross = new double[7];
        Refused(() => new Spectrometer(s_vlba, 7), "channels", "*even*");
        Refused(() => new Spectrometer(s_vlba, 65_538), "channels", "*65536*");
        Refused(() => new Spectrometer(Correlator.ReducedFourLevel(1, 3), 8), "correlator", "*product table*");
        Refused(() => new Spectrometer(Correlator.Quantized(new CharacteristicCurve([-1.0, 1], [1.0, 0, 1])), 8), "correlator", "*monotone*");
        Refused(() => new Spectrometer(s_vlba, 8) { Window = (LagWindow)5 }, "Window", "*Hann or Uniform*");
        Refused(() => spectrometer.Correct(auto, [4.0, 0], cross, 10), "lagsY", "*2 values*need 4*");
        Refused(() => spectrometer.Correct(auto, auto, new double[8], 10), "lagsXY", "*odd*");
        Refused(() => spectrometer.Correct([40.0, 0, 0, 0], auto, cross, 10), "lagsX", "*power of 40*between 1 and 11.1*");
        Refused(() => spectrometer.Correct([4, double.NaN, 0, 0], 10), "lags", "*[1]*finite*");
        Refused(() => spectrometer.Correct([4, Complex.ImaginaryOne, 0, 0], 10), "lags", "*complex*");
        Refused(() => spectrometer.Correct(auto, 0), "samples", "*at least 1*");
        Refused(() => spectrometer.CorrectSpectra(auto, 10, padded: true), "x", "*need 5*");
        Refused(() => spectrometer.Predict(SignalPair.White(Complex.ImaginaryOne), 10), "signals", "*complex*");

        static void Refused(Func<object> call, string name, string message) =>
            call.Should().Throw<ArgumentException>().WithParameterName(name).WithMessage(message);
    }

    /// <summary>The estimate from mean products without any noise.</summary>
    internal static SpectrumEstimate Measure(Spectrometer spectrometer, SignalPair signals, long samples, Correlator? actual = null)
    {
        actual ??= spectrometer.Correlator;
        int reach = spectrometer.Channels + 2;
        Complex[] Means(Correlator c, int first, Func<long, Complex> lagAt) => [.. Enumerable.Range(first, reach + 1 - first).Select(lag => lagAt(lag))
            .Select(rho => new Complex(c.MeanProduct(rho.Real), (c.MeanProduct(rho.Imaginary) - c.MeanProduct(-rho.Imaginary)) / 2))];
        return spectrometer.Correct(
            Means(Correlator.Quantized(actual.X!), 0, signals.AutoX), Means(Correlator.Quantized(actual.Y!), 0, signals.AutoY), Means(actual, -reach, signals.Cross), samples);
    }
}
