using BenchmarkDotNet.Attributes;
using CorrelationStats.Recordings;

namespace CorrelationStats.Benchmarks;

/// <summary>Three corrected spectra with their errors and the delay, from the lags of a two-bit pair with a common line.</summary>
public class SpectrumCorrectionBenchmarks
{
    private const int Samples = 1 << 22;

    private readonly MeanLags _lags = Measure();

    [Benchmark]
    public SpectrumEstimate Channels8192() => Correct(8192);

    [Benchmark]
    public SpectrumEstimate Channels65536() => Correct(65_536);

    // The line has half of the power, and lags that fall as 0.99^τ.
    private static MeanLags Measure()
    {
        const double Decay = 0.99;
        var noise = new MathNet.Numerics.Distributions.Normal(0, Math.Sqrt(0.5), new Random(1));
        double[] x = new double[Samples], y = new double[Samples];
        double line = 0;
        for (int t = 0; t < Samples; t++)
        {
            line = Decay * line + Math.Sqrt(1 - Decay * Decay) * noise.Sample();
            (x[t], y[t]) = (Quantize(line + noise.Sample()), Quantize(line + noise.Sample()));
        }

        var accumulator = new LagAccumulator(SpectrumBenchmarks.TwoBit(65_536), signals: 2);
        accumulator.Add(x, y);
        return accumulator.Means();

        static double Quantize(double value) => Math.CopySign(Math.Abs(value) > 0.9816 ? 3.3359 : 1, value);
    }

    private SpectrumEstimate Correct(int channels)
    {
        // Only the lags that the window takes, so that the smaller call reads no more than it needs.
        int unused = _lags.X.Length - channels;
        return SpectrumBenchmarks.TwoBit(channels).Correct(_lags.X, _lags.Y, _lags.Cross.AsSpan(unused..^unused), _lags.Samples);
    }
}
