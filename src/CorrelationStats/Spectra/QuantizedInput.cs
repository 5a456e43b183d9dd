namespace CorrelationStats;

/// <summary>One input of a spectrometer at its level.</summary>
/// <param name="Curve">The quantizer, with its thresholds in units of the input's σ; null for none.</param>
/// <param name="Sigma">That σ in the units in which the curve was given; NaN if the power does not tell it.</param>
/// <param name="Power">The mean square of one part of the output.</param>
internal sealed record QuantizedInput(CharacteristicCurve? Curve, double Sigma, double Power)
{
    /// <summary>The mean of one part of the output.</summary>
    public double Mean { get; } = Curve?.Steps.Mean ?? 0;

    /// <summary>The standard deviation of one part of the output.</summary>
    public double Deviation { get; } = Math.Sqrt(Curve?.Steps.Variance ?? Power);

    /// <summary>
    /// The correlation of the output with the input. A pair's efficiency η is the product of its two.
    /// </summary>
    public double Gain => Curve is null ? 1 : Curve.Steps.HermiteCoefficients(order: 1)[1] / Deviation;

    /// <summary>An input of unit σ.</summary>
    public static QuantizedInput AsGiven(CharacteristicCurve? curve) => new(curve, Sigma: 1, curve?.Moments.A ?? 1);

    /// <summary>The input whose output has a measured power.</summary>
    /// <param name="curve">The quantizer, or null.</param>
    /// <param name="power">The zero lag.</param>
    /// <param name="name">The argument that the power came from.</param>
    public static QuantizedInput FromPower(CharacteristicCurve? curve, double power, string name)
    {
        if (!(power > 0))
        {
            throw Require.Invalid(name, $"{name} gives a power of {power}, but it must be above 0.");
        }

        if (curve is null)
        {
            return new(null, Math.Sqrt(power), power);
        }

        if (curve.TrySigmaFromPower(power, out double sigma))
        {
            return new(curve.ForInput(sigma), sigma, power);
        }

        // Either every σ gives this power, or several do, or none.
        SigmaSolver solver = curve.SigmaSolver;
        bool isConstant = solver.Power.IsConstant;
        if (isConstant ? IsNear(solver.Power.AtZero) : solver.Solve(power).Count > 1)
        {
            return new(curve, double.NaN, power);
        }

        (double low, double high) = isConstant ? (solver.Power.AtZero, solver.Power.AtZero) : solver.Range();
        string range = FormattableString.Invariant($"{(isConstant ? "always" : $"between {low:G6} and")} {high:G6}");
        throw Require.Invalid(name, $"{name} gives a power of {power:G6}, but that of its curve is {range}.");

        // Sums in single precision miss a constant power by far less than this, and a wrong scale by more.
        bool IsNear(double expected) => Math.Abs(power / expected - 1) < 0.01;
    }
}
