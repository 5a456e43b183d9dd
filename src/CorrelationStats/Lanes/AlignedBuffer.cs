using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CorrelationStats;

/// <summary>Floats on cache lines of their own: no vector straddles two lines, and no two threads share one.</summary>
internal readonly struct AlignedBuffer
{
    /// <summary>The room that <see cref="Align"/> needs: one cache line.</summary>
    public const int SpareDoubles = LineBytes / sizeof(double);

    private const int LineBytes = 64;
    private const int LineFloats = LineBytes / sizeof(float);

    private readonly float[] _array;
    private readonly int _start;
    private readonly int _length;

    public AlignedBuffer(int length)
    {
        // Pinned, so that the alignment lasts. A spare line at each end keeps other objects off the lines in use.
        _array = GC.AllocateArray<float>(length + 2 * LineFloats, pinned: true);
        nint address = Marshal.UnsafeAddrOfPinnedArrayElement(_array, 0);
        int bytesToNextLine = (int)(-address & (LineBytes - 1));
        _start = bytesToNextLine / sizeof(float);
        _length = length;
    }

    public ref float First => ref _array[_start];

    public Span<float> Floats => _array.AsSpan(_start, _length);

    /// <summary>The same memory, read as integers.</summary>
    public Span<int> Integers => MemoryMarshal.Cast<float, int>(Floats);

    /// <summary>The same memory, read as half as many doubles.</summary>
    public Span<double> Doubles => MemoryMarshal.Cast<float, double>(Floats);

    /// <summary>Stack memory from its first cache line on, less <see cref="SpareDoubles"/> in length.</summary>
    public static Span<double> Align(Span<double> stack)
    {
        nint minusAddress = Unsafe.ByteOffset(ref stack[0], ref Unsafe.NullRef<double>());
        return stack.Slice((int)(minusAddress / sizeof(double)) & (SpareDoubles - 1), stack.Length - SpareDoubles);
    }
}
