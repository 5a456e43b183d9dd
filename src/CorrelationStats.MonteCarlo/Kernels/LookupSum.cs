using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>The quantized Σ x y* for any curves or product table.</summary>
/// <remarks>
/// Levels are found in vectors, and then each product is looked up and summed as a double. That is the slowest kernel,
/// so it serves only correlators whose levels have no integer code.
/// </remarks>
internal sealed class LookupSum<T, TRotation>(CorrelatedPair<T> pair, TRotation rotation, LevelLookup lookup)
    : ProductSum
    where T : struct, ILanes<T>
    where TRotation : struct, IPhaseRotation<T>
{
    // Each holds a block's samples at first, and then their levels.
    private readonly AlignedBuffer _xRe = new(StreamLayout.BlockSamples);
    private readonly AlignedBuffer _yRe = new(StreamLayout.BlockSamples);
    private readonly AlignedBuffer _xIm = new(StreamLayout.BlockSamples);
    private readonly AlignedBuffer _yIm = new(StreamLayout.BlockSamples);
    private ComplexSum _sum;

    private interface IProducts
    {
        double Of(int xLevel, int yLevel);
    }

    public override void Add(in SampleBlock block)
    {
        int count = block.Steps * StreamLayout.Lanes;
        MakeSamples(block.Normals, count);
        lookup.X.ReplaceByLevels<T>(_xRe, count);
        lookup.X.ReplaceByLevels<T>(_xIm, count);
        lookup.Y.ReplaceByLevels<T>(_yRe, count);
        lookup.Y.ReplaceByLevels<T>(_yIm, count);
        Complex blockSum = lookup.Table is { } table
            ? SumProducts(block, new TableProducts(table, lookup.YWeights.Length))
            : SumProducts(block, new WeightProducts(lookup.XWeights, lookup.YWeights));
        _sum.Add(blockSum);
    }

    public override Complex Take() => _sum.Take();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MakeSamples(AlignedBuffer normals, int count)
    {
        for (int i = 0; i < count; i += T.Count)
        {
            int offset = StreamLayout.OffsetOfSample(i);
            pair.Make(ref normals.First, offset + StreamLayout.RealMajor, out T xRe, out T yRe);
            pair.Make(ref normals.First, offset + StreamLayout.ImaginaryMajor, out T xIm, out T yIm);
            rotation.Apply(ref yRe, ref yIm);
            T.Store(xRe, ref _xRe.First, i);
            T.Store(yRe, ref _yRe.First, i);
            T.Store(xIm, ref _xIm.First, i);
            T.Store(yIm, ref _yIm.First, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex SumProducts<TProducts>(in SampleBlock block, TProducts products)
        where TProducts : struct, IProducts
    {
        int count = block.ImaginaryParts;
        ReadOnlySpan<int> xReLevels = _xRe.Integers[..count];
        ReadOnlySpan<int> yReLevels = _yRe.Integers[..count];
        ReadOnlySpan<int> xImLevels = _xIm.Integers[..count];
        ReadOnlySpan<int> yImLevels = _yIm.Integers[..count];
        double real = 0;
        double imaginary = 0;
        for (int i = 0; i < xReLevels.Length; i++)
        {
            int xRe = xReLevels[i];
            int yRe = yReLevels[i];
            int xIm = xImLevels[i];
            int yIm = yImLevels[i];

            // The two parts of x y*: Gwinn (2004), eq. 22.
            real += products.Of(xRe, yRe) + products.Of(xIm, yIm);
            imaginary += products.Of(xIm, yRe) - products.Of(xRe, yIm);
        }

        if (block.RealParts > count)
        {
            // The last of an odd number of real samples.
            real += products.Of(_xRe.Integers[count], _yRe.Integers[count]);
        }

        return new(real, imaginary);
    }

    private readonly struct WeightProducts(double[] x, double[] y) : IProducts
    {
        public double Of(int xLevel, int yLevel) => x[xLevel] * y[yLevel];
    }

    private readonly struct TableProducts(double[] table, int columns) : IProducts
    {
        public double Of(int xLevel, int yLevel) => table[xLevel * columns + yLevel];
    }
}
