namespace CorrelationStats;

/// <summary>
/// One short row of numbers for each input of an array. Two rows, multiplied column by column, describe their baseline.
/// </summary>
/// <remarks>
/// <para>
/// The mean product of inputs x and y is Υ(ρ) = Σ cₙ(x)·cₙ(y)·ρⁿ, where cₙ = ⟨X̂·Heₙ⟩/√n! are the Hermite coefficients
/// of an input's curve at its σ. With aₙ = cₙ/c₁ that is (Υ − Υ(0))/Υ′(0) = ρ + Σ aₙ(x)·aₙ(y)·ρⁿ, from n = 2. The rows
/// stop at n = 17. By the Cauchy–Schwarz inequality, the terms left out come to less than the product of the two rows'
/// tails (<see cref="TailColumn"/>), times the first power of ρ that is left out.
/// </para>
/// <para>
/// An input is flagged, and not used, if its power does not determine its σ. A one-bit input needs no σ, and is flagged
/// only if its power is not the one that its curve gives.
/// </para>
/// </remarks>
internal sealed class InputTable
{
    /// <summary>How many odd terms a row holds after the first, and how many even ones.</summary>
    public const int Terms = 8;

    /// <summary>1/c₁.</summary>
    public const int InverseSlopeColumn = 0;

    /// <summary>c₀, the mean output. It is NaN for a flagged input.</summary>
    public const int MeanColumn = 1;

    /// <summary>The root sum of squares of a₁₈ onwards.</summary>
    public const int TailColumn = 2;

    /// <summary>σ, the standard deviation of the input before it was quantized.</summary>
    public const int SigmaColumn = 3;

    /// <summary>The first of the columns a₃, a₅ … a₁₇.</summary>
    public const int OddColumns = 4;

    /// <summary>
    /// The first of the columns a₂, a₄ … a₁₆. Rows have them only if some curve is not antisymmetric.
    /// </summary>
    public const int EvenColumns = OddColumns + Terms;

    public const int MaxWidth = EvenColumns + Terms;

    // A one-bit input has the same power at every σ. A power that was summed in single precision may miss it by this
    // fraction.
    private const double OneBitPowerTolerance = 1e-6;

    // The fraction by which a power is raised to cover its rounding, and that of the sums it is compared with.
    private const double PowerMargin = 1e-11;

    private readonly CharacteristicCurve[] _curves;
    private readonly double[] _powers;
    private readonly ArrayInput?[] _inputs;

    /// <param name="curves">One curve for all the inputs, or one each.</param>
    /// <param name="powers">One power an input.</param>
    public InputTable(CharacteristicCurve[] curves, ReadOnlySpan<double> powers)
    {
        _curves = curves;
        _powers = powers.ToArray();
        _inputs = new ArrayInput?[powers.Length];
        Width = Array.Exists(curves, curve => curve.Folded.HasEvenPart) ? MaxWidth : EvenColumns;
        Sigmas = new double[powers.Length];
        Rows = new double[powers.Length * Width];
        for (int input = 0; input < powers.Length; input++)
        {
            Flagged += TryFillRow(input) ? 0 : 1;
        }
    }

    /// <summary>The number of columns in a row.</summary>
    public int Width { get; }

    public double[] Rows { get; }

    public double[] Sigmas { get; }

    /// <summary>How many inputs are flagged.</summary>
    public int Flagged { get; }

    /// <summary>
    /// Σ cₙ² from n = 1, which is the output's variance, raised by more than its rounding so that it is a bound.
    /// </summary>
    public static double VarianceBound(double power, double mean) => power * (1 + PowerMargin) - mean * mean;

    public bool IsFlagged(int input) => double.IsNaN(Rows[input * Width + MeanColumn]);

    /// <summary>What strong correlations and errors need of two inputs, or null if either is flagged.</summary>
    public Baseline? BaselineOf(int first, int second) =>
        IsFlagged(first) || IsFlagged(second) ? null : new(Input(first), Input(second));

    // Threads may race to make it; each makes the same.
    private ArrayInput Input(int input) =>
        _inputs[input] ??= new(CurveOf(input), _powers[input], Row(input), _inputs.Length);

    private Span<double> Row(int input) => Rows.AsSpan(input * Width, Width);

    private CharacteristicCurve CurveOf(int input) => _curves[_curves.Length == 1 ? 0 : input];

    private bool TryFillRow(int input)
    {
        CharacteristicCurve curve = CurveOf(input);
        Span<double> row = Row(input);
        bool isUsable = curve.TrySigmaFromPower(_powers[input], out double sigma);
        Sigmas[input] = sigma;
        row[SigmaColumn] = sigma;
        if (curve.Folded.IsSignOnly)
        {
            // Its σ stays unknown, and any value gives the same coefficients.
            double power = curve.SigmaSolver.Power.AtZero;
            isUsable = Math.Abs(_powers[input] - power) <= OneBitPowerTolerance * power;
            _powers[input] = power;
            sigma = 1;
        }

        if (!isUsable)
        {
            row[MeanColumn] = double.NaN;
            return false;
        }

        Span<double> odd = stackalloc double[Terms + 1];
        curve.Folded.Expand(sigma, odd, row[EvenColumns..]);
        odd[1..].CopyTo(row[OddColumns..]);
        double inverseSlope = 1 / odd[0], mean = curve.Folded.Mean(sigma);
        double keptSquares = 1; // a₁²
        foreach (ref double coefficient in row[OddColumns..])
        {
            coefficient *= inverseSlope;
            keptSquares += coefficient * coefficient;
        }

        row[InverseSlopeColumn] = inverseSlope;
        row[MeanColumn] = mean;

        // All the aₙ² from n = 1 add up to variance/c₁², so the tail is what the kept ones leave of that.
        row[TailColumn] = Math.Sqrt(VarianceBound(_powers[input], mean) * inverseSlope * inverseSlope - keptSquares);
        return true;
    }
}
