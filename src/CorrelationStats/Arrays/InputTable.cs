namespace CorrelationStats;

/// <summary>One short row of numbers an input. The product of two rows, column by column, describes their baseline.</summary>
/// <remarks>
/// With aₙ = cₙ/c₁ for each input's Hermite coefficients, (Υ − Υ(0))/Υ′(0) = ρ + Σ aₙ·aₙ′·ρⁿ. By Cauchy–Schwarz the terms
/// that the rows leave out come to less than the product of their tails, times the first power of ρ that is left out.
/// </remarks>
internal sealed class InputTable
{
    /// <summary>The columns: 1/c₁, the mean, the root sum of squares of a₁₈ onwards, σ, then a₃, a₅…a₁₇ and, if any curve has them, a₂, a₄…a₁₆.</summary>
    public const int Gain = 0, Mean = 1, Tail = 2, Sigma = 3, Odd = 4, Even = Odd + Terms, MaxWidth = Even + Terms;

    public const int Terms = 8;

    // A power from floats passes for the only one that a sign can have.
    private const double SignPowerRounding = 1e-6;

    private readonly CharacteristicCurve[] _curves;
    private readonly double[] _powers;
    private readonly ArrayInput?[] _inputs;

    /// <param name="curves">One curve for all the inputs, or one each.</param>
    /// <param name="powers">One power an input.</param>
    public InputTable(CharacteristicCurve[] curves, ReadOnlySpan<double> powers)
    {
        (_curves, _powers, _inputs) = (curves, powers.ToArray(), new ArrayInput?[powers.Length]);
        Width = Array.Exists(curves, curve => curve.Folded.HasEvenPart) ? MaxWidth : Even;
        Sigmas = new double[powers.Length];
        Rows = new double[powers.Length * Width];
        for (int input = 0; input < powers.Length; input++)
        {
            Flagged += Prepare(input) ? 0 : 1;
        }
    }

    public int Width { get; }

    public double[] Rows { get; }

    public double[] Sigmas { get; }

    public int Flagged { get; }

    /// <summary>What strong correlations need of an input that is not flagged. Threads may race to make it; each makes the same.</summary>
    public ArrayInput this[int input] => _inputs[input] ??= new(CurveOf(input), _powers[input], Row(input));

    public bool IsFlagged(int input) => double.IsNaN(Rows[input * Width + Mean]);

    private Span<double> Row(int input) => Rows.AsSpan(input * Width, Width);

    private CharacteristicCurve CurveOf(int input) => _curves[_curves.Length == 1 ? 0 : input];

    private bool Prepare(int input)
    {
        CharacteristicCurve curve = CurveOf(input);
        Span<double> row = Row(input);
        bool usable = curve.TrySigmaFromPower(_powers[input], out double sigma);
        row[Sigma] = Sigmas[input] = sigma;
        if (curve.Folded.IsSignOnly)
        {
            double only = curve.SigmaSolver.Law.AtZero;
            usable = Math.Abs(_powers[input] - only) <= SignPowerRounding * only;
            (sigma, _powers[input]) = (1, only);
        }

        if (!usable)
        {
            row[Mean] = double.NaN;
            return false;
        }

        Span<double> odd = stackalloc double[Terms + 1];
        curve.Folded.Expand(sigma, odd, row[Even..]);
        odd[1..].CopyTo(row[Odd..]);
        double gain = 1 / odd[0], mean = curve.Folded.Mean(sigma), kept = 1;
        foreach (ref double coefficient in row[Odd..])
        {
            coefficient *= gain;
            kept += coefficient * coefficient;
        }

        // Σ cₙ² is the variance. The power is raised by more than its rounding, so that the tail stays a bound.
        (row[Gain], row[Mean]) = (gain, mean);
        row[Tail] = Math.Sqrt((_powers[input] * (1 + 1e-11) - mean * mean) * gain * gain - kept);
        return true;
    }
}
