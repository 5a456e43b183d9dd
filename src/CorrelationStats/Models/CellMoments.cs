namespace CorrelationStats;

/// <summary>The moments of any quantized product T at a real ρ, as sums over the cells of the grid.</summary>
/// <remarks>
/// <para>
/// A cell is one pair of levels, of x and of y. With Pᵢ for the probability that x is at level i, and the notation of
/// <see cref="ProductModel"/>,
/// </para>
/// <code>
/// 2N·Var Re r̂ = Σᵢ Pᵢ·⟨(T − Υ_XY)²⟩                                    given x at level i
/// 2N·Var Im r̂ = ½·Σᵢⱼ Pᵢ·Pⱼ·[Var T₂₁ + Var T₁₂ + (⟨T₂₁⟩ − ⟨T₁₂⟩)²]      given x₁ at i and x₂ at j
/// </code>
/// <para>
/// The second holds because y₁ depends on x₁ alone and y₂ on x₂ alone, so that T₂₁ and T₁₂ are independent once those
/// two levels are given. For two curves the sums equal Gwinn (2004), eq. 35. Every term is a square, so nothing
/// cancels, but the work grows as the cube of the number of levels.
/// </para>
/// </remarks>
internal sealed class CellMoments
{
    // Each is indexed first by the level of x.
    private readonly double[] _xProbabilities;
    private readonly double[][] _yGivenX;
    private readonly double[][] _products;

    private CellMoments(StepSurface surface, double rho)
    {
        double[,] cells = surface.Cells(rho);
        int xLevels = cells.GetLength(0);
        int yLevels = cells.GetLength(1);
        _xProbabilities = new double[xLevels];
        _yGivenX = new double[xLevels][];
        _products = new double[xLevels][];
        for (int i = 0; i < xLevels; i++)
        {
            _products[i] = new double[yLevels];
            for (int j = 0; j < yLevels; j++)
            {
                _products[i][j] = surface.Value(i, j);
                _xProbabilities[i] += cells[i, j];
            }

            // A level whose probability underflows keeps a row of zeros.
            _yGivenX[i] = new double[yLevels];
            for (int j = 0; j < yLevels && _xProbabilities[i] > 0; j++)
            {
                _yGivenX[i][j] = cells[i, j] / _xProbabilities[i];
            }
        }
    }

    public static ProductMoments At(StepSurface surface, double rho)
    {
        var cells = new CellMoments(surface, rho);
        double mean = surface.Mean(rho);
        return new ProductMoments(mean, surface.Signal(rho), cells.RealVariance(mean), cells.ImaginaryVariance());
    }

    private double RealVariance(double mean)
    {
        double variance = 0;
        for (int i = 0; i < _xProbabilities.Length; i++)
        {
            variance += _xProbabilities[i] * Sums.Variance(_yGivenX[i], _products[i], mean);
        }

        return variance;
    }

    private double ImaginaryVariance()
    {
        double variance = 0;
        for (int i = 0; i < _xProbabilities.Length; i++)
        {
            // The terms (i, j) and (j, i) are equal, and together undo the factor ½.
            for (int j = 0; j <= i; j++)
            {
                double share = i == j ? 0.5 : 1;
                variance += share * _xProbabilities[i] * _xProbabilities[j] * MeanSquaredImaginaryPart(i, j);
            }
        }

        return variance;
    }

    // ⟨(T₂₁ − T₁₂)²⟩, given the levels of x₁ and x₂.
    private double MeanSquaredImaginaryPart(int x1Level, int x2Level)
    {
        double[] y1Probabilities = _yGivenX[x1Level];
        double[] y2Probabilities = _yGivenX[x2Level];
        double mean21 = Sums.Dot(y1Probabilities, _products[x2Level]);
        double mean12 = Sums.Dot(y2Probabilities, _products[x1Level]);
        double variance21 = Sums.Variance(y1Probabilities, _products[x2Level], mean21);
        double variance12 = Sums.Variance(y2Probabilities, _products[x1Level], mean12);
        double difference = Sums.DifferenceBeyondRounding(mean21, mean12);
        return variance21 + variance12 + difference * difference;
    }
}
