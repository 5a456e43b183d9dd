namespace CorrelationStats;

/// <summary>A real ρ inferred from a measurement, with its uncertainty.</summary>
/// <remarks>Immutable and safe to share between threads.</remarks>
public sealed class RealEstimate
{
    // The interval that reaches a given number of standard deviations to each side.
    private readonly Func<double, Interval> _intervalOf;

    internal RealEstimate(double rho, double error, bool isSaturated, Func<double, Interval> intervalOf)
    {
        Rho = rho;
        Error = error;
        IsSaturated = isSaturated;
        _intervalOf = intervalOf;
    }

    /// <summary>The normalized covariance, in [−1, 1].</summary>
    public double Rho { get; }

    /// <summary>The standard error of <see cref="Rho"/>, in units of ρ and at least 0.</summary>
    /// <remarks>Near ±1 it allows for not knowing where the true ρ is. It is at most 1.</remarks>
    public double Error { get; }

    /// <summary>Whether the estimate lies on the boundary, ρ = ±1, so that its interval is one-sided.</summary>
    public bool IsSaturated { get; }

    /// <summary>The range of ρ that the measurement allows, inside [−1, 1].</summary>
    /// <param name="confidence">
    /// How often such a range holds the true ρ, in (0, 1): 0.6827 for one standard deviation, 0.95 for 1.96.
    /// </param>
    public Interval ConfidenceInterval(double confidence) => _intervalOf(Interval.NormalDeviations(confidence));

    /// <summary>The estimate to the digits that its error supports, such as "ρ = 0.5012 ± 0.0031".</summary>
    public override string ToString() => $"ρ = {WithError.Format(Rho, Error)}{(IsSaturated ? " (saturated)" : "")}";

    /// <summary>The interval that reaches <paramref name="z"/> standard deviations to each side.</summary>
    internal Interval IntervalOfDeviations(double z) => _intervalOf(z);

    /// <summary>
    /// The error where there is no first-order one: the longer side of the interval of one standard deviation.
    /// </summary>
    internal static double ErrorFromInterval(double rho, Interval oneDeviation) =>
        Math.Max(oneDeviation.High - rho, rho - oneDeviation.Low);
}
