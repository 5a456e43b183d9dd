namespace CorrelationStats;

public sealed partial class QuantizerDesign
{
    private const int MaxWeakLevels = 256, MaxStrongLevels = 16;

    /// <summary>The best thresholds and weights, scaled so that the smallest positive weight is 1. For weak signals, the Lloyd–Max quantizer.</summary>
    /// <param name="levels">M: in [2, 256] at ρ = 0, and in [2, 16] otherwise.</param>
    /// <param name="rho">Normalized covariance of the inputs, in (−1, 1); 0 for weak signals.</param>
    /// <param name="aim">What to optimize.</param>
    public static QuantizerDesign Free(int levels, double rho = 0, DesignAim aim = DesignAim.Snr)
    {
        Check(levels, rho, aim);
        HalfCurve best = IsWeak(rho) ? WeakDesign.Free(levels) : new StrongDesign(Math.Abs(rho), aim).Free(levels);
        return new(Correlator.Quantized(best.Normalized().Unfold(levels)), rho, aim);
    }

    /// <summary>The best <see cref="Step"/> for <see cref="CharacteristicCurve.Uniform"/>, whose weights are 1 apart.</summary>
    /// <param name="levels">M: in [2, 256] at ρ = 0, and in [2, 16] otherwise.</param>
    /// <param name="rho">Normalized covariance of the inputs, in (−1, 1); 0 for weak signals.</param>
    /// <param name="aim">What to optimize.</param>
    public static QuantizerDesign Uniform(int levels, double rho = 0, DesignAim aim = DesignAim.Snr)
    {
        Check(levels, rho, aim);
        double? step = levels == 2 ? null
            : IsWeak(rho) ? WeakDesign.Scale(HalfCurve.UniformWeights(levels))
            : new StrongDesign(Math.Abs(rho), aim).UniformStep(levels);
        return new(Correlator.Quantized(CharacteristicCurve.Uniform(levels, step ?? 1)), rho, aim, step);
    }

    /// <summary>The best thresholds for the given weights, which are kept as they are.</summary>
    /// <param name="weights">
    /// One for each level, antisymmetric and never descending, such as −3, −1, 1, 3: 2 to 256 at ρ = 0, and 2 to 16 otherwise.
    /// Each is 0 or has a magnitude in [1e-30, 1e30], and not all are 0.
    /// </param>
    /// <param name="rho">Normalized covariance of the inputs, in (−1, 1); 0 for weak signals.</param>
    /// <param name="aim">What to optimize.</param>
    public static QuantizerDesign FixedWeights(ReadOnlySpan<double> weights, double rho = 0, DesignAim aim = DesignAim.Snr)
    {
        Check(weights.Length, rho, aim, nameof(weights), "the number of weights");
        CheckShape(weights);
        double[] half = weights[(weights.Length / 2)..].ToArray(), distinct = [.. half.Distinct()];
        HalfCurve best = IsWeak(rho) ? WeakDesign.Fixed(distinct) : new StrongDesign(Math.Abs(rho), aim).Fixed(distinct);
        return new(Correlator.Quantized(best.WithUnusedLevels(half).Unfold(weights.Length)), rho, aim);
    }

    /// <summary>The best threshold for <see cref="Correlator.ReducedFourLevel"/>, with weights −n, −1, 1 and n.</summary>
    /// <param name="highWeight">n, in [1, 1e30].</param>
    /// <param name="rho">Normalized covariance of the inputs, in (−1, 1); 0 for weak signals.</param>
    /// <param name="aim">What to optimize.</param>
    /// <remarks>Its products come from a table, so use <see cref="Correlator"/> and not <see cref="Curve"/> alone.</remarks>
    public static QuantizerDesign ReducedFourLevel(double highWeight, double rho = 0, DesignAim aim = DesignAim.Snr)
    {
        Check(4, rho, aim);
        Require.InRange(highWeight, 1, CharacteristicCurve.MaxWeight);

        // ln v₀, from far below the scatter of one input about the other up to 4.5σ.
        const double Top = 1.5, Spacing = 0.25;
        int points = (int)((Top + 5 - Math.Log(1 - Math.Abs(rho)) / 2) / Spacing);
        double best = Peak.On([.. Enumerable.Range(-points, points + 1).Select(i => Top + i * Spacing)], log => MeritOf(At(log), rho, aim));
        return new(At(best), rho, aim);

        Correlator At(double logThreshold) => Correlator.ReducedFourLevel(Math.Exp(logThreshold), highWeight);
    }

    // Designs move from the weak one as ρ², so below this they differ by less than the search at a finite ρ can resolve.
    private static bool IsWeak(double rho) => Math.Abs(rho) < 1e-6;

    private static void Check(int levels, double rho, DesignAim aim, string name = "levels", string counted = "levels")
    {
        Require.Between(rho, -1, 1);
        if (!Enum.IsDefined(aim))
        {
            throw Require.OutOfRange(nameof(aim), aim, $"one of {string.Join(", ", Enum.GetNames<DesignAim>())}");
        }

        if (levels < 2 || levels > (rho == 0 ? MaxWeakLevels : MaxStrongLevels))
        {
            throw new ArgumentOutOfRangeException(name, FormattableString.Invariant(
                $"{counted} is {levels}, but must be in [2, {MaxWeakLevels}] for weak signals (rho = 0) and in [2, {MaxStrongLevels}] at any other rho."));
        }
    }

    private static void CheckShape(ReadOnlySpan<double> weights)
    {
        for (int i = 0, mirror = weights.Length - 1; i < weights.Length; i++, mirror--)
        {
            if (weights[i] != 0 && Math.Abs(weights[i]) is not (>= 1 / CharacteristicCurve.MaxWeight and <= CharacteristicCurve.MaxWeight))
            {
                throw Require.Invalid(nameof(weights), $"weights[{i}] is {weights[i]}, but must be 0 or have a magnitude in [1e-30, 1e30].");
            }

            if (weights[i] != -weights[mirror])
            {
                throw Require.Invalid(nameof(weights), $"weights[{i}] is {weights[i]} and weights[{mirror}] is {weights[mirror]}, but the weights must be antisymmetric.");
            }

            if (i > 0 && weights[i] < weights[i - 1])
            {
                throw Require.Invalid(nameof(weights), $"weights[{i}] is {weights[i]} after {weights[i - 1]}, but the weights must never descend.");
            }
        }

        if (weights[^1] == 0)
        {
            throw Require.Invalid(nameof(weights), $"weights are all 0, so no signal gets through at any thresholds.");
        }
    }
}
