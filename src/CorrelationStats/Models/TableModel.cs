namespace CorrelationStats;

/// <summary>A correlator that looks its product up by the levels of its two inputs.</summary>
internal sealed class TableModel : QuantizedModel
{
    private readonly TableSurface _surface;
    private TableSurface? _squared;

    public TableModel(ReadOnlySpan<double> xThresholds, ReadOnlySpan<double> yThresholds, double[,] products)
    {
        int[] rows = Grid.ReachedLevels(xThresholds), columns = Grid.ReachedLevels(yThresholds);
        _surface = new(
            Grid.ThresholdsOf(rows, xThresholds),
            Grid.ThresholdsOf(columns, yThresholds),
            Array.ConvertAll(rows, i => Array.ConvertAll(columns, j => products[i, j])));
    }

    public override StepSurface Surface => _surface;

    protected override StepSurface SquaredSurface => _squared ??= _surface.Squared();

    public override ProductMoments Moments(double rho) => MomentsByCells(rho);

    protected override double[] CrossCovarianceCoefficients(double[] squaredMean) => _surface.CrossCovarianceCoefficients(squaredMean.Length - 1);
}
