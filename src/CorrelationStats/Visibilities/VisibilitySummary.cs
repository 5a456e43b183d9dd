namespace CorrelationStats;

/// <summary>What could not be corrected in the ordinary way, over all the slices of a call.</summary>
/// <param name="Skipped">Values that were left as they came: they were NaN, or an input had no σ in that slice.</param>
/// <param name="Saturated">Values past the attainable range by more than rounding, which were given |ρ| = 1.</param>
/// <param name="UnattainablePowers">
/// Autocorrelations that no single σ gives, other than the zero or NaN of a dead or flagged input. Many of them point
/// to a wrong scale or a wrong curve.
/// </param>
public readonly record struct VisibilitySummary(int Skipped, int Saturated, int UnattainablePowers)
{
    /// <summary>The three counts, such as "1020 skipped, 1 saturated, 0 unattainable powers".</summary>
    public override string ToString() => FormattableString.Invariant(
        $"{Skipped} skipped, {Saturated} saturated, {UnattainablePowers} unattainable powers");

    internal VisibilitySummary Plus(VisibilitySummary other) =>
        new(Skipped + other.Skipped, Saturated + other.Saturated, UnattainablePowers + other.UnattainablePowers);
}
