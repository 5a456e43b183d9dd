namespace CorrelationStats;

/// <summary>Two unit normal variables X and Y with correlation ρ.</summary>
public static class BivariateNormal
{
    /// <summary>The joint density P₂(x, y; ρ), per σ² and at least 0.</summary>
    /// <param name="x">A value of X, in units of σ; not NaN.</param>
    /// <param name="y">A value of Y, in units of σ; not NaN.</param>
    /// <param name="rho">The correlation, in [−1, 1]. At ±1 the density is infinite on the line y = ±x and zero elsewhere.</param>
    public static double Density(double x, double y, double rho)
    {
        Require.Number(x);
        Require.Number(y);
        if (Math.Abs(Require.Correlation(rho)) == 1 || double.IsInfinity(x) || double.IsInfinity(y))
        {
            return double.IsFinite(x) && y == rho * x ? double.PositiveInfinity : 0;
        }

        return Math.Exp(-Exponent(x, y, rho)) / Normalization(rho);
    }

    /// <summary>Q(h, k; ρ) = P(X > h and Y > k), in [0, 1] and good relative to its own size however small that is.</summary>
    /// <param name="h">The threshold for X, in units of σ; may be infinite.</param>
    /// <param name="k">The threshold for Y, in units of σ; may be infinite.</param>
    /// <param name="rho">The correlation, in [−1, 1].</param>
    public static double UpperOrthant(double h, double k, double rho) =>
        CellProbabilities([Require.Number(h)], [Require.Number(k)], rho)[1, 1];

    /// <summary>The probability of each rectangle of a grid, in [0, 1], indexed by the level of X and then that of Y.</summary>
    /// <param name="xThresholds">The grid lines for X, in units of σ, never descending; at most 4095.</param>
    /// <param name="yThresholds">The grid lines for Y, likewise.</param>
    /// <param name="rho">The correlation, in [−1, 1].</param>
    /// <remarks>Cells far in the tails keep their relative accuracy. A narrow cell is good to about 1e-16 of its neighbourhood.</remarks>
    public static double[,] CellProbabilities(ReadOnlySpan<double> xThresholds, ReadOnlySpan<double> yThresholds, double rho)
    {
        RequireGrid.Thresholds(xThresholds, CharacteristicCurve.MaxLevels);
        RequireGrid.Thresholds(yThresholds, CharacteristicCurve.MaxLevels);
        bool mirrored = Require.Correlation(rho) < 0;
        double[] y = mirrored ? [.. yThresholds.ToArray().Select(k => -k).Reverse()] : yThresholds.ToArray();
        double[] xCells = StandardNormal.CellProbabilities(xThresholds), yCells = StandardNormal.CellProbabilities(y);

        var cells = new double[xCells.Length, yCells.Length];
        (double FromZero, double ToOne)[] below = new (double, double)[y.Length + 2], above = new (double, double)[y.Length + 2];
        for (int i = 0; i < xCells.Length; i++, (below, above) = (above, below))
        {
            double low = StandardNormal.Edge(xThresholds, i - 1), high = StandardNormal.Edge(xThresholds, i);
            for (int j = 0; j < y.Length; j++)
            {
                above[j + 1] = CornerIntegral.Split(high, y[j], Math.Abs(rho));
            }

            for (int j = 0; j < yCells.Length; j++)
            {
                // A cell is its value at ρ = 0 plus a change, or at ρ = 1 less one. The way with smaller terms cancels less.
                double atOne = StandardNormal.Probability(Math.Max(low, StandardNormal.Edge(y, j - 1)), Math.Min(high, StandardNormal.Edge(y, j)));
                var up = Combine(xCells[i] * yCells[j], above[j + 1].FromZero, above[j].FromZero, below[j + 1].FromZero, below[j].FromZero);
                var down = Combine(atOne, above[j].ToOne, above[j + 1].ToOne, below[j].ToOne, below[j + 1].ToOne);
                cells[i, mirrored ? y.Length - j : j] = Math.Clamp(up.Size <= down.Size ? up.Value : down.Value, 0, 1);
            }
        }

        return cells;
    }

    /// <summary>−ln of the density's exponential, in a form that does not cancel near |ρ| = 1.</summary>
    internal static double Exponent(double x, double y, double rho) => ((x - y) * (x - y) / (1 - rho) + (x + y) * (x + y) / (1 + rho)) / 4;

    internal static double Normalization(double rho) => 2 * Math.PI * Math.Sqrt((1 - rho) * (1 + rho));

    private static (double Value, double Size) Combine(double start, double a, double b, double c, double d) =>
        (start + (a - b - (c - d)), start + a + b + c + d);
}
