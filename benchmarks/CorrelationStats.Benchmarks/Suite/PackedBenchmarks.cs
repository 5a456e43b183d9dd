using BenchmarkDotNet.Attributes;
using CorrelationStats.Recordings;

namespace CorrelationStats.Benchmarks;

/// <summary>Time for one pair of two-bit samples in cache (one sample, where there is one stream).</summary>
public class PackedBenchmarks
{
    private const int Bytes = 1 << 16, FrameBytes = 8000;

    private readonly int[] _weights = [-3, -1, 1, 3];
    private readonly byte[] _x = RandomBytes(Bytes, seed: 1), _y = RandomBytes(Bytes, seed: 2), _channel = new byte[FrameBytes];
    private readonly ChannelCounter _counter = new(bits: 2, channels: 8, isComplex: false);

    [Benchmark(OperationsPerInvoke = 4 * Bytes)]
    public long SumInCache() => PackedSamples.SumOfProducts(_x, _y, _weights);

    [Benchmark(OperationsPerInvoke = 2 * Bytes)]
    public (long Real, long Imaginary) ComplexSumInCache() => PackedSamples.ComplexSumOfProducts(_x, _y, _weights);

    [Benchmark(OperationsPerInvoke = 4 * Bytes)]
    public long[,] JointCountsInCache() => PackedSamples.JointCounts(_x, _y, bitsPerSample: 2);

    [Benchmark(OperationsPerInvoke = 4 * FrameBytes)]
    public void CountEightChannels() => _counter.Add(_x.AsSpan(0, FrameBytes));

    [Benchmark(OperationsPerInvoke = FrameBytes / 2)]
    public void ExtractOneOfEightChannels() =>
        Interleaved.Extract(_x.AsSpan(0, FrameBytes), bits: 2, stride: 8, index: 5, first: 0, FrameBytes / 2, _channel, VectorWidth.Best);

    internal static byte[] RandomBytes(int length, int seed)
    {
        byte[] bytes = new byte[length];
        var random = new Random(seed);

        // The seeded generator is slow, and repeats cost a kernel with no branches on its data just the same.
        random.NextBytes(bytes.AsSpan(0, Math.Min(length, Bytes)));
        for (int start = Bytes; start < length; start += Bytes)
        {
            bytes.AsSpan(0, Math.Min(length - start, Bytes)).CopyTo(bytes.AsSpan(start));
        }

        return bytes;
    }
}
