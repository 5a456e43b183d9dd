using BenchmarkDotNet.Attributes;
using CorrelationStats.Recordings;

namespace CorrelationStats.Benchmarks;

/// <summary>Time for one pair of real two-bit samples, from packed bytes to the mean lags of both autos and the cross.</summary>
public class SpectrumBenchmarks
{
    // As many as spectrum.c takes, in pieces as long as a usual frame.
    private const int Bytes = 1 << 22, FrameBytes = 8000;

    private readonly double[] _weights = [-3.3359, -1, 1, 3.3359];
    private readonly byte[] _x = PackedBenchmarks.RandomBytes(Bytes, seed: 1), _y = PackedBenchmarks.RandomBytes(Bytes, seed: 2);
    private readonly LagAccumulator _few = Accumulator(16), _usual = Accumulator(1024), _many = Accumulator(65_536);

    [Benchmark(OperationsPerInvoke = 4 * Bytes)]
    public MeanLags Lags() => Feed(_usual);

    [Benchmark(OperationsPerInvoke = 4 * Bytes)]
    public MeanLags LagsOf16Channels() => Feed(_few);

    [Benchmark(OperationsPerInvoke = 4 * Bytes)]
    public MeanLags LagsOf65536Channels() => Feed(_many);

    internal static Spectrometer TwoBit(int channels) =>
        new(Correlator.Quantized(CharacteristicCurve.FourLevel(0.9816, 3.3359)), channels) { RealSamples = true };

    private static LagAccumulator Accumulator(int channels) => new(TwoBit(channels), signals: 2);

    private MeanLags Feed(LagAccumulator accumulator)
    {
        for (int start = 0; start < Bytes; start += FrameBytes)
        {
            int length = Math.Min(Bytes - start, FrameBytes);
            accumulator.AddPacked(_x.AsSpan(start, length), _y.AsSpan(start, length), _weights);
        }

        return accumulator.Means();
    }
}
