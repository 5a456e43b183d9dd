namespace CorrelationStats;

/// <summary>A correlator's products over a table of joint counts, with the thresholds taken from the table's margins.</summary>
internal sealed class CountedProducts
{
    /// <summary>The variance visits every cell, which stays prompt up to this many levels a side.</summary>
    public const int MaxLevels = 256;

    private readonly JointTable _table;
    private readonly double[,] _products;

    public CountedProducts(Correlator correlator, JointTable table)
    {
        _table = table;
        _products = new double[table.Rows, table.Columns];
        CompensatedSum sum = default;
        for (int a = 0; a < table.Rows; a++)
        {
            for (int b = 0; b < table.Columns; b++)
            {
                _products[a, b] = correlator.Product(table.XLevels[a], table.YLevels[b]);
                sum.Add(table[a, b] * _products[a, b]);
            }
        }

        Mean = sum.Value / table.Total;
        Model = correlator.HasProductTable
            ? new TableModel(table.XThresholds, table.YThresholds, _products)
            : new CurveModel(Measured(correlator.X!, table.XLevels, table.XThresholds), Measured(correlator.Y!, table.YLevels, table.YThresholds));

        static CharacteristicCurve Measured(CharacteristicCurve curve, int[] levels, double[] thresholds) =>
            new(thresholds, Array.ConvertAll(levels, level => curve.Weights[level]));
    }

    /// <summary>The correlator at the measured thresholds.</summary>
    public QuantizedModel Model { get; }

    /// <summary>r̂, the mean product of the samples.</summary>
    public double Mean { get; }

    public long Samples => _table.Total;

    /// <summary>The mean product at ρ = <paramref name="sign"/> less r̂, from whole counts so that it is exactly 0 on the boundary.</summary>
    /// <remarks>With the margins fixed, the limit empties the smaller of the two quadrants that disagree about each corner.</remarks>
    public double Gap(int sign)
    {
        var columnsBelow = new long[_table.Columns];
        long xBelow = 0;
        double sum = 0;
        for (int i = 0; i < _table.Rows - 1; i++)
        {
            xBelow += _table.XTotals[i];
            long yBelow = 0, bothBelow = 0;
            for (int j = 0; j < _table.Columns - 1; j++)
            {
                yBelow += _table.YTotals[j];
                bothBelow += columnsBelow[j] += _table[i, j];
                long bothAbove = Samples - xBelow - (yBelow - bothBelow);
                sum += Jump(i, j) * (sign > 0 ? Math.Min(xBelow, yBelow) - bothBelow : Math.Min(bothBelow, bothAbove));
            }
        }

        return sign * sum / Samples;
    }

    /// <summary>The variance of r̂ − Υ(ρ) when Υ is taken at the measured thresholds, for |ρ| below 1.</summary>
    /// <remarks>
    /// The delta method. A sample in level a of X raises each threshold i ≥ a, which lowers Υ in proportion to m_i, the mean step of
    /// the product across that threshold. So a sample in cell (a, b) counts as ψ = T_ab + Σ_{i≥a} m_i + Σ_{j≥b} m′_j.
    /// </remarks>
    public double Variance(double rho)
    {
        double[] x = ThresholdInfluence(_table.XThresholds, _table.YThresholds, rho, i => _products[i + 1, 0] - _products[i, 0], Jump);
        double[] y = ThresholdInfluence(_table.YThresholds, _table.XThresholds, rho, j => _products[0, j + 1] - _products[0, j], (j, i) => Jump(i, j));
        double[,] cells = BivariateNormal.CellProbabilities(_table.XThresholds, _table.YThresholds, rho);
        double[] probabilities = new double[cells.Length], influences = new double[cells.Length];
        for (int a = 0, cell = 0; a < x.Length; a++)
        {
            for (int b = 0; b < y.Length; b++, cell++)
            {
                (probabilities[cell], influences[cell]) = (cells[a, b], _products[a, b] + x[a] + y[b]);
            }
        }

        return Sums.Variance(probabilities, influences, Sums.Expectation(probabilities, influences)) / Samples;
    }

    // Σ_{i≥a} m_i for each level a. Given one input at a threshold h, the other is normal about ρ·h.
    private static double[] ThresholdInfluence(double[] own, double[] other, double rho, Func<int, double> lowestStep, Func<int, int, double> jump)
    {
        double spread = Math.Sqrt((1 - rho) * (1 + rho));
        var sums = new double[own.Length + 1];
        for (int i = own.Length - 1; i >= 0; i--)
        {
            double step = lowestStep(i);
            for (int j = 0; j < other.Length; j++)
            {
                step += jump(i, j) * StandardNormal.UpperTail((other[j] - rho * own[i]) / spread);
            }

            sums[i] = sums[i + 1] + step;
        }

        return sums;
    }

    private double Jump(int i, int j) => _products[i + 1, j + 1] - _products[i + 1, j] - (_products[i, j + 1] - _products[i, j]);
}
