using System.Runtime.CompilerServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>Draws a whole short realization at once, as a matrix times independent normals.</summary>
internal sealed class ShortSource<T>(CovarianceFactor factor) : NormalSource
    where T : struct, ILanes<T>
{
    private const int StepLength = StreamLayout.StepLength;

    private readonly RandomStream<T> _random = new();

    public override AlignedBuffer Block { get; } = new(factor.ColumnLength);

    public override void Seek(long seed, long realization, long segment) =>
        _random.Seek(seed, realization, segment, RandomStream.Purpose.Floats);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Draw(int steps)
    {
        _random.DrawNormals((factor.Columns + StepLength - 1) / StepLength);
        ReadOnlySpan<float> normals = _random.Block.Floats[..factor.Columns];
        int columnLength = factor.ColumnLength;
        ref float matrix = ref factor.Values.First;
        ref float block = ref Block.First;

        // Four vectors at a time, so that no multiply-add waits for another. A step is a multiple of that.
        for (int start = 0; start < columnLength; start += 4 * T.Count)
        {
            T first = default, second = default, third = default, fourth = default;
            for (int column = 0; column < normals.Length; column++)
            {
                T normal = T.Float(normals[column]);
                ref float entries = ref Unsafe.Add(ref matrix, column * columnLength + start);
                first = T.Fma(T.Load(ref entries, 0), normal, first);
                second = T.Fma(T.Load(ref entries, T.Count), normal, second);
                third = T.Fma(T.Load(ref entries, 2 * T.Count), normal, third);
                fourth = T.Fma(T.Load(ref entries, 3 * T.Count), normal, fourth);
            }

            T tieBreaker = T.Float(TieBreaker);
            T.Store(first + tieBreaker, ref block, start);
            T.Store(second + tieBreaker, ref block, start + T.Count);
            T.Store(third + tieBreaker, ref block, start + 2 * T.Count);
            T.Store(fourth + tieBreaker, ref block, start + 3 * T.Count);
        }
    }
}
