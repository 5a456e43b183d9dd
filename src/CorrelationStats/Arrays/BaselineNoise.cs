using System.Numerics;

namespace CorrelationStats;

/// <summary>The error sd(r̂)/Υ′(ρ) of one baseline of an array.</summary>
/// <remarks>
/// One real product has the variance Υ_X2Y2 − Υ²: Gwinn (2004), eq. 35. Each part of a complex product is the sum or
/// the difference of two real ones, which adds their <see cref="ProductCovariance"/>. All come from the inputs' series
/// where those keep ten digits, since that needs nothing prepared for the baseline, and from the exact model elsewhere.
/// </remarks>
internal static class BaselineNoise
{
    // The relative size of the terms that are left out.
    private const double Truncation = 1e-11;

    // A variance or a slope that is this small beside its terms has lost too many digits.
    private const double Cancellation = 1e-3;

    /// <summary>The error of a real ρ from so many real products.</summary>
    public static double Error(Baseline baseline, double rho, double products)
    {
        int order = OrderFor(baseline, Math.Abs(rho));
        if (order <= HermiteSeries.MaxOrder
            && OneProduct(baseline, rho, order) is var noise
            && KeepsDigits(baseline, noise))
        {
            return noise.Error(products);
        }

        ProductModel model = baseline.ExactModel();
        var inverse = new ExactInverse(model, oddPart: false);
        return ErrorPropagation.Estimate(inverse, rho, at => model.Moments(at).RealVariance / products).Error;
    }

    /// <summary>The errors of the real and of the imaginary part of ρ, from so many real products in each.</summary>
    public static Complex Errors(Baseline baseline, Complex rho, double products)
    {
        if (ErrorsBySeries(baseline, rho, products) is { } errors)
        {
            return errors;
        }

        ProductModel model = baseline.ExactModel();
        ExactInverse real = new(model, oddPart: false), imaginary = new(model, oddPart: true);
        if (!ProductCovariance.CanApproximate(baseline, rho))
        {
            ComplexEstimate estimate =
                ErrorPropagation.Estimate(model, real, imaginary, rho, products, isSaturated: false);
            return new(estimate.RealError, estimate.ImaginaryError);
        }

        // The variances of ProductCovariance.AsIfGaussian, from the exact model.
        return new(
            ErrorPropagation.Estimate(real, rho.Real, a => RealVariance(a, UnitDisc.ClampPart(rho.Imaginary, a))).Error,
            ErrorPropagation.Estimate(
                imaginary, rho.Imaginary, b => ImaginaryVariance(UnitDisc.ClampPart(rho.Real, b), b)).Error);

        double RealVariance(double a, double b) =>
            Math.Max(model.Moments(a).RealVariance - Math.Pow(imaginary.Signal(b), 2), 0) / products;

        double ImaginaryVariance(double a, double b)
        {
            double changeWithB =
                (model.Moments(b).RealVariance + model.Moments(-b).RealVariance) / 2 - model.VarianceAtZero;
            return Math.Max(model.Moments(a).ImaginaryVariance + changeWithB, 0) / products;
        }
    }

    private static Complex? ErrorsBySeries(Baseline baseline, Complex rho, double products)
    {
        (double a, double b) = (rho.Real, rho.Imaginary);
        int realOrder = OrderFor(baseline, Math.Abs(a));
        int imaginaryOrder = OrderFor(baseline, Math.Abs(b));
        int jointOrder = OrderFor(baseline, Math.Abs(a) + Math.Abs(b));
        bool hasJointSeries = jointOrder <= RingSeries.MaxOrder;
        if (Math.Max(realOrder, imaginaryOrder) > HermiteSeries.MaxOrder
            || !(hasJointSeries || ProductCovariance.CanApproximate(baseline, rho)))
        {
            return null;
        }

        // Both products in the real part have the correlation a. Those in the imaginary part have b and −b.
        PartNoise atA = OneProduct(baseline, a, realOrder);
        PartNoise atB = OneProduct(baseline, b, imaginaryOrder);
        PartNoise atMinusB = baseline.IsAntisymmetric ? atB : OneProduct(baseline, -b, imaginaryOrder);
        ProductCovariance covariance = b != 0 && hasJointSeries
            ? ProductCovariance.BySeries(baseline, rho, jointOrder)
            : ProductCovariance.AsIfGaussian(baseline, rho, realOrder, imaginaryOrder);

        PartNoise real = new(atA.Variance + covariance.OfReal, atA.Slope);
        PartNoise imaginary = new(
            (atB.Variance + atMinusB.Variance) / 2 - covariance.OfImaginary,
            (atB.Slope + atMinusB.Slope) / 2);
        return KeepsDigits(baseline, real) && KeepsDigits(baseline, imaginary)
            ? new Complex(real.Error(products), imaginary.Error(products))
            : null;
    }

    // The order at which the series may stop, or int.MaxValue if it cannot be used. The terms of Υ_X2Y2 add up to less
    // than A_X·A_Y times the two crest factors. Those of Υ add up to less than Υ′(0) times the two norms, and its slope
    // gains a factor 1/(1 − |ρ|).
    private static int OrderFor(Baseline baseline, double magnitude)
    {
        double squareBound = baseline.X.CrestFactor * baseline.Y.CrestFactor;
        double slopeBound = baseline.X.SeriesNorm * baseline.Y.SeriesNorm / (1 - magnitude);
        double order = Math.Log(Truncation / Math.Max(squareBound, slopeBound)) / Math.Log(magnitude) + 2;
        return baseline.HasSeries && magnitude < 1 && order < int.MaxValue ? (int)order : int.MaxValue;
    }

    private static PartNoise OneProduct(Baseline baseline, double rho, int order)
    {
        (ArrayInput x, ArrayInput y) = (baseline.X, baseline.Y);
        (double signal, double slope) = HermiteSeries.Sum(x.Series, y.Series, rho, order);
        double mean = x.Mean * y.Mean + signal;
        double meanSquare = x.Power * y.Power + HermiteSeries.Sum(x.SquareSeries, y.SquareSeries, rho, order).Signal;
        return new(meanSquare - mean * mean, slope);
    }

    private static bool KeepsDigits(Baseline baseline, PartNoise noise) =>
        noise.Variance > Cancellation * baseline.X.Power * baseline.Y.Power
        && noise.Slope * baseline.X.InverseSlope * baseline.Y.InverseSlope > Cancellation;

    /// <summary>
    /// The variance for each real product in one part of the correlation, and the slope of that part's mean.
    /// </summary>
    private readonly record struct PartNoise(double Variance, double Slope)
    {
        public double Error(double products) => Math.Sqrt(Variance / products) / Math.Abs(Slope);
    }
}
