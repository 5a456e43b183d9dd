namespace CorrelationStats;

/// <summary>
/// A correlator's products over a table of joint counts, with the thresholds taken from the table's margins.
/// </summary>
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
        if (correlator.HasProductTable)
        {
            Model = new TableModel(table.XThresholds, table.YThresholds, _products);
        }
        else
        {
            CharacteristicCurve x = MeasuredCurve(correlator.X!, table.XLevels, table.XThresholds);
            CharacteristicCurve y = MeasuredCurve(correlator.Y!, table.YLevels, table.YThresholds);
            Model = new CurveModel(x, y);
        }
    }

    /// <summary>The correlator at the measured thresholds.</summary>
    public QuantizedModel Model { get; }

    /// <summary>r̂, the mean product of the samples.</summary>
    public double Mean { get; }

    public long Samples => _table.Total;

    /// <summary>The mean product at ρ = <paramref name="sign"/>, less r̂.</summary>
    /// <remarks>
    /// Each pair of thresholds (i, j) cuts the table into four quadrants. With the margins fixed, going to ρ = 1
    /// empties the smaller of the two quadrants in which one input is above and the other below, and going to ρ = −1
    /// empties the smaller of the other two. Each sample that leaves changes the sum of the products by the second
    /// difference of the product there. The counts are whole numbers, so the result is exactly 0 at the limit.
    /// </remarks>
    public double DistanceToLimit(int sign)
    {
        // For each column, the samples in the rows up to i.
        var columnTotalsSoFar = new long[_table.Columns];
        long xBelow = 0;
        double sum = 0;
        for (int i = 0; i < _table.Rows - 1; i++)
        {
            xBelow += _table.XTotals[i];
            long yBelow = 0;
            long bothBelow = 0;
            for (int j = 0; j < _table.Columns - 1; j++)
            {
                yBelow += _table.YTotals[j];
                columnTotalsSoFar[j] += _table[i, j];
                bothBelow += columnTotalsSoFar[j];
                long onlyXBelow = xBelow - bothBelow;
                long onlyYBelow = yBelow - bothBelow;
                long bothAbove = Samples - xBelow - onlyYBelow;
                long leaving = sign > 0 ? Math.Min(onlyXBelow, onlyYBelow) : Math.Min(bothBelow, bothAbove);
                sum += SecondDifference(i, j) * leaving;
            }
        }

        return sign * sum / Samples;
    }

    /// <summary>The variance of r̂ − Υ(ρ) when Υ is taken at the measured thresholds, for |ρ| below 1.</summary>
    /// <remarks>
    /// By the delta method it is the variance of one sample's influence, over N. A sample in cell (a, b) has the
    /// influence T_ab + ψ_a + ψ′_b: its product, and the <see cref="ThresholdInfluence"/> of each of its two levels.
    /// </remarks>
    public double Variance(double rho)
    {
        (double[] xThresholds, double[] yThresholds) = (_table.XThresholds, _table.YThresholds);
        double[] ofX = ThresholdInfluence.OfLevels(xThresholds, yThresholds, rho, FirstXStep, SecondDifference);
        double[] ofY = ThresholdInfluence.OfLevels(yThresholds, xThresholds, rho, FirstYStep, Transposed);
        double[,] cells = BivariateNormal.CellProbabilities(xThresholds, yThresholds, rho);
        var probabilities = new double[cells.Length];
        var influences = new double[cells.Length];
        for (int a = 0; a < ofX.Length; a++)
        {
            for (int b = 0; b < ofY.Length; b++)
            {
                int cell = a * ofY.Length + b;
                probabilities[cell] = cells[a, b];
                influences[cell] = _products[a, b] + ofX[a] + ofY[b];
            }
        }

        double mean = Sums.Expectation(probabilities, influences);
        return Sums.Variance(probabilities, influences, mean) / Samples;

        double FirstXStep(int i) => _products[i + 1, 0] - _products[i, 0];
        double FirstYStep(int j) => _products[0, j + 1] - _products[0, j];
        double Transposed(int j, int i) => SecondDifference(i, j);
    }

    private static CharacteristicCurve MeasuredCurve(CharacteristicCurve curve, int[] levels, double[] thresholds) =>
        new(thresholds, Array.ConvertAll(levels, level => curve.Weights[level]));

    // How much the product's step across threshold i of X grows when Y crosses its threshold j.
    private double SecondDifference(int i, int j) =>
        _products[i + 1, j + 1] - _products[i + 1, j] - (_products[i, j + 1] - _products[i, j]);
}
