namespace CorrelationStats;

/// <summary>A function T given by one value for each cell of the grid, such as a correlator's product table.</summary>
/// <remarks>
/// The symbols are those of <see cref="StepSurface"/>: Υ(ρ) is the mean of T, a corner (h, k) is where a threshold of x
/// meets one of y, and J is the second difference of T there. Heₙ is the probabilists' Hermite polynomial.
/// </remarks>
internal sealed class TableSurface : StepSurface
{
    private readonly double[][] _rows;

    // The mixed jumps, by the threshold of x and then that of y.
    private readonly double[][] _jumps;

    /// <summary>Takes finite, distinct thresholds, and one row of values for each level of x.</summary>
    public TableSurface(double[] xThresholds, double[] yThresholds, double[][] rows)
        : base(xThresholds, yThresholds)
    {
        _rows = rows;
        _jumps = [.. rows.Zip(rows.Skip(1), MixedJumps)];

        double[] xProbabilities = StandardNormal.CellProbabilities(xThresholds);
        double[] yProbabilities = StandardNormal.CellProbabilities(yThresholds);
        RowMeans = Array.ConvertAll(rows, row => Sums.Expectation(yProbabilities, row));
        ColumnMeans = [.. Columns(rows, yProbabilities.Length).Select(MeanOverX)];
        MeanAtZero = MeanOverX(RowMeans);
        VarianceAtZero = MeanOverX(Array.ConvertAll(rows, row => Sums.Variance(yProbabilities, row, MeanAtZero)));
        Scale = Math.Sqrt(xProbabilities.Select((p, x) => p * MeanSquareInteraction(x)).Sum());

        // A power of ρ appears in Υ only if the symmetry in y and the symmetry in x both allow it.
        Powers alongRows = PowersAlong(yThresholds, _jumps);
        Powers alongColumns = PowersAlong(xThresholds, Columns(_jumps, yThresholds.Length));
        Powers = alongRows & alongColumns;

        double MeanOverX(double[] values) => Sums.Expectation(xProbabilities, values);

        double MeanSquareInteraction(int x) =>
            yProbabilities.Select((p, y) => p * Math.Pow(Interaction(x, y), 2)).Sum();
    }

    /// <summary>The mean of T over y, for each level of x.</summary>
    public double[] RowMeans { get; }

    /// <summary>The mean of T over x, for each level of y.</summary>
    public double[] ColumnMeans { get; }

    public override double Value(int x, int y) => _rows[x][y];

    public override double Jump(int x, int y) => _jumps[x][y];

    /// <summary>The function T².</summary>
    public TableSurface Squared()
    {
        double[][] squares = Array.ConvertAll(_rows, row => Array.ConvertAll(row, value => value * value));
        return new(XThresholds, YThresholds, squares);
    }

    /// <inheritdoc/>
    /// <remarks>
    /// That of ρⁿ is Σ J·cₙ(h)·cₙ(k) over the corners. Here cₙ(h) is the nth Hermite coefficient of a unit step at h,
    /// which <see cref="HermiteSteps"/> gives for every threshold, one n after another from 1.
    /// </remarks>
    public override double[] Coefficients(int order)
    {
        var coefficients = new double[order + 1];
        coefficients[0] = MeanAtZero;
        HermiteSteps x = new(XThresholds), y = new(YThresholds);
        for (int n = 1; n <= order; n++)
        {
            if (Powers.Has(n))
            {
                for (int i = 0; i < _jumps.Length; i++)
                {
                    coefficients[n] += x.Current[i] * Sums.Dot(_jumps[i], y.Current);
                }
            }

            x.Advance();
            y.Advance();
        }

        return coefficients;
    }

    /// <summary>The series in ρ of Cov(T(x₁, y₂), T(x₂, y₁)), for independent pairs (x₁, y₁) and (x₂, y₂).</summary>
    /// <remarks>
    /// The noise of the imaginary part of a correlation needs it. It is Σ Cₘₙ·Cₙₘ·ρᵐ⁺ⁿ over all m and n but m = n = 0,
    /// where Cₘₙ = ⟨T·Heₘ(x)·Heₙ(y)⟩/√(m!·n!) for independent x and y.
    /// </remarks>
    public double[] CrossCovarianceCoefficients(int order)
    {
        double[] rowMeanJumps = Differences(RowMeans);
        double[] columnMeanJumps = Differences(ColumnMeans);
        var coefficients = new double[order + 1];

        // For m, n ≥ 1, Cₘₙ = Σ J·cₘ(h)·cₙ(k) is the dot product of xSteps[m] and summedOverY[n].
        var xSteps = new double[order + 1][];
        var summedOverY = new double[order + 1][];
        HermiteSteps x = new(XThresholds), y = new(YThresholds);
        for (int n = 1; n <= order; n++)
        {
            xSteps[n] = x.Current.ToArray();
            summedOverY[n] = SumJumpsOverY(y.Current);

            // Cₙ₀ and C₀ₙ are the coefficients of the row and column means. Each term with m ≠ n occurs twice.
            coefficients[n] += 2 * Sums.Dot(rowMeanJumps, x.Current) * Sums.Dot(columnMeanJumps, y.Current);
            for (int m = 1; m <= Math.Min(n, order - n); m++)
            {
                double cmn = Sums.Dot(xSteps[m], summedOverY[n]);
                double cnm = Sums.Dot(xSteps[n], summedOverY[m]);
                coefficients[m + n] += (m == n ? 1 : 2) * cmn * cnm;
            }

            x.Advance();
            y.Advance();
        }

        return coefficients;
    }

    protected override double Interaction(int x, int y) => _rows[x][y] - RowMeans[x] - ColumnMeans[y] + MeanAtZero;

    private static double[] MixedJumps(double[] lowerRow, double[] upperRow) =>
        Differences([.. upperRow.Zip(lowerRow, (upper, lower) => upper - lower)]);

    private static double[] Differences(double[] values) => [.. values.Zip(values.Skip(1), (low, high) => high - low)];

    private static IEnumerable<double[]> Columns(double[][] rows, int count) =>
        Enumerable.Range(0, count).Select(j => Array.ConvertAll(rows, row => row[j]));

    // The powers that any one of the rows, or of the columns, of jumps allows.
    private static Powers PowersAlong(double[] thresholds, IEnumerable<double[]> lines) =>
        lines.Aggregate(Powers.None, (powers, jumps) => powers | StepSymmetry.PowersOf(thresholds, jumps));

    // Σ J·cₙ(k) over the thresholds k of y, for each threshold of x.
    private double[] SumJumpsOverY(ReadOnlySpan<double> ySteps)
    {
        var sums = new double[_jumps.Length];
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] = Sums.Dot(_jumps[i], ySteps);
        }

        return sums;
    }
}
