namespace CorrelationStats;

/// <summary>The first Hermite coefficients of X̂, X̂² and X̂³, and the mean of X̂⁴, for one input at one σ.</summary>
/// <remarks>
/// These are all that the noise of a baseline needs of one input alone. cₙ(f) = ⟨f·Heₙ⟩/√n!, so c₀ is the mean. An
/// object can be set again for another σ, which allocates nothing; it must not be shared while that goes on.
/// </remarks>
internal sealed class InputSeries
{
    /// <summary>The highest order that is kept.</summary>
    public const int Order = 32;

    /// <summary>The highest power of X̂ that has a series.</summary>
    public const int Powers = 3;

    private readonly double[] _coefficients = new double[Powers * (Order + 1)];
    private double _meanOfFourthPower;

    public InputSeries(CharacteristicCurve curve, double sigma) => Set(curve, sigma);

    public ScaledCurve Curve { get; private set; }

    /// <summary>Whether the only step is at zero, so that the output does not depend on σ.</summary>
    public bool IsSignOnly { get; private set; }

    /// <summary>d⟨X̂²⟩/d ln σ, which is ⟨X̂²·(x² − 1)⟩.</summary>
    public double PowerSlope => Math.Sqrt(2) * Of(power: 2)[2];

    /// <summary>c₀ to c₃₂ of X̂ raised to a power from 1 to 3.</summary>
    public ReadOnlySpan<double> Of(int power) => Row(power);

    /// <summary>The mean of X̂ raised to a power from 1 to 4.</summary>
    public double Mean(int power) => power > Powers ? _meanOfFourthPower : Row(power)[0];

    /// <param name="curve">The quantizer.</param>
    /// <param name="sigma">The input's standard deviation, in the units of the thresholds.</param>
    public void Set(CharacteristicCurve curve, double sigma)
    {
        Span<double> odd = stackalloc double[Order / 2], even = stackalloc double[Order / 2];
        for (int power = 1; power <= Powers; power++)
        {
            FoldedCurve folded = curve.FoldedPower(power);
            folded.Expand(sigma, odd, even);
            Span<double> row = Row(power);
            row[0] = folded.Mean(sigma);
            for (int i = 0; i < odd.Length; i++)
            {
                row[2 * i + 1] = odd[i];
                row[2 * i + 2] = even[i];
            }
        }

        _meanOfFourthPower = curve.FoldedPower(4).Mean(sigma);
        Curve = new(curve, sigma, Mean(2));
        IsSignOnly = curve.Folded.IsSignOnly;
    }

    private Span<double> Row(int power) => _coefficients.AsSpan((power - 1) * (Order + 1), Order + 1);
}
