using System.Numerics;

namespace CorrelationStats;

/// <summary>The error sd(r̂)/Υ′(ρ) of a baseline with known powers, from the long series of its two inputs.</summary>
/// <remarks>
/// One real product has the variance Υ_X2Y2 − Υ²: Gwinn (2004), eq. 35. Each part of a complex product is the sum or
/// the difference of two real ones, which adds their covariance. The result is null where the series would be too long
/// or would not keep ten digits, and where the estimate is too near the unit circle for a first-order error.
/// </remarks>
internal static class SeriesNoise
{
    // The relative size of the terms that are left out.
    private const double Truncation = 1e-11;

    // A variance or a slope that is this small beside its terms has lost too many digits.
    private const double Cancellation = 1e-3;

    /// <summary>The error of a real ρ from so many real products.</summary>
    public static double? Error(Baseline baseline, double rho, double products)
    {
        int order = OrderFor(baseline, Math.Abs(rho));
        if (order > baseline.LongestSeries)
        {
            return null;
        }

        PartNoise noise = OneProduct(baseline, rho, order);
        double error = noise.Error(products);
        return KeepsDigits(baseline, noise) && NearCircle.IsClear(rho, error) ? error : null;
    }

    /// <summary>The errors of the real and of the imaginary part of ρ, from so many real products in each.</summary>
    public static Complex? Errors(Baseline baseline, Complex rho, double products)
    {
        (double a, double b) = (rho.Real, rho.Imaginary);
        int jointOrder = OrderFor(baseline, Math.Abs(a) + Math.Abs(b));
        if (jointOrder > baseline.LongestSeries || (b != 0 && jointOrder > RingSeries.MaxOrder))
        {
            return null;
        }

        // Both products in the real part have the correlation a. Those in the imaginary part have b and −b.
        int imaginaryOrder = OrderFor(baseline, Math.Abs(b));
        PartNoise atA = OneProduct(baseline, a, OrderFor(baseline, Math.Abs(a)));
        PartNoise atB = OneProduct(baseline, b, imaginaryOrder);
        PartNoise atMinusB = baseline.IsAntisymmetric ? atB : OneProduct(baseline, -b, imaginaryOrder);
        (double withinReal, double withinImaginary) = CovariancesWithinParts(baseline, rho, jointOrder);

        PartNoise real = new(atA.Variance + withinReal, atA.Slope);
        PartNoise imaginary = new(
            (atB.Variance + atMinusB.Variance) / 2 - withinImaginary,
            (atB.Slope + atMinusB.Slope) / 2);
        var errors = new Complex(real.Error(products), imaginary.Error(products));
        bool keepsDigits = KeepsDigits(baseline, real) && KeepsDigits(baseline, imaginary);
        return keepsDigits && NearCircle.IsClear(rho, errors) ? errors : null;
    }

    // Cov(Re x̂·Re ŷ, Im x̂·Im ŷ) and Cov(Im x̂·Re ŷ, Re x̂·Im ŷ). At a real ρ they are 0 and Υ² − Υ(0)².
    private static (double Real, double Imaginary) CovariancesWithinParts(Baseline baseline, Complex rho, int order)
    {
        (ArrayInput x, ArrayInput y) = (baseline.X, baseline.Y);
        if (rho.Imaginary == 0)
        {
            double signal = HermiteSeries.Sum(x.Series, y.Series, rho.Real, order).Signal;
            return (0, signal * (signal + 2 * x.Mean * y.Mean));
        }

        Span<double> xSeries = stackalloc double[order + 1], ySeries = stackalloc double[order + 1];
        x.Series.CopyTo(xSeries);
        y.Series.CopyTo(ySeries);
        xSeries[0] = x.Mean;
        ySeries[0] = y.Mean;
        return RingSeries.CovariancesWithinParts(xSeries, ySeries, rho.Real, rho.Imaginary, baseline.IsAntisymmetric);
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
