namespace CorrelationStats;

public sealed partial class CharacteristicCurve
{
    private FoldedCurve? _folded;
    private FoldedCurve?[]? _foldedPowers;
    private SigmaSolver? _sigmaSolver;

    internal FoldedCurve Folded => _folded ??= new(Thresholds.AsSpan(), Weights.AsSpan());

    internal SigmaSolver SigmaSolver => _sigmaSolver ??= new(new QuantizedPower(Folded));

    /// <summary>
    /// The σ of the zero-mean Gaussian input that gives a quantized power: the one for which
    /// <c>ForInput(σ).Moments.A</c> is that power.
    /// </summary>
    /// <param name="power">
    /// The mean square of one quantized part, real or imaginary, in units of the weights squared; one that some σ
    /// gives.
    /// </param>
    /// <returns>σ in the units of the thresholds, above 0.</returns>
    /// <remarks>
    /// <para>
    /// For complex samples give half the mean of |x̂|²; the result is then the σ of each part. The powers at σ = 0 and
    /// σ = ∞ are limits, and are not attained.
    /// </para>
    /// <para>
    /// Where the power turns as σ grows, the turning points are found by a scan in steps of 1.6% in σ, or coarser if
    /// the thresholds span more than 45 decades. Two turns within one step are missed, and one of the three nearby σ is
    /// then returned.
    /// </para>
    /// </remarks>
    /// <exception cref="ArgumentOutOfRangeException">
    /// No σ gives the power. The message names the attainable range.
    /// </exception>
    /// <exception cref="ArgumentException">
    /// Several σ give the power, as they can where |weight| falls away from zero. The message names the smallest and
    /// the largest.
    /// </exception>
    /// <exception cref="InvalidOperationException">
    /// The curve's power is the same at every σ, as that of two levels is.
    /// </exception>
    public double SigmaFromPower(double power)
    {
        if (SigmaSolver.Power.IsConstant)
        {
            double constant = SigmaSolver.Power.AtZero;
            throw new InvalidOperationException(FormattableString.Invariant(
                $"This curve's power is {constant} whatever the input's level, so it does not determine sigma."));
        }

        (int count, double smallest, double largest) = SigmaSolver.Solve(power);
        if (count == 0)
        {
            (double low, double high) = SigmaSolver.Range();
            string range = FormattableString.Invariant($"in ({low}, {high}), the powers that this curve can give");
            throw Require.OutOfRange(nameof(power), power, range);
        }

        if (count > 1)
        {
            string solutions = FormattableString.Invariant($"{count} values, from {smallest:G6} to {largest:G6}");
            throw Require.Invalid(
                nameof(power),
                $"power is {power}, which does not determine sigma: this curve gives it at {solutions}.");
        }

        return smallest;
    }

    /// <summary>As <see cref="SigmaFromPower"/>, but with no exception.</summary>
    /// <param name="power">The mean square of one quantized part, in units of the weights squared; any value.</param>
    /// <param name="sigma">σ in the units of the thresholds, or NaN.</param>
    /// <returns>Whether exactly one σ gives the power.</returns>
    /// <remarks>For complex samples give half the mean of |x̂|².</remarks>
    public bool TrySigmaFromPower(double power, out double sigma)
    {
        (int count, double smallest, _) = SigmaSolver.Solve(power);
        sigma = count == 1 ? smallest : double.NaN;
        return count == 1;
    }

    /// <summary>The folded form of X̂ raised to a power from 1 to 4.</summary>
    internal FoldedCurve FoldedPower(int power) => (_foldedPowers ??= new FoldedCurve?[5])[power] ??= Fold(power);

    private FoldedCurve Fold(int power) =>
        power == 1 ? Folded : new(Thresholds.AsSpan(), [.. Weights.Select(weight => Math.Pow(weight, power))]);
}
