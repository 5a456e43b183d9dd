using System.Diagnostics.CodeAnalysis;

namespace CorrelationStats;

/// <summary>Two quantizers and the rule that multiplies their outputs, with the statistics of the result.</summary>
/// <remarks>
/// <para>
/// Each real and imaginary part of the inputs has unit variance, and ρ is their normalized covariance (Gwinn (2004),
/// eqs. 3 and 4). The samples are Gaussian and independent of each other. The correlation is r̂ = (1/2N)·Σ x̂·ŷ* over N
/// complex samples (eq. 21), or (1/N)·Σ x̂·ŷ over N real ones.
/// </para>
/// <para>
/// One correlator serves both kinds of sample. A method that takes or gives a number of samples counts complex ones,
/// unless its name starts with "Real".
/// </para>
/// <para>
/// "Units of the product" are those of one weight of each curve multiplied, of a table's entries, or, unquantized, of
/// the two σ multiplied.
/// </para>
/// <para>
/// Immutable and safe to share between threads. A correlator caches what it computes, so make it once and keep it.
/// </para>
/// </remarks>
public sealed partial class Correlator
{
    // The noise of a table takes work that grows as the cube of its levels. This many cover eight bits.
    private const int MaxTableLevels = 256;

    // The largest product of two weights. Its fourth power, which the kurtosis needs, is still finite.
    private const double MaxProduct = 1e60;

    private readonly double[,]? _products;

    // Both are worked out on first use. Threads may race to do so, and store equal values.
    private ProductModel? _model;
    private double _efficiency = double.NaN;

    private Correlator(CharacteristicCurve? x, CharacteristicCurve? y, double[,]? products)
    {
        X = x;
        Y = y;
        _products = products;
    }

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
    /// <remarks>
    /// <para>
    /// In [−1, 1]: 1 when unquantized, 0 when no signal gets through, and negative only if the correlator inverts the
    /// sign. It is the same for real and complex samples.
    /// </para>
    /// <para>
    /// For curves of zero mean it is B_X·B_Y/√(A_X·A_Y), the factor by which quantization lowers the SNR of a weak
    /// signal (Gwinn (2004), eq. 44).
    /// </para>
    /// </remarks>
    public double Efficiency
    {
        get
        {
            if (double.IsNaN(_efficiency))
            {
                _efficiency = SignalToNoise.Signed(Model.Slope(0), Model.VarianceAtZero);
            }

            return _efficiency;
        }
    }

    /// <summary>The mathematics of this kind of correlator.</summary>
    internal ProductModel Model => _model ??= CreateModel();

    /// <summary>A correlator with the same quantizer on both inputs.</summary>
    /// <param name="curve">The quantizer.</param>
    public static Correlator Quantized(CharacteristicCurve curve) => Quantized(Require.NotNull(curve), curve);

    /// <summary>A correlator with its own quantizer on each input.</summary>
    /// <param name="x">The quantizer of the first input.</param>
    /// <param name="y">The quantizer of the second input, the one that is conjugated.</param>
    public static Correlator Quantized(CharacteristicCurve x, CharacteristicCurve y) =>
        new(Require.NotNull(x), Require.NotNull(y), null);

    /// <summary>The four-level correlator that counts the product of two low levels as zero.</summary>
    /// <param name="threshold">v₀, in units of σ; at least 0.</param>
    /// <param name="highWeight">n, in [0, 1e30].</param>
    public static Correlator ReducedFourLevel(double threshold, double highWeight)
    {
        var curve = CharacteristicCurve.FourLevel(threshold, highWeight);
        double n = highWeight;
        double[,] products =
        {
            { n * n, n, -n, -n * n },
            { n, 0, 0, -n },
            { -n, 0, 0, n },
            { -n * n, -n, n, n * n },
        };
        return new(curve, curve, products);
    }

    /// <summary>A correlator that looks each product up in a table, of at most 256 levels a side.</summary>
    /// <param name="xThresholds">The thresholds of the first input, in units of σ, never descending.</param>
    /// <param name="yThresholds">The thresholds of the second input, likewise.</param>
    /// <param name="products">
    /// The product for each pair of levels, as <c>products[xLevel, yLevel]</c>, with level 0 the lowest. The largest
    /// magnitude is 0, or in [1e-60, 1e60].
    /// </param>
    /// <remarks>
    /// The table multiplies two real inputs; a complex product takes four look-ups in it. The weights of
    /// <see cref="X"/> and <see cref="Y"/> only number the levels, from 0.
    /// </remarks>
    public static Correlator FromProductTable(
        ReadOnlySpan<double> xThresholds, ReadOnlySpan<double> yThresholds, double[,] products)
    {
        RequireGrid.Thresholds(xThresholds, MaxTableLevels);
        RequireGrid.Thresholds(yThresholds, MaxTableLevels);
        int rows = Require.NotNull(products).GetLength(0);
        int columns = products.GetLength(1);
        int xLevels = xThresholds.Length + 1;
        int yLevels = yThresholds.Length + 1;
        if (rows != xLevels || columns != yLevels)
        {
            throw Require.Invalid(
                nameof(products), $"products is {rows} by {columns}, but the thresholds need {xLevels} by {yLevels}.");
        }

        RequireGrid.Values([.. products.Cast<double>()], MaxProduct, nameof(products));
        return new(Numbered(xThresholds), Numbered(yThresholds), (double[,])products.Clone());

        static CharacteristicCurve Numbered(ReadOnlySpan<double> thresholds) =>
            new(thresholds, [.. Enumerable.Range(0, thresholds.Length + 1).Select(level => (double)level)]);
    }

    /// <summary>
    /// The product that the correlator forms for a pair of levels: their two weights multiplied, or the table's entry.
    /// </summary>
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

    /// <summary>A summary for people, such as <c>4 × 4 levels, efficiency 0.88115</c>.</summary>
    /// <remarks>It is the same in every culture. <see cref="X"/> and <see cref="Y"/> have the thresholds.</remarks>
    public override string ToString()
    {
        if (!IsQuantized)
        {
            return "unquantized";
        }

        string table = HasProductTable ? " with a product table" : "";
        return FormattableString.Invariant($"{X.Levels} × {Y.Levels} levels{table}, efficiency {Efficiency:G6}");
    }

    private ProductModel CreateModel()
    {
        if (!IsQuantized)
        {
            return new UnquantizedModel();
        }

        return _products is null
            ? new CurveModel(X, Y)
            : new TableModel(X.Thresholds.AsSpan(), Y.Thresholds.AsSpan(), _products);
    }
}
