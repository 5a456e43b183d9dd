using System.Numerics;

namespace CorrelationStats;

/// <summary>The error sd(r̂)/Υ′(ρ) of a baseline: from its inputs' series where they keep ten digits, and from the exact model elsewhere.</summary>
internal static class BaselineNoise
{
    private const double Truncation = 1e-11;

    // A variance or slope this far below its terms has lost too many digits.
    private const double Cancellation = 1e-3;

    public static double Error(Baseline baseline, double rho, double products)
    {
        int order = OrderFor(baseline, Math.Abs(rho));
        if (order <= HermiteSeries.MaxOrder)
        {
            (double variance, double slope) = OneProduct(baseline, rho, order);
            if (IsSound(baseline, variance, slope))
            {
                return Math.Sqrt(variance / products) / Math.Abs(slope);
            }
        }

        ProductModel model = baseline.ExactModel();
        return new ExactInverse(model, oddPart: false).Error(rho, x => model.Moments(x).RealVariance / products);
    }

    /// <summary>The errors of the real and of the imaginary part.</summary>
    public static Complex Errors(Baseline baseline, Complex rho, double products)
    {
        (double a, double b) = (rho.Real, rho.Imaginary);
        int realOrder = OrderFor(baseline, Math.Abs(a)), imaginaryOrder = OrderFor(baseline, Math.Abs(b)), jointOrder = OrderFor(baseline, Math.Abs(a) + Math.Abs(b));
        bool allowsByParts = baseline.CovariesAsUnquantized(rho);
        if (Math.Max(realOrder, imaginaryOrder) <= HermiteSeries.MaxOrder && (allowsByParts || jointOrder <= RingSeries.MaxOrder))
        {
            (double real, double realSlope) = OneProduct(baseline, a, realOrder);
            (double ahead, double aheadSlope) = OneProduct(baseline, b, imaginaryOrder);
            (double behind, double behindSlope) = baseline.IsAntisymmetric ? (ahead, aheadSlope) : OneProduct(baseline, -b, imaginaryOrder);
            (double ofReal, double ofImaginary) = b != 0 && jointOrder <= RingSeries.MaxOrder
                ? ProductCovariance.BySeries(baseline, a, b, jointOrder)
                : ProductCovariance.ByParts(baseline, a, b, realOrder, imaginaryOrder);
            double imaginary = (ahead + behind) / 2 - ofImaginary, imaginarySlope = (aheadSlope + behindSlope) / 2;
            if (IsSound(baseline, real + ofReal, realSlope) && IsSound(baseline, imaginary, imaginarySlope))
            {
                return new(Math.Sqrt((real + ofReal) / products) / Math.Abs(realSlope), Math.Sqrt(imaginary / products) / Math.Abs(imaginarySlope));
            }
        }

        ProductModel model = baseline.ExactModel();
        return allowsByParts ? ErrorsByParts(model, rho, products) : ErrorsFromEllipse(model, rho, products);
    }

    private static Complex ErrorsFromEllipse(ProductModel model, Complex rho, double products)
    {
        ComplexEstimate estimate = ComplexEstimate.At(rho, model, new(model, oddPart: false), new(model, oddPart: true), products, isSaturated: false);
        return new(estimate.RealError, estimate.ImaginaryError);
    }

    // The variances are those that ProductCovariance.ByParts gives.
    private static Complex ErrorsByParts(ProductModel model, Complex rho, double products)
    {
        ExactInverse real = new(model, oddPart: false), imaginary = new(model, oddPart: true);
        return new(
            real.Error(rho.Real, a => RealVariance(a, UnitDisc.Beside(rho.Imaginary, a))),
            imaginary.Error(rho.Imaginary, b => ImaginaryVariance(UnitDisc.Beside(rho.Real, b), b)));

        double RealVariance(double a, double b) => Math.Max(model.Moments(a).RealVariance - Math.Pow(imaginary.Signal(b), 2), 0) / products;

        double ImaginaryVariance(double a, double b) =>
            Math.Max(model.Moments(a).ImaginaryVariance + ((model.Moments(b).RealVariance + model.Moments(-b).RealVariance) / 2 - model.VarianceAtZero), 0) / products;
    }

    // The terms of Υ_X2Y2 add up to less than A_X·A_Y times the two crest factors, and those of Υ to Υ′(0) times the two spreads.
    private static int OrderFor(Baseline baseline, double magnitude)
    {
        double size = Math.Max(baseline.X.Crest * baseline.Y.Crest, baseline.X.Spread * baseline.Y.Spread / (1 - magnitude));
        double order = Math.Log(Truncation / size) / Math.Log(magnitude) + 2;
        return baseline.HasSeries && magnitude < 1 && order < int.MaxValue ? (int)order : int.MaxValue;
    }

    private static (double Variance, double Slope) OneProduct(Baseline baseline, double rho, int order)
    {
        (ArrayInput x, ArrayInput y) = (baseline.X, baseline.Y);
        (double signal, double slope) = HermiteSeries.Sum(x.Series, y.Series, rho, order);
        double mean = x.Mean * y.Mean + signal;
        return (x.Power * y.Power + HermiteSeries.Sum(x.SquareSeries, y.SquareSeries, rho, order).Signal - mean * mean, slope);
    }

    private static bool IsSound(Baseline baseline, double variance, double slope) =>
        variance > Cancellation * baseline.X.Power * baseline.Y.Power && slope * baseline.X.Gain * baseline.Y.Gain > Cancellation;
}
