namespace CorrelationStats;

/// <summary>The best antisymmetric, non-decreasing curve of a family, for use on both inputs of a correlator.</summary>
/// <remarks>
/// <para>
/// A design for weak signals (ρ = 0) has 2 to 256 levels and is the global optimum. One at any other ρ has 2 to 16, and
/// is the best of the local optima reached from a fixed set of starts, which is not proven to be global. Rounding
/// limits that search to about 1e-14/√(1 − ρ²) of the merit. Below |ρ| = 1e-6 the design is the one for weak signals.
/// The sign of ρ does not matter.
/// </para>
/// <para>
/// As |ρ| nears 1 the best thresholds close in on zero, about as √(1 − ρ²). To a weak signal such a curve looks like
/// two levels, and has their efficiency. Its other levels still pay at the ρ that it was made for.
/// </para>
/// <para>
/// A design serves real and complex samples alike; for complex ones it quantizes each part, σ is that of one part, and
/// the phase of ρ is taken as zero. Immutable and safe to share between threads.
/// </para>
/// </remarks>
public sealed partial class QuantizerDesign
{
    // Designs move from the weak one as ρ², so below this |ρ| they differ by less than the search can resolve.
    private const double WeakRho = 1e-6;

    private QuantizerDesign(Correlator correlator, double rho, DesignAim aim, double? step = null)
    {
        Correlator = correlator;
        Curve = correlator.X!;
        Rho = rho;
        Aim = aim;
        Step = step;
        Merit = MeritOf(correlator, rho, aim);

        // Levels of equal weight are one output, unless a table tells them apart.
        int[] reached = Grid.ReachedLevels(Curve.Thresholds.AsSpan());
        LevelsUsed = correlator.HasProductTable
            ? reached.Length
            : reached.DistinctBy(level => Curve.Weights[level]).Count();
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

    /// <summary>The distance between the thresholds of a uniform design, in units of σ; above 0.</summary>
    /// <remarks>Null for other families, and for two levels, where any step will do.</remarks>
    public double? Step { get; }

    /// <summary>
    /// How well the aim is met: a pure number, at least 0, with the unquantized correlator at 1 and more being better.
    /// </summary>
    /// <remarks>
    /// By the aim, it is the ratio of the SNRs, that of the phase SNRs, or the unquantized error of ρ over the
    /// corrected one. At ρ = 0 each is the efficiency.
    /// </remarks>
    public double Merit { get; }

    /// <summary>The number of different outputs that an input can give, from 2 to the curve's levels.</summary>
    /// <remarks>A level whose gain in merit is lost in rounding counts as unused.</remarks>
    public int LevelsUsed { get; }

    /// <summary>
    /// Whether the best curve is in effect one of fewer levels: some are never reached, or share a weight.
    /// </summary>
    public bool IsDegenerate => LevelsUsed < Curve.Levels;

    /// <summary>
    /// False where no finite outer thresholds do better than infinite ones, which <see cref="Curve"/> then has.
    /// </summary>
    /// <remarks>This happens when a fixed weight is so large that it only adds noise.</remarks>
    public bool HasFiniteOptimum => double.IsFinite(Curve.Thresholds[^1]);

    /// <summary>A summary for people, such as <c>4 levels for weak signals: efficiency 0.882518</c>.</summary>
    /// <remarks>It is the same in every culture. <see cref="Curve"/> has the thresholds and weights.</remarks>
    public override string ToString()
    {
        string levels = IsDegenerate ? $"{Curve.Levels} levels ({LevelsUsed} used)" : $"{Curve.Levels} levels";
        if (Rho == 0)
        {
            return FormattableString.Invariant($"{levels} for weak signals: efficiency {Merit:G6}");
        }

        string aim = Aim switch
        {
            DesignAim.Snr => "SNR",
            DesignAim.PhaseSnr => "phase SNR",
            _ => "corrected error",
        };
        return FormattableString.Invariant($"{levels} for the best {aim} at ρ = {Rho}: merit {Merit:G6}");
    }

    private static bool IsWeak(double rho) => Math.Abs(rho) < WeakRho;

    private static double MeritOf(Correlator correlator, double rho, DesignAim aim)
    {
        if (IsWeak(rho))
        {
            return correlator.Efficiency;
        }

        // For the last aim, one real product gives ρ with the error √(1 + ρ²) unquantized, and with its standard
        // deviation over Υ′ when corrected. Its variance is twice that of Re r̂ for one complex sample.
        CorrelationStatistics statistics = correlator.Statistics(rho, 1);
        return aim switch
        {
            DesignAim.Snr => statistics.SnrRatio,
            DesignAim.PhaseSnr => statistics.PhaseSnrRatio,
            _ => SignalToNoise.Of(correlator.Slope(rho), 2 * statistics.RealVariance / (1 + rho * rho)),
        };
    }
}
