using System.Numerics;

namespace CorrelationStats;

/// <summary>
/// The noise of an estimate for any correlator whose thresholds are known, by the method that suits it.
/// </summary>
/// <param name="correlator">The correlator.</param>
/// <param name="real">The correction of the real part.</param>
/// <param name="imaginary">The correction of the imaginary part.</param>
/// <param name="isNormalized">
/// Whether the mean product was divided by the powers of the same samples. For a product table, ρ must then be real.
/// </param>
internal sealed class CorrelatorNoise(
    Correlator correlator, ExactInverse real, ExactInverse imaginary, bool isNormalized) : INoiseSource
{
    // The model's own slope visits every pair of thresholds. Up to this many, that is quicker than a quadrature.
    private const int FewCorners = 16 * 16;

    // The two curves' series. Threads may race to make them; each makes the same.
    private InputSeries? _x;
    private InputSeries? _y;

    public FirstOrderNoise At(Complex rho, bool isRough)
    {
        ProductModel model = correlator.Model;
        if (correlator is { IsQuantized: true, HasProductTable: false } && !ModelIsQuicker(rho))
        {
            _x ??= new(correlator.X, sigma: 1);
            _y ??= new(correlator.Y, sigma: 1);
            Estimator estimator = isNormalized ? Estimator.Normalized : Estimator.KnownPowers;
            return new CurvePairNoise(_x, _y, estimator).At(rho, isRough);
        }

        Complex mean = new(real.Mean(rho.Real), imaginary.Mean(rho.Imaginary));
        Complex slope = new(real.Slope(rho.Real), imaginary.Slope(rho.Imaginary));
        if (!isNormalized)
        {
            return new(mean, slope, model.NoiseOrApproximation(rho));
        }

        return new(mean, slope, model is TableModel table ? Normalized(table.Surface, rho.Real) : Normalized(rho));
    }

    // The sample correlation coefficient of unquantized signals.
    private static NoiseEllipse Normalized(Complex rho)
    {
        (double a, double b) = (rho.Real, rho.Imaginary);
        double incoherent = Math.Max((1 - rho.Magnitude) * (1 + rho.Magnitude), 0);
        return new(incoherent * (1 - a) * (1 + a), incoherent * (1 - b) * (1 + b), -incoherent * a * b);
    }

    // A table's powers are the means of its diagonal. So the noise is that of T(x, y) − α·[T(x, x) + T(y, y)], with
    // α = Υ(ρ)/2Υ(1), which has a mean of zero.
    private static NoiseEllipse Normalized(StepSurface table, double rho)
    {
        double alpha = table.Mean(rho) / (2 * table.Mean(1));
        double[,] cells = table.Cells(rho);
        double variance = 0;
        for (int i = 0; i < cells.GetLength(0); i++)
        {
            for (int j = 0; j < cells.GetLength(1); j++)
            {
                double influence = table.Value(i, j) - alpha * (table.Value(i, i) + table.Value(j, j));
                variance += cells[i, j] * influence * influence;
            }
        }

        return new(variance, 0, 0);
    }

    private bool ModelIsQuicker(Complex rho) =>
        !isNormalized && real.Corners <= FewCorners && CurveModel.NeedsNoIntegral(rho);
}
