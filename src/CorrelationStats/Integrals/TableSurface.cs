namespace CorrelationStats;

/// <summary>A function T given by one value for each cell of the grid.</summary>
internal sealed class TableSurface : StepSurface
{
    private readonly double[][] _rows;
    private readonly double[][] _jumps;

    /// <summary>Takes finite, distinct thresholds, and one row of values for each level of x.</summary>
    public TableSurface(double[] xThresholds, double[] yThresholds, double[][] rows)
        : base(xThresholds, yThresholds)
    {
        _rows = rows;
        _jumps = [.. rows.Zip(rows.Skip(1), (low, high) => Differences([.. high.Zip(low, (a, b) => a - b)]))];
        double[] x = StandardNormal.CellProbabilities(xThresholds), y = StandardNormal.CellProbabilities(yThresholds);
        RowMeans = Array.ConvertAll(rows, row => Sums.Expectation(y, row));
        ColumnMeans = [.. Columns(rows, y.Length).Select(column => Sums.Expectation(x, column))];
        MeanAtZero = Sums.Expectation(x, RowMeans);
        VarianceAtZero = Sums.Expectation(x, Array.ConvertAll(rows, row => Sums.Variance(y, row, MeanAtZero)));
        Scale = Math.Sqrt(x.Select((p, i) => p * y.Select((q, j) => q * Math.Pow(Interaction(i, j), 2)).Sum()).Sum());
        Powers = PowersAlong(yThresholds, _jumps) & PowersAlong(xThresholds, Columns(_jumps, yThresholds.Length));
    }

    /// <summary>The mean of T over y, for each level of x.</summary>
    public double[] RowMeans { get; }

    /// <summary>The mean of T over x, for each level of y.</summary>
    public double[] ColumnMeans { get; }

    public override double Value(int x, int y) => _rows[x][y];

    public override double Jump(int x, int y) => _jumps[x][y];

    public TableSurface Squared() => new(XThresholds, YThresholds, Array.ConvertAll(_rows, row => Array.ConvertAll(row, value => value * value)));

    public override double[] Coefficients(int order)
    {
        var coefficients = new double[order + 1];
        coefficients[0] = MeanAtZero;
        HermiteSteps x = new(XThresholds), y = new(YThresholds);
        for (int n = 1; n <= order; n++, x.Advance(), y.Advance())
        {
            for (int i = 0; i < _jumps.Length && Powers.Has(n); i++)
            {
                coefficients[n] += x.Current[i] * Sums.Dot(_jumps[i], y.Current);
            }
        }

        return coefficients;
    }

    /// <summary>The series of Cov(T(x₁, y₂), T(x₂, y₁)) for two independent pairs: Σ C_mn·C_nm·ρ^(m+n), where C_mn = ⟨T·He_m(x)·He_n(y)⟩/√(m!n!).</summary>
    public double[] CrossCovarianceCoefficients(int order)
    {
        double[] xJumps = Differences(RowMeans), yJumps = Differences(ColumnMeans);
        var coefficients = new double[order + 1];
        var xSteps = new double[order + 1][];
        var alongY = new double[order + 1][];
        HermiteSteps x = new(XThresholds), y = new(YThresholds);
        for (int n = 1; n <= order; n++, x.Advance(), y.Advance())
        {
            xSteps[n] = x.Current.ToArray();
            alongY[n] = Array.ConvertAll(_jumps, row => Sums.Dot(row, y.Current));
            coefficients[n] += 2 * Sums.Dot(xJumps, x.Current) * Sums.Dot(yJumps, y.Current);
            for (int m = 1; m <= Math.Min(n, order - n); m++)
            {
                coefficients[m + n] += (m == n ? 1 : 2) * Sums.Dot(xSteps[m], alongY[n]) * Sums.Dot(xSteps[n], alongY[m]);
            }
        }

        return coefficients;
    }

    protected override double Interaction(int x, int y) => _rows[x][y] - RowMeans[x] - ColumnMeans[y] + MeanAtZero;

    private static double[] Differences(double[] values) => [.. values.Zip(values.Skip(1), (low, high) => high - low)];

    private static IEnumerable<double[]> Columns(double[][] rows, int count) =>
        Enumerable.Range(0, count).Select(j => Array.ConvertAll(rows, row => row[j]));

    private static Powers PowersAlong(double[] thresholds, IEnumerable<double[]> lines) =>
        lines.Aggregate(Powers.None, (powers, jumps) => powers | Grid.PowersOf(thresholds, jumps));
}
