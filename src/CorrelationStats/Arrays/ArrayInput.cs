using System.Runtime.CompilerServices;

namespace CorrelationStats;

/// <summary>
/// One input of an array, with the long series and the exact curve that only strong correlations and errors need.
/// </summary>
/// <remarks>
/// cₙ are the input's Hermite coefficients, as in <see cref="InputTable"/>. Threads may race to make the parts that
/// wait for their first use; each makes the same.
/// </remarks>
internal sealed class ArrayInput
{
    // A series costs its order times the curve's edges, once an input. This much costs about what the quadrature does
    // for one baseline, so each other input of the array pays for that much.
    private const double WorkForOneBaseline = 16384;

    // A reusable input holds this many orders, in 1 kB for each parity. They reach about |ρ| = 0.9.
    private const int ReusableOrder = 256;

    private readonly CharacteristicCurve _quantizer;
    private double _sigma;
    private CharacteristicCurve? _curve;
    private HermiteSeries? _squareSeries;
    private InputSeries? _moments;
    private StrongBox<WeakNoise>? _weakNoise;

    /// <param name="quantizer">The input's curve.</param>
    /// <param name="power">Its mean square output.</param>
    /// <param name="row">Its row of the <see cref="InputTable"/>.</param>
    /// <param name="inputs">The number of inputs in the array.</param>
    public ArrayInput(CharacteristicCurve quantizer, double power, ReadOnlySpan<double> row, int inputs)
        : this(quantizer, AffordableOrder(quantizer.Folded, inputs), new HermiteSeries(quantizer.Folded, sigma: 1)) =>
        Set(power, row);

    private ArrayInput(CharacteristicCurve quantizer, int longestSeries, HermiteSeries series)
    {
        _quantizer = quantizer;
        LongestSeries = longestSeries;
        Series = series;
    }

    /// <summary>The mean square output.</summary>
    public double Power { get; private set; }

    /// <summary>The mean output.</summary>
    public double Mean { get; private set; }

    /// <summary>1/c₁. A baseline's 1/Υ′(0) is the product of those of its inputs.</summary>
    public double InverseSlope { get; private set; }

    /// <summary>The root sum of squares of cₙ/c₁ from n = 18 on.</summary>
    public double Tail { get; private set; }

    /// <summary>The root sum of squares of cₙ/c₁ from n = 1 on, which is 1/√efficiency.</summary>
    /// <remarks>It is near 1 at a good input level, and huge for an input that seldom reaches a threshold.</remarks>
    public double SeriesNorm { get; private set; }

    /// <summary>The largest output over the root mean square one.</summary>
    public double CrestFactor { get; private set; }

    /// <summary>The highest order to which the series are worth making.</summary>
    public int LongestSeries { get; }

    public bool IsAntisymmetric => _quantizer.Folded.IsAntisymmetric;

    /// <summary>The series of the output X̂.</summary>
    public HermiteSeries Series { get; }

    /// <summary>The series of X̂².</summary>
    public HermiteSeries SquareSeries => _squareSeries ??= new(_quantizer.FoldedPower(2), _sigma);

    /// <summary>The short series of the powers of X̂.</summary>
    public InputSeries Moments => _moments ??= new(_quantizer, _sigma);

    public ref readonly WeakNoise WeakNoise => ref (_weakNoise ??= new(new WeakNoise(Moments))).Value;

    /// <summary>The quantizer with its thresholds in units of this input's σ, for a quadrature.</summary>
    public ScaledCurve ScaledCurve => new(_quantizer, _sigma, Power);

    /// <summary>The same as a curve of its own, for the exact integrals.</summary>
    public CharacteristicCurve Curve => _curve ??= _quantizer.ForInput(_sigma);

    /// <summary>An input to be <see cref="Set"/> again and again, whose <see cref="Series"/> never allocates.</summary>
    public static ArrayInput Reusable(CharacteristicCurve quantizer) =>
        new(quantizer, ReusableOrder, HermiteSeries.WithRoomFor(quantizer.Folded, ReusableOrder));

    /// <summary>Gives the input its level. It must not be shared while that goes on.</summary>
    /// <param name="power">Its mean square output.</param>
    /// <param name="row">Its row of the <see cref="InputTable"/>.</param>
    public void Set(double power, ReadOnlySpan<double> row)
    {
        FoldedCurve folded = _quantizer.Folded;
        _sigma = folded.IsSignOnly ? 1 : row[InputTable.SigmaColumn];
        Power = power;
        Mean = row[InputTable.MeanColumn];
        InverseSlope = row[InputTable.InverseSlopeColumn];
        Tail = row[InputTable.TailColumn];
        SeriesNorm = Math.Sqrt(InputTable.VarianceBound(power, Mean)) * Math.Abs(InverseSlope);
        CrestFactor = Math.Max(Math.Abs(folded.Above[^1]), Math.Abs(folded.Below[^1])) / Math.Sqrt(power);
        Series.Restart(_sigma);
        (_curve, _squareSeries, _moments, _weakNoise) = (null, null, null, null);
    }

    private static int AffordableOrder(FoldedCurve curve, int inputs)
    {
        double affordable = WorkForOneBaseline * Math.Max(inputs - 1, 1) / curve.Edges.Length;
        return (int)Math.Clamp(affordable, RingSeries.MaxOrder, HermiteSeries.MaxOrder);
    }
}
