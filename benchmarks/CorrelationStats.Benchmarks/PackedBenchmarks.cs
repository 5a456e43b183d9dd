using System.Runtime.InteropServices;
using BenchmarkDotNet.Attributes;
using CorrelationStats.Recordings;

namespace CorrelationStats.Benchmarks;

/// <summary>Time for one pair of two-bit samples (one sample, where there is one stream), beside just reading both buffers.</summary>
public class PackedBenchmarks
{
    private const int CacheBytes = 1 << 16;
    private const int MemoryBytes = 1 << 28;
    private const int FrameBytes = 8000;

    private readonly int[] _weights = [-3, -1, 1, 3];
    private readonly long[] _counts = new long[16];
    private readonly byte[] _channel = new byte[FrameBytes];
    private byte[] _x = [];
    private byte[] _y = [];
    private ChannelCounter _counter = new(bits: 2, channels: 8, isComplex: false);

    [Params(128, 256, 512)]
    public int Width { get; set; }

    [GlobalSetup]
    public void Fill()
    {
        var random = new Random(1);
        random.NextBytes(_x = new byte[MemoryBytes]);
        random.NextBytes(_y = new byte[MemoryBytes]);
        _counter = new(bits: 2, channels: 8, isComplex: false, Width);
    }

    [Benchmark(OperationsPerInvoke = 4 * CacheBytes)]
    public Int128 SumInCache() => ProductSum.Of(_x, _y, _weights, 4 * CacheBytes, isComplex: false, Width).Real;

    [Benchmark(OperationsPerInvoke = 2 * CacheBytes)]
    public Int128 ComplexSumInCache() => ProductSum.Of(_x, _y, _weights, 4 * CacheBytes, isComplex: true, Width).Imaginary;

    [Benchmark(OperationsPerInvoke = 4 * MemoryBytes)]
    public Int128 SumFromMemory() => ProductSum.Of(_x, _y, _weights, 4 * MemoryBytes, isComplex: false, Width).Real;

    [Benchmark(OperationsPerInvoke = 4 * MemoryBytes, Baseline = true)]
    public long ReadFromMemory() => Width switch
    {
        512 => Read<ByteLanes512>(_x, _y),
        256 => Read<ByteLanes256>(_x, _y),
        _ => Read<ByteLanes128>(_x, _y),
    };

    [Benchmark(OperationsPerInvoke = 4 * CacheBytes)]
    public void JointCountsInCache() => JointCounter.Add(_x, _y, bits: 2, 4 * CacheBytes, _counts, Width);

    [Benchmark(OperationsPerInvoke = 4 * FrameBytes)]
    public void CountEightChannels() => _counter.Add(_x.AsSpan(0, FrameBytes));

    [Benchmark(OperationsPerInvoke = FrameBytes / 2)]
    public void ExtractOneOfEightChannels() =>
        Interleaved.Extract(_x.AsSpan(0, FrameBytes), bits: 2, stride: 8, index: 5, first: 0, FrameBytes / 2, _channel, Width);

    private static long Read<T>(Span<byte> x, Span<byte> y)
        where T : struct, IByteLanes<T>
    {
        // Aligned, as the sum aligns itself.
        T all = default;
        for (nint i = ByteLanes.ToBoundary(ref x[0], T.Count); i <= x.Length - T.Count; i += T.Count)
        {
            all ^= T.Load(ref MemoryMarshal.GetReference(x), i) ^ T.Load(ref MemoryMarshal.GetReference(y), i);
        }

        return T.Total64(all);
    }
}
