using System.Numerics;

namespace CorrelationStats;

/// <summary>The moments of one product of real parts, at a real ρ.</summary>
/// <param name="Mean">Υ_XY.</param>
/// <param name="Signal">The mean less its value at ρ = 0.</param>
/// <param name="RealVariance">The variance of the product: 2N times that of Re r̂.</param>
/// <param name="ImaginaryVariance">2N times the variance of Im r̂.</param>
internal readonly record struct ProductMoments(double Mean, double Signal, double RealVariance, double ImaginaryVariance);

/// <summary>Power series in ρ of Υ_XY, Υ_X2Y2 and the two variances of <see cref="ProductMoments"/>.</summary>
internal sealed record ProductSeries(double[] Mean, double[] MeanSquare, double[] RealVariance, double[] ImaginaryVariance);

/// <summary>The mathematics of one kind of correlator. Arguments are checked before they get here.</summary>
internal abstract class ProductModel
{
    public abstract double VarianceAtZero { get; }

    public abstract double Mean(double rho);

    public abstract double MeanSquare(double rho);

    public abstract double Slope(double rho);

    public abstract ProductMoments Moments(double rho);

    /// <summary>2N times the noise of r̂ at a complex ρ: that at |ρ|, turned to the phase of ρ. Exact for a real ρ, and when unquantized.</summary>
    public NoiseEllipse Noise(Complex rho)
    {
        ProductMoments moments = Moments(rho.Imaginary == 0 ? rho.Real : Math.Min(rho.Magnitude, 1));
        (double real, double imaginary) = new NoiseEllipse(moments.RealVariance, moments.ImaginaryVariance, 0).About(rho);
        return new(real, imaginary, (moments.RealVariance - moments.ImaginaryVariance) * Math.Sin(2 * rho.Phase) / 2);
    }

    public abstract ProductSeries Series(int order);
}
