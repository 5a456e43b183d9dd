namespace CorrelationStats;

/// <summary>
/// An estimate of what <see cref="MehlerSeries"/> leaves out, for when the exact integral is too slow.
/// </summary>
/// <remarks>
/// High orders come from the steps of the curves: they are the quantization noise. That of one input of A correlates
/// with that of one input of B as the high orders of their own Υ say, and is multiplied by the two other inputs:
/// <code>
/// Σ [Υ(r) − its series](r of the two inputs)·Υ(r of the other two)
/// </code>
/// The sum is scaled to be exact for the covariance of a product with itself.
/// </remarks>
internal sealed class HighOrders(StepFunction x, StepFunction y, int order)
{
    private readonly Inputs _xx = new(new(x, x), order);
    private readonly Inputs _xy = new(new(x, y), order);
    private readonly Inputs _yy = new(new(y, y), order);
    private readonly Dictionary<double, double> _scales = [];

    public double Covariance(ProductExpansion a, ProductExpansion b, in TwoProducts products) =>
        Math.Sqrt(Scale(a, products.RhoA) * Scale(b, products.RhoB)) * Unscaled(products);

    private double Scale(ProductExpansion product, double rho)
    {
        if (!_scales.TryGetValue(rho, out double scale))
        {
            double withItself = Unscaled(new(rho, rho, Xx: 1, Xy: rho, Yx: rho, Yy: 1));
            scale = withItself > 0 ? product.VarianceLeftOut / withItself : 0;
            _scales[rho] = scale;
        }

        return scale;
    }

    private double Unscaled(in TwoProducts products)
    {
        return Both(_xx.At(products.Xx), _yy.At(products.Yy)) + Both(_xy.At(products.Xy), _xy.At(products.Yx));

        static double Both((double Mean, double High) first, (double Mean, double High) second) =>
            first.High * second.Mean + first.Mean * second.High - first.High * second.High;
    }

    private sealed class Inputs(CurveSurface surface, int order)
    {
        private readonly double[] _series = surface.Coefficients(order);

        // Υ, and the part of it that lies in high orders.
        public (double Mean, double High) At(double correlation)
        {
            double r = Math.Clamp(correlation, -1, 1);
            double mean = surface.Mean(r);
            return (mean, mean - Polynomial.Horner(_series, r));
        }
    }
}
