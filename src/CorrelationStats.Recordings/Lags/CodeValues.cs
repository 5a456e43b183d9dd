using System.Numerics;

namespace CorrelationStats.Recordings;

/// <summary>Unpacks codes into the values that they stand for. Streams with the same weights can share one.</summary>
internal sealed class CodeValues
{
    private readonly float[] _weights;

    /// <param name="weightOfCode">The value of each code: 2, 4, 16 or 256 of them.</param>
    public CodeValues(ReadOnlySpan<double> weightOfCode)
    {
        _weights = [.. weightOfCode.ToArray().Select(weight => (float)weight)];
        Bits = BitOperations.Log2((uint)_weights.Length);
    }

    public int Bits { get; }

    public float At(ReadOnlySpan<byte> packed, long index) => _weights[Codes.At(packed, Bits, index)];
}
