using System.Runtime.CompilerServices;

namespace CorrelationStats.Recordings;

/// <summary>One signal's block of samples, and its two ends, for <see cref="LagSums"/>.</summary>
/// <remarks>Real samples fill the real parts first, and then the imaginary parts as a second block.</remarks>
internal sealed class SignalBlock(LagShape shape)
{
    private readonly ComplexBuffer _previousTail = new(shape.EndLength);

    public ComplexBuffer Body { get; } = new(shape.BlockLength);

    /// <summary>The first samples of the block, and as many zeros.</summary>
    public ComplexBuffer Head { get; } = new(2 * shape.EndLength);

    /// <summary>The last samples of the previous block less those of this one, and as many zeros.</summary>
    public ComplexBuffer TailChange { get; } = new(2 * shape.EndLength);

    public static long BytesNeeded(LagShape shape) => 2L * sizeof(float) * (shape.BlockLength + 5 * shape.EndLength);

    /// <summary>Sets the two ends from the body, which must still hold samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CutEnds<T>()
        where T : struct, ILanes<T>
    {
        int end = shape.EndLength;
        for (int part = 0; part < 2; part++)
        {
            Body.Part(part)[..end].CopyTo(Head.Part(part));
            Head.Part(part)[end..].Clear();
            TailChange.Part(part)[end..].Clear();

            ref float before = ref TailBefore(part)[0], tail = ref Tail(part)[0], change = ref TailChange.Part(part)[0];
            for (int t = 0; t < end; t += T.Count)
            {
                T.Store(T.Load(ref before, t) - T.Load(ref tail, t), ref change, t);
            }
        }
    }

    /// <summary>Remembers the last samples for the next block.</summary>
    public void KeepTail()
    {
        Tail(0).CopyTo(_previousTail.Real);
        Tail(1).CopyTo(_previousTail.Imaginary);
    }

    private Span<float> Tail(int part) => Body.Part(part)[^shape.EndLength..];

    private Span<float> TailBefore(int part) =>
        shape.IsComplex ? _previousTail.Part(part)
        : part == 0 ? _previousTail.Imaginary
        : Tail(0);
}
