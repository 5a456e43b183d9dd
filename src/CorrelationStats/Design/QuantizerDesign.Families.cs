namespace CorrelationStats;

public sealed partial class QuantizerDesign
{
    /// <summary>The best thresholds and weights, scaled so that the smallest positive weight is 1.</summary>
    /// <param name="levels">M: in [2, 256] at ρ = 0, and in [2, 16] otherwise.</param>
    /// <param name="rho">Normalized covariance of the inputs, in (−1, 1); 0 for weak signals.</param>
    /// <param name="aim">What to optimize.</param>
    /// <remarks>
    /// For weak signals this is the Lloyd–Max quantizer. With four levels it has v₀ = 0.98159882 and n = 3.33587502,
    /// for an efficiency of 0.88251815; Gwinn (2004) prints v₀ as 0.9815.
    /// </remarks>
    public static QuantizerDesign Free(int levels, double rho = 0, DesignAim aim = DesignAim.Snr)
    {
        DesignArguments.Check(levels, rho, aim);
        HalfCurve best = IsWeak(rho) ? WeakDesign.Free(levels) : new StrongDesign(Math.Abs(rho), aim).Free(levels);
        return new(Correlator.Quantized(best.Normalized().ToWholeCurve(levels)), rho, aim);
    }

    /// <summary>
    /// The best <see cref="Step"/> for <see cref="CharacteristicCurve.Uniform"/>, whose weights are 1 apart.
    /// </summary>
    /// <param name="levels">M: in [2, 256] at ρ = 0, and in [2, 16] otherwise.</param>
    /// <param name="rho">Normalized covariance of the inputs, in (−1, 1); 0 for weak signals.</param>
    /// <param name="aim">What to optimize.</param>
    public static QuantizerDesign Uniform(int levels, double rho = 0, DesignAim aim = DesignAim.Snr)
    {
        DesignArguments.Check(levels, rho, aim);
        if (levels == 2)
        {
            // The only threshold is at 0, so there is no step to choose.
            return new(Correlator.Quantized(CharacteristicCurve.Uniform(levels, 1)), rho, aim);
        }

        double step = IsWeak(rho)
            ? WeakDesign.BestScale(HalfCurve.UniformWeights(levels))
            : new StrongDesign(Math.Abs(rho), aim).UniformStep(levels);
        return new(Correlator.Quantized(CharacteristicCurve.Uniform(levels, step)), rho, aim, step);
    }

    /// <summary>The best thresholds for the given weights, which are kept as they are.</summary>
    /// <param name="weights">
    /// One for each level, antisymmetric and never descending, such as −3, −1, 1, 3: 2 to 256 at ρ = 0, and 2 to 16
    /// otherwise. Each is 0 or has a magnitude in [1e-30, 1e30], and not all are 0.
    /// </param>
    /// <param name="rho">Normalized covariance of the inputs, in (−1, 1); 0 for weak signals.</param>
    /// <param name="aim">What to optimize.</param>
    public static QuantizerDesign FixedWeights(
        ReadOnlySpan<double> weights, double rho = 0, DesignAim aim = DesignAim.Snr)
    {
        DesignArguments.Check(weights.Length, rho, aim, nameof(weights), "the number of weights");
        DesignArguments.CheckWeights(weights);

        // Levels with the same weight act as one, so the search sees each weight once.
        double[] upperHalf = weights[(weights.Length / 2)..].ToArray();
        double[] distinct = [.. upperHalf.Distinct()];
        HalfCurve best = IsWeak(rho)
            ? WeakDesign.Fixed(distinct)
            : new StrongDesign(Math.Abs(rho), aim).Fixed(distinct);
        return new(Correlator.Quantized(best.WithUnusedLevels(upperHalf).ToWholeCurve(weights.Length)), rho, aim);
    }

    /// <summary>
    /// The best threshold for <see cref="Correlator.ReducedFourLevel"/>, with weights −n, −1, 1 and n.
    /// </summary>
    /// <param name="highWeight">n, in [1, 1e30].</param>
    /// <param name="rho">Normalized covariance of the inputs, in (−1, 1); 0 for weak signals.</param>
    /// <param name="aim">What to optimize.</param>
    /// <remarks>
    /// Its products come from a table, so use <see cref="Correlator"/> and not <see cref="Curve"/> alone.
    /// </remarks>
    public static QuantizerDesign ReducedFourLevel(double highWeight, double rho = 0, DesignAim aim = DesignAim.Snr)
    {
        DesignArguments.Check(levels: 4, rho, aim);
        Require.InRange(highWeight, 1, CharacteristicCurve.MaxWeight);

        // With only one variable, a scan of the merit finds the highest peak.
        double best = Peak.Find(LogThresholdGrid(rho), logThreshold => MeritOf(CorrelatorAt(logThreshold), rho, aim));
        return new(CorrelatorAt(best), rho, aim);

        Correlator CorrelatorAt(double logThreshold) => Correlator.ReducedFourLevel(Math.Exp(logThreshold), highWeight);
    }

    // Ascending values of ln v₀ that cover every useful threshold of the reduced correlator.
    private static double[] LogThresholdGrid(double rho)
    {
        // The highest is 4.5σ, which hardly any input passes.
        const double Highest = 1.5;

        // The lowest is e⁻⁵ times √(1 − |ρ|), the scale on which one input differs from the other.
        const double MarginBelow = 5;

        // The merit is smooth on a scale of about 1 in ln v₀.
        const double Spacing = 0.25;

        int intervals = (int)((Highest + MarginBelow - Math.Log(1 - Math.Abs(rho)) / 2) / Spacing);
        return [.. Enumerable.Range(-intervals, intervals + 1).Select(i => Highest + i * Spacing)];
    }
}
