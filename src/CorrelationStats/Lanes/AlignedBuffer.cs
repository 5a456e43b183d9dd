using System.Runtime.InteropServices;

namespace CorrelationStats;

/// <summary>Floats on cache lines of their own: no vector straddles two lines, and no two threads share one.</summary>
internal readonly struct AlignedBuffer
{
    private const int LineBytes = 64, LineFloats = LineBytes / sizeof(float);

    private readonly float[] _array;
    private readonly int _start, _length;

    public AlignedBuffer(int length)
    {
        _array = GC.AllocateArray<float>(length + 2 * LineFloats, pinned: true);
        _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_array, 0) & (LineBytes - 1)) / sizeof(float);
        _length = length;
    }

    public ref float First => ref _array[_start];

    public Span<float> Floats => _array.AsSpan(_start, _length);

    public Span<int> Integers => MemoryMarshal.Cast<float, int>(Floats);

    public Span<double> Doubles => MemoryMarshal.Cast<float, double>(Floats);
}
