namespace CorrelationStats;

/// <summary>Two unit normal variables X and Y with correlation ρ.</summary>
public static class BivariateNormal
{
    /// <summary>The joint density P₂(x, y; ρ), per σ² and at least 0.</summary>
    /// <param name="x">A value of X, in units of σ; not NaN.</param>
    /// <param name="y">A value of Y, in units of σ; not NaN.</param>
    /// <param name="rho">
    /// The correlation, in [−1, 1]. At ±1 the density is infinite on the line y = ±x and zero elsewhere.
    /// </param>
    /// <remarks>Gwinn (2004), eq. 7.</remarks>
    public static double Density(double x, double y, double rho)
    {
        Require.Number(x);
        Require.Number(y);
        Require.Correlation(rho);
        if (Math.Abs(rho) == 1 || double.IsInfinity(x) || double.IsInfinity(y))
        {
            return double.IsFinite(x) && y == rho * x ? double.PositiveInfinity : 0;
        }

        return Math.Exp(-Exponent(x, y, rho)) / Normalization(rho);
    }

    /// <summary>Q(h, k; ρ) = P(X > h and Y > k), in [0, 1].</summary>
    /// <param name="h">The threshold for X, in units of σ; may be infinite.</param>
    /// <param name="k">The threshold for Y, in units of σ; may be infinite.</param>
    /// <param name="rho">The correlation, in [−1, 1].</param>
    /// <remarks>
    /// Gwinn (2004), eq. 26, evaluated by the one-dimensional integral of eq. 27. The relative error is within
    /// 1e-14 + 6e-16·|ln Q|, as tested down to Q = 1e-300.
    /// </remarks>
    public static double UpperOrthant(double h, double k, double rho) =>
        CellProbabilities([Require.Number(h)], [Require.Number(k)], rho)[1, 1];

    /// <summary>The probability of each rectangle of a grid, indexed by the level of X and then that of Y.</summary>
    /// <param name="xThresholds">The grid lines for X, in units of σ, never descending; at most 4095.</param>
    /// <param name="yThresholds">The grid lines for Y, likewise.</param>
    /// <param name="rho">The correlation, in [−1, 1].</param>
    /// <remarks>
    /// Each is in [0, 1]. Cells far in the tails keep their relative accuracy. A narrow cell is good to about 1e-16 of
    /// the probability of its neighbourhood. A million cells or more can take over a second.
    /// </remarks>
    public static double[,] CellProbabilities(
        ReadOnlySpan<double> xThresholds, ReadOnlySpan<double> yThresholds, double rho)
    {
        RequireGrid.Thresholds(xThresholds, CharacteristicCurve.MaxLevels);
        RequireGrid.Thresholds(yThresholds, CharacteristicCurve.MaxLevels);
        Require.Correlation(rho);

        // A negative ρ is made positive by mirroring y.
        bool mirrored = rho < 0;
        double[] y = mirrored ? [.. yThresholds.ToArray().Select(k => -k).Reverse()] : yThresholds.ToArray();
        double[] xProbabilities = StandardNormal.CellProbabilities(xThresholds);
        double[] yProbabilities = StandardNormal.CellProbabilities(y);
        var cells = new double[xProbabilities.Length, yProbabilities.Length];

        // The integrals of the density over ρ, at the corners along the lower and upper edges of one level of x. Cell j
        // lies between corners j and j + 1. A corner at infinity has no integral, and keeps its zeros.
        var lower = new (double FromZero, double ToOne)[y.Length + 2];
        var upper = new (double FromZero, double ToOne)[y.Length + 2];
        for (int i = 0; i < xProbabilities.Length; i++)
        {
            double xLow = StandardNormal.Edge(xThresholds, i - 1);
            double xHigh = StandardNormal.Edge(xThresholds, i);
            for (int j = 0; j < y.Length; j++)
            {
                upper[j + 1] = CornerIntegral.Split(xHigh, y[j], Math.Abs(rho));
            }

            for (int j = 0; j < yProbabilities.Length; j++)
            {
                // At ρ = 0 the two levels are independent. At ρ = 1 the cell holds what their ranges have in common.
                double atZero = xProbabilities[i] * yProbabilities[j];
                double atOne = StandardNormal.Probability(
                    Math.Max(xLow, StandardNormal.Edge(y, j - 1)), Math.Min(xHigh, StandardNormal.Edge(y, j)));

                // The four corners lead from either of those to ρ. The sum with the smaller terms cancels less.
                (double fromZero, double sizeFromZero) = AddCorners(
                    atZero, upper[j + 1].FromZero, upper[j].FromZero, lower[j + 1].FromZero, lower[j].FromZero);
                (double fromOne, double sizeFromOne) = AddCorners(
                    atOne, upper[j].ToOne, upper[j + 1].ToOne, lower[j].ToOne, lower[j + 1].ToOne);
                double probability = sizeFromZero <= sizeFromOne ? fromZero : fromOne;
                cells[i, mirrored ? y.Length - j : j] = Math.Clamp(probability, 0, 1);
            }

            (lower, upper) = (upper, lower);
        }

        return cells;
    }

    /// <summary>(x² + y² − 2ρxy)/2(1 − ρ²), in a form that does not cancel near |ρ| = 1.</summary>
    /// <remarks>The density is exp(−Exponent)/Normalization.</remarks>
    internal static double Exponent(double x, double y, double rho) =>
        ((x - y) * (x - y) / (1 - rho) + (x + y) * (x + y) / (1 + rho)) / 4;

    /// <summary>2π·√(1 − ρ²).</summary>
    internal static double Normalization(double rho) => 2 * Math.PI * Math.Sqrt((1 - rho) * (1 + rho));

    // start + (a − b) − (c − d), and the size of its terms, none of which is negative.
    private static (double Sum, double SizeOfTerms) AddCorners(double start, double a, double b, double c, double d) =>
        (start + (a - b - (c - d)), start + a + b + c + d);
}
