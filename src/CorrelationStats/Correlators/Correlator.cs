using System.Diagnostics.CodeAnalysis;

namespace CorrelationStats;

/// <summary>Two quantizers and the rule that multiplies their outputs, with the exact statistics of the result.</summary>
/// <remarks>
/// Each real and imaginary part of the inputs has unit variance, and ρ is their normalized covariance. The correlation is
/// r̂ = (1/2N)·Σ x̂·ŷ* over N complex samples, or (1/N)·Σ x̂·ŷ over N real ones. "Units of the product" are those of one weight
/// of each curve multiplied, of a table's entries, or, unquantized, of the two σ multiplied. Immutable and safe to share between threads.
/// </remarks>
public sealed partial class Correlator
{
    private const int MaxTableLevels = 256;

    private readonly double[,]? _products;
    private ProductModel? _model;
    private double _efficiency = double.NaN;

    private Correlator(CharacteristicCurve? x, CharacteristicCurve? y, double[,]? products) => (X, Y, _products) = (x, y, products);

    /// <summary>The correlator that multiplies its inputs as they are.</summary>
    public static Correlator Unquantized { get; } = new(null, null, null);

    /// <summary>The quantizer of the first input; null for <see cref="Unquantized"/>.</summary>
    public CharacteristicCurve? X { get; }

    /// <summary>The quantizer of the second input; null for <see cref="Unquantized"/>.</summary>
    public CharacteristicCurve? Y { get; }

    /// <summary>Whether the inputs are quantized, so that <see cref="X"/> and <see cref="Y"/> exist.</summary>
    [MemberNotNullWhen(true, nameof(X), nameof(Y))]
    public bool IsQuantized => X is not null && Y is not null;

    /// <summary>Whether the product comes from a table, rather than from multiplying the two weights.</summary>
    public bool HasProductTable => _products is not null;

    /// <summary>The weak-signal efficiency: Υ′(0) over the standard deviation of one product at ρ = 0.</summary>
    /// <remarks>In [−1, 1]: 1 when unquantized, 0 when no signal gets through, and negative only if the correlator inverts the sign.</remarks>
    public double Efficiency => double.IsNaN(_efficiency) ? _efficiency = SignalToNoise.Signed(Model.Slope(0), Model.VarianceAtZero) : _efficiency;

    internal ProductModel Model => _model ??=
        !IsQuantized ? new UnquantizedModel()
        : _products is null ? new CurveModel(X, Y)
        : new TableModel(X.Thresholds.AsSpan(), Y.Thresholds.AsSpan(), _products);

    /// <summary>A correlator with the same quantizer on both inputs.</summary>
    /// <param name="curve">The quantizer.</param>
    public static Correlator Quantized(CharacteristicCurve curve) => Quantized(Require.NotNull(curve), curve);

    /// <summary>A correlator with its own quantizer on each input.</summary>
    /// <param name="x">The quantizer of the first input.</param>
    /// <param name="y">The quantizer of the second input, the one that is conjugated.</param>
    public static Correlator Quantized(CharacteristicCurve x, CharacteristicCurve y) => new(Require.NotNull(x), Require.NotNull(y), null);

    /// <summary>The four-level correlator that counts the product of two low levels as zero.</summary>
    /// <param name="threshold">v₀, in units of σ; at least 0.</param>
    /// <param name="highWeight">n, in [0, 1e30].</param>
    public static Correlator ReducedFourLevel(double threshold, double highWeight)
    {
        var curve = CharacteristicCurve.FourLevel(threshold, highWeight);
        double n = highWeight, nn = n * n;
        return new(curve, curve, new[,] { { nn, n, -n, -nn }, { n, 0, 0, -n }, { -n, 0, 0, n }, { -nn, -n, n, nn } });
    }

    /// <summary>A correlator that looks each product up in a table, of at most 256 levels a side.</summary>
    /// <param name="xThresholds">The thresholds of the first input, in units of σ, never descending.</param>
    /// <param name="yThresholds">The thresholds of the second input, likewise.</param>
    /// <param name="products">The product for each level of x and then of y. The largest magnitude is 0, or in [1e-60, 1e60].</param>
    /// <remarks>The weights of <see cref="X"/> and <see cref="Y"/> only number the levels, from 0.</remarks>
    public static Correlator FromProductTable(ReadOnlySpan<double> xThresholds, ReadOnlySpan<double> yThresholds, double[,] products)
    {
        RequireGrid.Thresholds(xThresholds, MaxTableLevels);
        RequireGrid.Thresholds(yThresholds, MaxTableLevels);
        int rows = Require.NotNull(products).GetLength(0), columns = products.GetLength(1);
        if (rows != xThresholds.Length + 1 || columns != yThresholds.Length + 1)
        {
            throw Require.Invalid(nameof(products), $"products is {rows} by {columns}, but the thresholds need {xThresholds.Length + 1} by {yThresholds.Length + 1}.");
        }

        RequireGrid.Values([.. products.Cast<double>()], 1e60, nameof(products));
        return new(Numbered(xThresholds), Numbered(yThresholds), (double[,])products.Clone());

        static CharacteristicCurve Numbered(ReadOnlySpan<double> thresholds) =>
            new(thresholds, [.. Enumerable.Range(0, thresholds.Length + 1).Select(level => (double)level)]);
    }

    /// <summary>The product that the correlator forms for a pair of levels: their two weights multiplied, or the table's entry.</summary>
    /// <param name="xLevel">A level of <see cref="X"/>, from 0 to its levels less one.</param>
    /// <param name="yLevel">A level of <see cref="Y"/>, from 0 to its levels less one.</param>
    /// <exception cref="InvalidOperationException">The correlator is unquantized.</exception>
    public double Product(int xLevel, int yLevel)
    {
        if (!IsQuantized)
        {
            throw new InvalidOperationException("The unquantized correlator has no levels.");
        }

        Require.InRange(xLevel, 0, X.Levels - 1);
        Require.InRange(yLevel, 0, Y.Levels - 1);
        return _products?[xLevel, yLevel] ?? X.Weights[xLevel] * Y.Weights[yLevel];
    }
}
