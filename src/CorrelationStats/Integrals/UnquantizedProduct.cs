using System.Numerics;
using MathNet.Numerics;

namespace CorrelationStats;

/// <summary>The distribution of one product c = x·y* of unquantized complex samples.</summary>
/// <remarks>Each real and imaginary part has unit variance, as in Gwinn (2004), eq. 3.</remarks>
public static class UnquantizedProduct
{
    // Past this exponent the exponential is zero in doubles, and the Bessel function need not be evaluated.
    private const double UnderflowExponent = 800;

    // Beyond these arguments the leading terms of the expansions of K₀ about 0 and ∞ give all the digits.
    private const double SmallBesselArgument = 1e-17;
    private const double LargeBesselArgument = 1e4;

    /// <summary>The density exp(ρ·Re c/s)·K₀(|c|/s)/(2πs) over the complex plane, with s = 1 − ρ².</summary>
    /// <param name="product">c, in units of the two σ multiplied; finite.</param>
    /// <param name="rho">
    /// The correlation, in (−1, 1). At ±1 the product is real and has no density over the plane.
    /// </param>
    /// <returns>At least 0, and infinite at c = 0.</returns>
    /// <remarks>
    /// The mean of c is 2ρ, not ρ: the correlation of Gwinn (2004), eq. 9, is half the mean of these products.
    /// </remarks>
    public static double Density(Complex product, double rho)
    {
        Require.Finite(product.Real, nameof(product));
        Require.Finite(product.Imaginary, nameof(product));
        Require.Between(rho, -1, 1);
        double s = (1 - rho) * (1 + rho);
        double magnitude = product.Magnitude;
        double along = rho < 0 ? -product.Real : product.Real;

        // Taken apart, the exponential would overflow and K₀ underflow. So K₀ is scaled, which leaves the exponent
        // (|c| − ρ·Re c)/s. That is summed from two parts that are not negative, with |c| − along free of cancellation.
        double offAxis = along > 0 ? product.Imaginary * (product.Imaginary / (magnitude + along)) : magnitude - along;
        double exponent = (Math.Abs(rho) * offAxis + (1 - Math.Abs(rho)) * magnitude) / s;
        return exponent < UnderflowExponent ? Math.Exp(-exponent) * ScaledK0(magnitude / s) / (2 * Math.PI * s) : 0;
    }

    // eˣ·K₀(x). Math.NET's BesselK0e is wrong for x ≤ 2, and its BesselKScaled gives up at both extremes. There the
    // expansions of Abramowitz and Stegun, 9.6.13 and 9.7.2, take over.
    private static double ScaledK0(double x) => x switch
    {
        < SmallBesselArgument => Math.Log(2) - Math.Log(x) - Constants.EulerMascheroni,
        > LargeBesselArgument => Math.Sqrt(Math.PI / (2 * x)) * Polynomial.Horner([1, -1, 4.5, -37.5], 1 / (8 * x)),
        _ => SpecialFunctions.BesselKScaled(0, x),
    };
}
