using System.Numerics;

namespace CorrelationStats;

/// <summary>
/// The covariance of the two real products that make up each part of a baseline's x̂·ŷ*, at ρ = a + ib.
/// </summary>
/// <param name="OfReal">Cov(Re x̂·Re ŷ, Im x̂·Im ŷ).</param>
/// <param name="OfImaginary">Cov(Im x̂·Re ŷ, Re x̂·Im ŷ).</param>
internal readonly record struct ProductCovariance(double OfReal, double OfImaginary)
{
    // Past this |ρ| the approximation is no longer good to 1%, even for nearly linear inputs.
    private const double LargestApproximatedRho = 0.9;

    /// <summary>
    /// Whether <see cref="AsIfGaussian"/> gives the errors to 1%. It is exact at a real ρ and for two levels.
    /// </summary>
    public static bool CanApproximate(Baseline baseline, Complex rho)
    {
        bool isTwoLevel = baseline.X.IsSignOnly && baseline.Y.IsSignOnly && baseline.IsAntisymmetric;
        bool isNearlyLinear = baseline.X.IsNearlyLinear && baseline.Y.IsNearlyLinear;
        return rho.Imaginary == 0 || isTwoLevel || (isNearlyLinear && rho.Magnitude <= LargestApproximatedRho);
    }

    /// <summary>
    /// Each covariance from the other part's mean alone, as for Gaussian outputs: −Υ(b)² and Υ(a)² − Υ(0)².
    /// </summary>
    /// <remarks>Near the unit circle, or for coarse or offset inputs, it can be off by tens of percent.</remarks>
    public static ProductCovariance AsIfGaussian(Baseline baseline, Complex rho, int realOrder, int imaginaryOrder)
    {
        (ArrayInput x, ArrayInput y) = (baseline.X, baseline.Y);
        double real = HermiteSeries.Sum(x.Series, y.Series, rho.Real, realOrder).Signal;
        double imaginary = HermiteSeries.Sum(x.Series, y.Series, rho.Imaginary, imaginaryOrder, oddPart: true).Signal;
        return new(-imaginary * imaginary, real * (real + 2 * x.Mean * y.Mean));
    }

    /// <summary>The two covariances, exact to a total order in a and b.</summary>
    public static ProductCovariance BySeries(Baseline baseline, Complex rho, int order)
    {
        Span<double> x = stackalloc double[order + 1], y = stackalloc double[order + 1];
        baseline.X.Series.CopyTo(x);
        baseline.Y.Series.CopyTo(y);
        x[0] = baseline.X.Mean;
        y[0] = baseline.Y.Mean;
        (double ofReal, double ofImaginary) =
            RingSeries.CovariancesWithinParts(x, y, rho.Real, rho.Imaginary, baseline.IsAntisymmetric);
        return new(ofReal, ofImaginary);
    }
}
