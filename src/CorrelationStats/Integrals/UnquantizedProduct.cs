using System.Numerics;
using MathNet.Numerics;

namespace CorrelationStats;

/// <summary>The distribution of one product c = x·y* of unquantized complex samples, each part of unit variance.</summary>
public static class UnquantizedProduct
{
    /// <summary>The density exp(ρ·Re c/s)·K₀(|c|/s)/(2πs) over the complex plane, with s = 1 − ρ². At least 0, and infinite at c = 0.</summary>
    /// <param name="product">c, in units of the two σ multiplied; finite. Its mean is 2ρ.</param>
    /// <param name="rho">The correlation, in (−1, 1). At ±1 the product is real and has no density over the plane.</param>
    public static double Density(Complex product, double rho)
    {
        Require.Finite(product.Real, nameof(product));
        Require.Finite(product.Imaginary, nameof(product));
        Require.Between(rho, -1, 1);
        double s = (1 - rho) * (1 + rho), magnitude = product.Magnitude, along = rho < 0 ? -product.Real : product.Real;

        // |c| − ρ·Re c as a sum of parts that are not negative. The exponential and K₀ would overflow and underflow apart.
        double offAxis = along > 0 ? product.Imaginary * (product.Imaginary / (magnitude + along)) : magnitude - along;
        double exponent = (Math.Abs(rho) * offAxis + (1 - Math.Abs(rho)) * magnitude) / s;
        return exponent < 800 ? Math.Exp(-exponent) * ScaledK0(magnitude / s) / (2 * Math.PI * s) : 0;
    }

    // eˣ·K₀(x). Math.NET's BesselK0e is wrong for x ≤ 2, and its BesselKScaled gives up at both extremes.
    private static double ScaledK0(double x) => x switch
    {
        < 1e-17 => Math.Log(2) - Math.Log(x) - Constants.EulerMascheroni,
        > 1e4 => Math.Sqrt(Math.PI / (2 * x)) * Polynomial.Horner([1, -1, 4.5, -37.5], 1 / (8 * x)),
        _ => SpecialFunctions.BesselKScaled(0, x),
    };
}
