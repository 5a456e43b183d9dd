using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CorrelationStats.Recordings;

/// <summary>Unpacks codes into the values that they stand for. Streams with the same weights can share one.</summary>
internal sealed class CodeValues
{
    // Fewer codes than this are read one by one, sooner than vectors can be set up.
    private const int FewestExtracted = 32;

    // Interleaved codes are gathered on the stack, this many at a time.
    private const int MostExtracted = 2048;

    private readonly float[] _weights;

    // For each value of a byte, the weights of its codes in order.
    private readonly float[] _valuesOfByte;

    /// <param name="weightOfCode">The value of each code: 2, 4, 16 or 256 of them.</param>
    public CodeValues(ReadOnlySpan<double> weightOfCode)
    {
        _weights = [.. weightOfCode.ToArray().Select(weight => (float)weight)];
        Bits = BitOperations.Log2((uint)_weights.Length);
        byte[] everyByte = [.. Enumerable.Range(0, 256).Select(value => (byte)value)];
        _valuesOfByte = [.. Enumerable.Range(0, 256 * CodesPerByte).Select(index => At(everyByte, index))];
    }

    public int Bits { get; }

    private int CodesPerByte => 8 / Bits;

    /// <summary>Fills the destination with the values of the codes number first + n·stride.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Unpack(ReadOnlySpan<byte> packed, long first, int stride, Span<float> destination)
    {
        if (destination.Length < FewestExtracted)
        {
            for (int n = 0; n < destination.Length; n++)
            {
                destination[n] = At(packed, first + (long)n * stride);
            }
        }
        else if (stride == 1 && first % CodesPerByte == 0)
        {
            UnpackDense(packed[(int)(first / CodesPerByte)..], destination);
        }
        else
        {
            UnpackInterleaved(packed[(int)(first / CodesPerByte)..], (int)(first % CodesPerByte), stride, destination);
        }
    }

    private float At(ReadOnlySpan<byte> packed, long index) => _weights[Codes.At(packed, Bits, index)];

    private void UnpackInterleaved(ReadOnlySpan<byte> packed, int index, int stride, Span<float> destination)
    {
        Span<byte> dense = stackalloc byte[MostExtracted + ByteLanes.MaxCount];
        for (int done = 0; done < destination.Length; done += MostExtracted)
        {
            int count = Math.Min(destination.Length - done, MostExtracted);
            Interleaved.Extract(packed, Bits, stride, index, done, count, dense);
            UnpackDense(dense, destination.Slice(done, count));
        }
    }

    private void UnpackDense(ReadOnlySpan<byte> packed, Span<float> destination)
    {
        int wholeBytes = Bits switch
        {
            1 => LookUpBytes<EightValues>(packed, destination),
            2 => LookUpBytes<Vector4>(packed, destination),
            4 => LookUpBytes<Vector2>(packed, destination),
            _ => LookUpBytes<float>(packed, destination),
        };
        for (int n = wholeBytes * CodesPerByte; n < destination.Length; n++)
        {
            destination[n] = At(packed, n);
        }
    }

    /// <summary>Copies all the values of a byte at once. Returns the number of bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int LookUpBytes<TValues>(ReadOnlySpan<byte> packed, Span<float> destination)
        where TValues : struct
    {
        ReadOnlySpan<TValues> table = MemoryMarshal.Cast<float, TValues>(_valuesOfByte)[..256];
        Span<TValues> groups = MemoryMarshal.Cast<float, TValues>(destination);
        packed = packed[..groups.Length];
        for (int i = 0; i < groups.Length; i++)
        {
            groups[i] = table[packed[i]];
        }

        return groups.Length;
    }

    [InlineArray(8)]
    private struct EightValues
    {
        private float _first;
    }
}
