using System.Numerics;

namespace CorrelationStats;

/// <summary>The mathematics of one kind of correlator: unquantized, with two curves, or with a product table.</summary>
/// <remarks>
/// A kind is defined by T(x, y), the product that it forms of two real inputs of unit variance. For complex inputs
/// x = x₁ + i·x₂ and y = y₁ + i·y₂ it forms (T₁₁ + T₂₂) + i·(T₂₁ − T₁₂), where Tᵢⱼ = T(xᵢ, yⱼ). The correlation r̂ is
/// the sum of N of these over 2N (Gwinn (2004), eqs. 21 and 22). Arguments are checked before they get here.
/// </remarks>
internal abstract class ProductModel
{
    // Polar coordinates at 180° leave an imaginary part of about 1e-16 of the real one, which is meant as none.
    private const double RoundingOfPhase = 1e-15;

    /// <summary>The variance of T at ρ = 0. For curves of zero mean it is A_X·A_Y (Gwinn (2004), eq. 36).</summary>
    public abstract double VarianceAtZero { get; }

    /// <summary>Υ_XY = ⟨T⟩ (Gwinn (2004), eq. 25).</summary>
    public abstract double Mean(double rho);

    /// <summary>Υ_X2Y2 = ⟨T²⟩ (Gwinn (2004), eq. 30).</summary>
    public abstract double MeanSquare(double rho);

    /// <summary>dΥ_XY/dρ.</summary>
    public abstract double Slope(double rho);

    /// <summary>The mean and both variances at a real ρ (Gwinn (2004), eq. 35).</summary>
    public abstract ProductMoments Moments(double rho);

    /// <summary>Υ_XY less its value at ρ = 0.</summary>
    public abstract double Signal(double rho);

    /// <summary>⟨r̂⟩ = Υ(Re ρ) + i·[Υ(Im ρ) − Υ(−Im ρ)]/2.</summary>
    /// <remarks>The inputs of T₁₁ and T₂₂ correlate by Re ρ, those of T₂₁ by Im ρ, and those of T₁₂ by −Im ρ.</remarks>
    public Complex Mean(Complex rho) => new(Mean(rho.Real), (Signal(rho.Imaginary) - Signal(-rho.Imaginary)) / 2);

    /// <summary>The moments of one complex product, up to the fourth.</summary>
    public abstract PhasorMoments Phasor(Complex rho);

    /// <summary>2N times the variances and the covariance of the two parts of r̂, exactly.</summary>
    /// <remarks>It throws for a ρ that is not real where the integral is not feasible.</remarks>
    public NoiseEllipse Noise(Complex rho)
    {
        if (Math.Abs(rho.Imaginary) > RoundingOfPhase * Math.Abs(rho.Real))
        {
            return NoiseOffRealAxis(rho);
        }

        ProductMoments moments = Moments(rho.Real);
        return new NoiseEllipse(moments.RealVariance, moments.ImaginaryVariance, 0);
    }

    /// <summary>As <see cref="Noise"/>, but it gives an approximation where that would throw.</summary>
    /// <remarks>This is for estimates, which can land anywhere in the unit disc and still need an error.</remarks>
    public virtual NoiseEllipse NoiseOrApproximation(Complex rho) => Noise(rho);

    /// <summary>The power series of the moments, up to ρ to the given order.</summary>
    public abstract ProductSeries Series(int order);

    /// <summary><see cref="Noise"/> at a ρ that is not real.</summary>
    protected virtual NoiseEllipse NoiseOffRealAxis(Complex rho) => Phasor(rho).Noise;
}
