namespace CorrelationStats;

/// <summary>
/// One input of an array, with the long series and the exact curve that only strong correlations and errors need.
/// </summary>
/// <remarks>cₙ are the input's Hermite coefficients, as in <see cref="InputTable"/>.</remarks>
internal sealed class ArrayInput
{
    // The range of inputs for which the approximation of ProductCovariance was measured to be good to 1%.
    private const double LowestGoodEfficiency = 0.8;
    private const double LargestGoodMeanSquared = 0.01;

    private readonly CharacteristicCurve _quantizer;
    private readonly double _sigma;
    private CharacteristicCurve? _curve;
    private HermiteSeries? _squareSeries;

    public ArrayInput(CharacteristicCurve quantizer, double power, ReadOnlySpan<double> row)
    {
        FoldedCurve folded = quantizer.Folded;
        _quantizer = quantizer;
        _sigma = folded.IsSignOnly ? 1 : row[InputTable.SigmaColumn];
        Power = power;
        Mean = row[InputTable.MeanColumn];
        InverseSlope = row[InputTable.InverseSlopeColumn];
        Tail = row[InputTable.TailColumn];
        SeriesNorm = Math.Sqrt(InputTable.VarianceBound(power, Mean)) * Math.Abs(InverseSlope);
        CrestFactor = Math.Max(Math.Abs(folded.Above[^1]), Math.Abs(folded.Below[^1])) / Math.Sqrt(power);
        Series = new(folded, _sigma);
    }

    /// <summary>The mean square output.</summary>
    public double Power { get; }

    /// <summary>The mean output.</summary>
    public double Mean { get; }

    /// <summary>1/c₁. A baseline's 1/Υ′(0) is the product of those of its inputs.</summary>
    public double InverseSlope { get; }

    /// <summary>The root sum of squares of cₙ/c₁ from n = 18 on.</summary>
    public double Tail { get; }

    /// <summary>The root sum of squares of cₙ/c₁ from n = 1 on, which is 1/√efficiency.</summary>
    /// <remarks>It is near 1 at a good input level, and huge for an input that seldom reaches a threshold.</remarks>
    public double SeriesNorm { get; }

    /// <summary>The largest output over the root mean square one.</summary>
    public double CrestFactor { get; }

    public bool IsAntisymmetric => Mean == 0 && !_quantizer.Folded.HasEvenPart;

    public bool IsSignOnly => _quantizer.Folded.IsSignOnly;

    /// <summary>
    /// Whether the efficiency is at least 0.8, and the mean output within a tenth of its root mean square.
    /// </summary>
    public bool IsNearlyLinear =>
        LowestGoodEfficiency * SeriesNorm * SeriesNorm <= 1 && Mean * Mean <= LargestGoodMeanSquared * Power;

    /// <summary>The series of the output X̂.</summary>
    public HermiteSeries Series { get; }

    /// <summary>The series of X̂².</summary>
    public HermiteSeries SquareSeries => _squareSeries ??= new(_quantizer.FoldedSquare, _sigma);

    /// <summary>The quantizer with its thresholds in units of this input's σ.</summary>
    public CharacteristicCurve Curve => _curve ??= _quantizer.ForInput(_sigma);
}
