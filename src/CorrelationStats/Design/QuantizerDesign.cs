namespace CorrelationStats;

/// <summary>The best antisymmetric, non-decreasing curve of a family, for use on both inputs of a correlator.</summary>
/// <remarks>
/// A design for weak signals (ρ = 0) has 2 to 256 levels and is the global optimum. One at any other ρ has 2 to 16, and is the best of the
/// local optima reached from a fixed set of starts. The sign of ρ does not matter. Immutable and safe to share between threads.
/// </remarks>
public sealed partial class QuantizerDesign
{
    private QuantizerDesign(Correlator correlator, double rho, DesignAim aim, double? step = null)
    {
        (Correlator, Curve, Rho, Aim, Step) = (correlator, correlator.X!, rho, aim, step);
        Merit = MeritOf(correlator, rho, aim);
        int[] reached = Grid.ReachedLevels(Curve.Thresholds.AsSpan());
        LevelsUsed = correlator.HasProductTable ? reached.Length : reached.DistinctBy(level => Curve.Weights[level]).Count();
    }

    /// <summary>The quantizer, with as many levels as were asked for and its thresholds in units of σ.</summary>
    /// <remarks>No aim depends on the scale of the weights; each family states the one it uses.</remarks>
    public CharacteristicCurve Curve { get; }

    /// <summary>The correlator with <see cref="Curve"/> on both inputs.</summary>
    public Correlator Correlator { get; }

    /// <summary>The normalized covariance that the design is for, in (−1, 1); 0 for weak signals.</summary>
    public double Rho { get; }

    /// <summary>What was optimized.</summary>
    public DesignAim Aim { get; }

    /// <summary>The distance between the thresholds of a uniform design, in units of σ; above 0. Null for other families, and for two levels, where any step will do.</summary>
    public double? Step { get; }

    /// <summary>How well the aim is met: a pure number, at least 0, with the unquantized correlator at 1 and more being better.</summary>
    /// <remarks>The ratio of the SNRs, that of the phase SNRs, or the unquantized error of ρ over the corrected one. At ρ = 0 each is the efficiency.</remarks>
    public double Merit { get; }

    /// <summary>The number of different outputs that an input can give, from 2 to the curve's levels.</summary>
    public int LevelsUsed { get; }

    /// <summary>Whether the best curve is in effect one of fewer levels: some are never reached, or share a weight.</summary>
    public bool IsDegenerate => LevelsUsed < Curve.Levels;

    /// <summary>False where no finite outer thresholds do better than infinite ones, which <see cref="Curve"/> then has.</summary>
    public bool HasFiniteOptimum => double.IsFinite(Curve.Thresholds[^1]);

    private static double MeritOf(Correlator correlator, double rho, DesignAim aim)
    {
        if (IsWeak(rho))
        {
            return correlator.Efficiency;
        }

        CorrelationStatistics statistics = correlator.Statistics(rho, 1);
        return aim switch
        {
            DesignAim.Snr => statistics.SnrRatio,
            DesignAim.PhaseSnr => statistics.PhaseSnrRatio,
            _ => SignalToNoise.Of(correlator.Slope(rho), 2 * statistics.RealVariance / (1 + rho * rho)),
        };
    }
}
