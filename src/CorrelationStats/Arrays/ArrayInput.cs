namespace CorrelationStats;

/// <summary>One input of an array, with the long series and the exact curve that only strong correlations and errors need.</summary>
internal sealed class ArrayInput
{
    private readonly CharacteristicCurve _quantizer;
    private readonly double _sigma;
    private CharacteristicCurve? _curve;
    private HermiteSeries? _squareSeries;

    public ArrayInput(CharacteristicCurve quantizer, double power, ReadOnlySpan<double> row)
    {
        (_quantizer, _sigma) = (quantizer, quantizer.Folded.IsSignOnly ? 1 : row[InputTable.Sigma]);
        (Power, Mean, Gain, Tail) = (power, row[InputTable.Mean], row[InputTable.Gain], row[InputTable.Tail]);
        Spread = Math.Sqrt(power * (1 + 1e-11) - Mean * Mean) * Math.Abs(Gain);
        Crest = Math.Max(Math.Abs(quantizer.Folded.Above[^1]), Math.Abs(quantizer.Folded.Below[^1])) / Math.Sqrt(power);
        Series = new(quantizer.Folded, _sigma);
    }

    public double Power { get; }

    public double Mean { get; }

    /// <summary>1/c₁.</summary>
    public double Gain { get; }

    /// <summary>The root sum of squares of cₙ/c₁ from n = 18 on.</summary>
    public double Tail { get; }

    /// <summary>The same from n = 1 on: near 1 for a well set quantizer, and huge for an input that seldom reaches a threshold.</summary>
    public double Spread { get; }

    /// <summary>The largest output over the root mean square one.</summary>
    public double Crest { get; }

    public bool IsAntisymmetric => Mean == 0 && !_quantizer.Folded.HasEvenPart;

    public bool IsSignOnly => _quantizer.Folded.IsSignOnly;

    /// <summary>Whether the efficiency is at least 0.8 and the mean output within a tenth of its root mean square.</summary>
    public bool IsWellSet => 0.8 * Spread * Spread <= 1 && Mean * Mean <= 0.01 * Power;

    public HermiteSeries Series { get; }

    public HermiteSeries SquareSeries => _squareSeries ??= new(_quantizer.FoldedSquare, _sigma);

    public CharacteristicCurve Curve => _curve ??= _quantizer.ForInput(_sigma);
}
