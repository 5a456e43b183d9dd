using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BenchmarkDotNet.Attributes;
using CorrelationStats.Recordings;

namespace CorrelationStats.Benchmarks;

/// <summary>Time for one pair of two-bit samples from buffers far larger than any cache, beside just reading both.</summary>
public class MemoryBenchmarks
{
    private const int Bytes = 1 << 28;

    private readonly int[] _weights = [-3, -1, 1, 3];
    private readonly byte[] _x = PackedBenchmarks.RandomBytes(Bytes, seed: 1), _y = PackedBenchmarks.RandomBytes(Bytes, seed: 2);

    [Benchmark(OperationsPerInvoke = 4 * Bytes)]
    public long Sum() => PackedSamples.SumOfProducts(_x, _y, _weights);

    [Benchmark(OperationsPerInvoke = 4 * Bytes, Baseline = true)]
    public long Read() => VectorWidth.Best switch
    {
        512 => Read<ByteLanes512>(_x, _y),
        256 => Read<ByteLanes256>(_x, _y),
        _ => Read<ByteLanes128>(_x, _y),
    };

    // Optimized from the first call and aligned, as the sum is.
    [MethodImpl(ByteLanes.Kernel)]
    private static long Read<T>(Span<byte> x, Span<byte> y)
        where T : struct, IByteLanes<T>
    {
        T all = default;
        for (nint i = ByteLanes.ToBoundary(ref x[0], T.Count); i <= x.Length - T.Count; i += T.Count)
        {
            all ^= T.Load(ref MemoryMarshal.GetReference(x), i) ^ T.Load(ref MemoryMarshal.GetReference(y), i);
        }

        return T.Total64(all);
    }
}
