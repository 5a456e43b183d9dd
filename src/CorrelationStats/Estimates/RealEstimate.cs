namespace CorrelationStats;

/// <summary>A real ρ inferred from a measurement, with its uncertainty.</summary>
/// <remarks>Immutable and safe to share between threads.</remarks>
public sealed class RealEstimate
{
    private readonly Func<double, Interval> _within;

    // `within` gives the interval for a number of standard deviations.
    internal RealEstimate(double rho, double error, bool isSaturated, Func<double, Interval> within) =>
        (Rho, Error, IsSaturated, _within) = (rho, error, isSaturated, within);

    /// <summary>The normalized covariance, in [−1, 1].</summary>
    public double Rho { get; }

    /// <summary>The standard error of <see cref="Rho"/>, in units of ρ and at least 0. When saturated, the width of the one-sided interval of one standard deviation.</summary>
    public double Error { get; }

    /// <summary>Whether the estimate lies on the boundary, ρ = ±1, so that its interval is one-sided.</summary>
    public bool IsSaturated { get; }

    /// <summary>The range of ρ that the measurement allows, inside [−1, 1].</summary>
    /// <param name="confidence">How often such a range holds the true ρ, in (0, 1): 0.6827 for one standard deviation, 0.95 for 1.96.</param>
    public Interval ConfidenceInterval(double confidence) => _within(Interval.Deviations(confidence));
}
