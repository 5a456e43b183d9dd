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

    /// <summary>The mean less its value at ρ = 0.</summary>
    public abstract double Signal(double rho);

    /// <summary>⟨r̂⟩ = Υ(Re ρ) + i·[Υ(Im ρ) − Υ(−Im ρ)]/2.</summary>
    public Complex Mean(Complex rho) => new(Mean(rho.Real), (Signal(rho.Imaginary) - Signal(-rho.Imaginary)) / 2);

    /// <summary>The moments of one complex product, to fourth order.</summary>
    public abstract PhasorMoments Phasor(Complex rho);

    /// <summary>2N times the noise of r̂. A phase that is only rounding, as that of polar coordinates at 180°, counts as none.</summary>
    public NoiseEllipse Noise(Complex rho)
    {
        if (Math.Abs(rho.Imaginary) > 1e-15 * Math.Abs(rho.Real))
        {
            return NoiseOffAxis(rho);
        }

        ProductMoments moments = Moments(rho.Real);
        return new(moments.RealVariance, moments.ImaginaryVariance, 0);
    }

    /// <summary>The same, but past the limit for many levels the ellipse of a real ρ is turned to the phase, as the paper would.</summary>
    public virtual NoiseEllipse NoiseAnywhere(Complex rho) => Noise(rho);

    public abstract ProductSeries Series(int order);

    protected virtual NoiseEllipse NoiseOffAxis(Complex rho) => Phasor(rho).Noise;
}
