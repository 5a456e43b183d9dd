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
/// only if its power is not the one that its curve gives. Where σ is given, it must be finite and above 0.
/// </para>
/// </remarks>
internal sealed class InputTable
{
    public const int MaxInputs = 1 << 24;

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
    /// <param name="levels">One power an input, or one σ.</param>
    /// <param name="areSigmas">Which of the two they are.</param>
    public InputTable(CharacteristicCurve[] curves, ReadOnlySpan<double> levels, bool areSigmas)
    {
        _curves = curves;
        _powers = new double[levels.Length];
        _inputs = new ArrayInput?[levels.Length];
        Width = WidthFor(Array.Exists(curves, curve => curve.Folded.HasEvenPart));
        Sigmas = new double[levels.Length];
        Rows = new double[levels.Length * Width];
        for (int input = 0; input < levels.Length; input++)
        {
            Span<double> row = Row(input);
            if (!(areSigmas ? TrySetSigma(input, levels[input]) : TrySetPower(input, levels[input])))
            {
                row[MeanColumn] = double.NaN;
                row[SigmaColumn] = double.NaN;
                Flagged++;
            }

            Sigmas[input] = row[SigmaColumn];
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

    public static int WidthFor(bool hasEvenPart) => hasEvenPart ? MaxWidth : EvenColumns;

    /// <summary>Fills a row from the power of a curve, unless no single σ gives that power.</summary>
    public static bool TryFillRow(CharacteristicCurve curve, double power, Span<double> row) =>
        curve.TrySigmaFromPower(power, out double sigma) && TryFillRow(curve.Folded, sigma, power, row);

    /// <summary>Whether a value is the input's own power, to within a relative rounding. Its ρ is then 1.</summary>
    public bool IsAutocorrelation(int first, int second, double mean, double rounding) =>
        first == second && Math.Abs(mean - _powers[first]) <= rounding * _powers[first] && !IsFlagged(first);

    public bool IsFlagged(int input) => double.IsNaN(Rows[input * Width + MeanColumn]);

    /// <summary>What strong correlations and errors need of two inputs, or null if either is flagged.</summary>
    public Baseline? BaselineOf(int first, int second) =>
        IsFlagged(first) || IsFlagged(second) ? null : new(Input(first), Input(second));

    // Threads may race to make it; each makes the same.
    private ArrayInput Input(int input) =>
        _inputs[input] ??= new(CurveOf(input), _powers[input], Row(input), _inputs.Length);

    private Span<double> Row(int input) => Rows.AsSpan(input * Width, Width);

    private CharacteristicCurve CurveOf(int input) => _curves[_curves.Length == 1 ? 0 : input];

    private bool TrySetPower(int input, double power)
    {
        CharacteristicCurve curve = CurveOf(input);
        if (!curve.Folded.IsSignOnly)
        {
            _powers[input] = power;
            return TryFillRow(curve, power, Row(input));
        }

        // Its σ stays unknown, and any value gives the same coefficients.
        bool isUsable = TrySetSigma(input, 1);
        Row(input)[SigmaColumn] = double.NaN;
        return isUsable && Math.Abs(power - _powers[input]) <= OneBitPowerTolerance * _powers[input];
    }

    private bool TrySetSigma(int input, double sigma)
    {
        if (!(sigma > 0 && double.IsFinite(sigma)))
        {
            return false;
        }

        CharacteristicCurve curve = CurveOf(input);
        _powers[input] = curve.FoldedPower(2).Mean(sigma);
        return TryFillRow(curve.Folded, sigma, _powers[input], Row(input));
    }

    // False if the input never reaches a threshold.
    private static bool TryFillRow(FoldedCurve curve, double sigma, double power, Span<double> row)
    {
        Span<double> odd = stackalloc double[Terms + 1];
        curve.Expand(sigma, odd, row[EvenColumns..]);
        odd[1..].CopyTo(row[OddColumns..]);
        double inverseSlope = 1 / odd[0], mean = curve.Mean(sigma);
        double keptSquares = 1; // a₁²
        foreach (ref double coefficient in row[OddColumns..])
        {
            coefficient *= inverseSlope;
            keptSquares += coefficient * coefficient;
        }

        row[InverseSlopeColumn] = inverseSlope;
        row[MeanColumn] = mean;
        row[SigmaColumn] = sigma;

        // All the aₙ² from n = 1 add up to variance/c₁², so the tail is what the kept ones leave of that.
        row[TailColumn] = Math.Sqrt(VarianceBound(power, mean) * inverseSlope * inverseSlope - keptSquares);
        return odd[0] != 0;
    }
}
