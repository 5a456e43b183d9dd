namespace CorrelationStats;

public sealed partial class VanVleckCorrection
{
    // Near ±1 the error accounts for the 90% interval. A wider one would pad a saturated estimate.
    private const double CountsErrorDeviations = 1.645;

    /// <summary>ρ from the mean product of joint counts, with the thresholds measured from the same counts.</summary>
    /// <param name="correlator">Gives the product for each pair of levels. Its thresholds are not used.</param>
    /// <param name="jointCounts">
    /// The independent pairs of real samples in each level of X (row) and of Y (column); a complex sample gives two
    /// pairs. Each stream must reach 2 to 256 levels. Empty levels are left out.
    /// </param>
    /// <remarks>
    /// <para>
    /// Measured thresholds follow the chance changes in each stream's power, so at strong correlation the error is
    /// several times smaller than with known ones. An interval holds each ρ whose own noise reaches the measurement.
    /// </para>
    /// <para>
    /// The error comes from the delta method over the cells of the table, while that gives less than a tenth of
    /// 1 − |ρ|. Nearer ±1 it is raised to account for the inner side of the 90% interval. If the counts agree as
    /// well as their margins allow, ρ is ±1, <see cref="RealEstimate.IsSaturated"/> is set, and the interval is
    /// one-sided.
    /// </para>
    /// <para>
    /// Measured thresholds bias ρ towards ±1, by up to about 3·√(1 − |ρ|)/N. A raised error and its intervals allow for
    /// that, but a first-order one does not. So with over a hundred levels, 95% intervals can cover less than 90% of the
    /// time unless N·(1 − |ρ|) is above 10.
    /// </para>
    /// <para>
    /// With counts in nearly all of 256 levels a side, an estimate near ±1 or an interval can take about a second.
    /// </para>
    /// </remarks>
    /// <exception cref="ArgumentException">
    /// The counts are not as described, or their mean product does not determine ρ.
    /// </exception>
    public static RealEstimate EstimateFromCounts(Correlator correlator, long[,] jointCounts)
    {
        Require.NotNull(correlator);
        if (!correlator.IsQuantized)
        {
            throw Require.Invalid(nameof(correlator), $"correlator is unquantized, but must have levels to count.");
        }

        int rows = Require.NotNull(jointCounts).GetLength(0), columns = jointCounts.GetLength(1);
        if (rows != correlator.X.Levels || columns != correlator.Y.Levels)
        {
            throw Require.Invalid(
                nameof(jointCounts),
                $"jointCounts is {rows} by {columns}, but the correlator's levels need {correlator.X.Levels} by {correlator.Y.Levels}.");
        }

        var table = new JointTable(jointCounts);
        if (Math.Max(table.Rows, table.Columns) > CountedProducts.MaxLevels)
        {
            throw Require.Invalid(
                nameof(jointCounts),
                $"jointCounts reaches {table.Rows} by {table.Columns} levels, but the limit is {CountedProducts.MaxLevels} a side.");
        }

        var products = new CountedProducts(correlator, table);
        if (Monotonicity.WhyNotInvertible(products.Model.Surface) is { } reason)
        {
            throw Require.Invalid(
                nameof(correlator),
                $"correlator cannot be inverted at the thresholds that jointCounts gives: {reason}.");
        }

        double biasScale = CountsNearCircle.BiasScale(table.XThresholds, table.YThresholds, table.Total);
        return CountsNearCircle.Widen(new CountsInversion(products).Estimate(), biasScale, CountsErrorDeviations);
    }
}
