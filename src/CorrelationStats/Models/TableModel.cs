namespace CorrelationStats;

/// <summary>A correlator that looks its product T up in a table, by the levels of its two inputs.</summary>
/// <remarks>
/// The real part follows Gwinn (2004), eq. 35, with ⟨T⟩ for Υ_XY and ⟨T²⟩ for Υ_X2Y2. The imaginary part does not,
/// because ⟨T₂₁·T₁₂⟩ equals Υ_XY² only if T is one function of x times one of y. So the variances are sums over cells.
/// </remarks>
internal sealed class TableModel : QuantizedModel
{
    private readonly TableSurface _surface;
    private TableSurface? _squaredSurface;

    public TableModel(ReadOnlySpan<double> xThresholds, ReadOnlySpan<double> yThresholds, double[,] products)
    {
        // The surface needs finite, distinct thresholds, so the levels that no input can reach are left out.
        int[] xLevels = Grid.ReachedLevels(xThresholds);
        int[] yLevels = Grid.ReachedLevels(yThresholds);
        double[][] rows = Array.ConvertAll(xLevels, i => Array.ConvertAll(yLevels, j => products[i, j]));
        _surface = new(Grid.ThresholdsOf(xLevels, xThresholds), Grid.ThresholdsOf(yLevels, yThresholds), rows);
    }

    public override StepSurface Surface => _surface;

    protected override StepSurface SquaredSurface => _squaredSurface ??= _surface.Squared();

    public override ProductMoments Moments(double rho) => CellMoments.At(_surface, rho);

    protected override double[] CrossCovarianceCoefficients(double[] squaredMean) =>
        _surface.CrossCovarianceCoefficients(squaredMean.Length - 1);
}
