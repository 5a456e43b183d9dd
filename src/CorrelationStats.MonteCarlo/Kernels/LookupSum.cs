using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>What <see cref="LookupSum{T, TTurn}"/> needs to know of a correlator. All threads share it.</summary>
internal sealed class LevelLookup(Correlator correlator, CharacteristicCurve x, CharacteristicCurve y)
{
    public LevelFinder X { get; } = new(x);

    public LevelFinder Y { get; } = new(y);

    public double[] XWeights { get; } = [.. x.Weights];

    public double[] YWeights { get; } = [.. y.Weights];

    /// <summary>The products, a row for each level of X; null when they are products of weights.</summary>
    public double[]? Table { get; } = correlator.HasProductTable
        ? [.. Enumerable.Range(0, x.Weights.Length).SelectMany(i => Enumerable.Range(0, y.Weights.Length).Select(j => correlator.Product(i, j)))]
        : null;
}

/// <summary>The quantized Σ x y* for any curves or table: levels in vectors, then products looked up and summed as doubles.</summary>
internal sealed class LookupSum<T, TTurn>(Ellipse<T> ellipse, TTurn turn, LevelLookup lookup) : ProductSum
    where T : struct, ILanes<T>
    where TTurn : struct, ITurn<T>
{
    private readonly AlignedBuffer _xr = new(StreamLayout.BlockSamples), _yr = new(StreamLayout.BlockSamples);
    private readonly AlignedBuffer _xi = new(StreamLayout.BlockSamples), _yi = new(StreamLayout.BlockSamples);
    private ComplexSum _sum;

    private interface IProducts
    {
        double Of(int xLevel, int yLevel);
    }

    public override void Add(in SampleBlock block)
    {
        int count = block.Steps * StreamLayout.Lanes;
        Mix(block.Normals, count);
        lookup.X.Replace<T>(_xr, count);
        lookup.X.Replace<T>(_xi, count);
        lookup.Y.Replace<T>(_yr, count);
        lookup.Y.Replace<T>(_yi, count);
        _sum.Add(lookup.Table is { } table
            ? Sum(block, new TableProducts(table, lookup.YWeights.Length))
            : Sum(block, new WeightProducts(lookup.XWeights, lookup.YWeights)));
    }

    public override Complex Take() => _sum.Take();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Mix(AlignedBuffer normals, int count)
    {
        for (int i = 0; i < count; i += T.Count)
        {
            int offset = i / StreamLayout.Lanes * StreamLayout.StepLength + i % StreamLayout.Lanes;
            ellipse.Mix(ref normals.First, offset + StreamLayout.RealMajor, out T xr, out T yr);
            ellipse.Mix(ref normals.First, offset + StreamLayout.ImaginaryMajor, out T xi, out T yi);
            turn.Apply(ref yr, ref yi);
            T.Store(xr, ref _xr.First, i);
            T.Store(yr, ref _yr.First, i);
            T.Store(xi, ref _xi.First, i);
            T.Store(yi, ref _yi.First, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex Sum<TProducts>(in SampleBlock block, TProducts products)
        where TProducts : struct, IProducts
    {
        int count = block.ImaginaryParts;
        ReadOnlySpan<int> xr = _xr.Integers[..count], yr = _yr.Integers[..count], xi = _xi.Integers[..count], yi = _yi.Integers[..count];
        double real = 0, imaginary = 0;
        for (int i = 0; i < xr.Length; i++)
        {
            int a = xr[i], b = yr[i], c = xi[i], d = yi[i];
            real += products.Of(a, b) + products.Of(c, d);
            imaginary += products.Of(c, b) - products.Of(a, d);
        }

        return new(block.RealParts > count ? real + products.Of(_xr.Integers[count], _yr.Integers[count]) : real, imaginary);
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
