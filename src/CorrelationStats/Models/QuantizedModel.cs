using System.Numerics;

namespace CorrelationStats;

/// <summary>What a pair of curves and a product table have in common.</summary>
/// <remarks>
/// For both, the product T(x, y) is constant on each rectangle between the thresholds, and so is T². One routine for
/// the mean of such a function therefore gives Υ_XY = ⟨T⟩ and Υ_X2Y2 = ⟨T²⟩ (Gwinn (2004), eqs. 25 and 30). The two
/// kinds differ in the noise of the imaginary part, for which only curves have a short formula.
/// </remarks>
internal abstract class QuantizedModel : ProductModel
{
    // With both parts of ρ above this, the thresholds of x and y cross at a clear angle. A last step on to the unit
    // circle then changes the noise only in second order.
    private const double ClearOfAxes = 1e-3;

    /// <summary>T.</summary>
    public abstract StepSurface Surface { get; }

    public override double VarianceAtZero => Surface.VarianceAtZero;

    /// <summary>T².</summary>
    protected abstract StepSurface SquaredSurface { get; }

    public override double Mean(double rho) => Surface.Mean(rho);

    public override double MeanSquare(double rho) => SquaredSurface.Mean(rho, floor: SquaredSurface.MeanAtZero);

    public override double Slope(double rho) => Surface.Slope(rho);

    public override double Signal(double rho) => Surface.Signal(rho);

    public override PhasorMoments Phasor(Complex rho)
    {
        PhasorMoments moments = PhasorIntegral.Moments(Surface, rho, Mean(rho));

        // With an odd curve, ρ → −ρ* negates Re r̂. So at an imaginary ρ it has no skew, and the integral's is
        // rounding.
        bool hasOddCurve =
            Surface is CurveSurface { X.IsAntisymmetric: true } or CurveSurface { Y.IsAntisymmetric: true };
        return hasOddCurve && rho.Real == 0 ? moments with { Real = moments.Real with { Third = 0 } } : moments;
    }

    public override NoiseEllipse NoiseOrApproximation(Complex rho)
    {
        if (rho.Imaginary != 0 && !PhasorIntegral.IsFeasible(Surface, rho))
        {
            return NoiseIgnoringPhase(rho);
        }

        // An estimate within its own accuracy of the unit circle is put on it, where the integral is fifty times
        // quicker.
        bool isOnCircle = rho.Magnitude > 1 - UnitDisc.Rounding;
        bool isClearOfAxes = Math.Min(Math.Abs(rho.Real), Math.Abs(rho.Imaginary)) > ClearOfAxes;
        return Noise(isOnCircle && isClearOfAxes ? UnitDisc.Nearest(rho / rho.Magnitude) : rho);
    }

    /// <summary>The power series of the moments: Gwinn (2004), eqs. 40, 42 and 43, carried to any order.</summary>
    /// <remarks>
    /// <code>
    /// 2N·Var Re r̂ = Υ_X2Y2 − Υ_XY²
    /// 2N·Var Im r̂ = (Var T at ρ = 0) − Cov(T₂₁, T₁₂)
    /// </code>
    /// </remarks>
    public override ProductSeries Series(int order)
    {
        double[] mean = Surface.Coefficients(order);
        double[] meanSquare = SquaredSurface.Coefficients(order);
        double[] squaredMean = Polynomial.Square(mean);
        double[] crossCovariance = CrossCovarianceCoefficients(squaredMean);

        // Both constant terms are the variance at ρ = 0, which is known without a subtraction.
        var realVariance = new double[order + 1];
        var imaginaryVariance = new double[order + 1];
        realVariance[0] = VarianceAtZero;
        imaginaryVariance[0] = VarianceAtZero;
        for (int n = 1; n <= order; n++)
        {
            realVariance[n] = meanSquare[n] - squaredMean[n];

            // A plain minus sign would turn the coefficients that vanish into −0.
            imaginaryVariance[n] = 0 - crossCovariance[n];
        }

        return new ProductSeries(mean, meanSquare, realVariance, imaginaryVariance);
    }

    /// <summary>The series of Cov(T₂₁, T₁₂), the covariance of the two terms of the imaginary part.</summary>
    /// <param name="squaredMean">The series of Υ_XY², to the order that is wanted.</param>
    /// <returns>As many coefficients. That of ρ⁰ is not used.</returns>
    protected abstract double[] CrossCovarianceCoefficients(double[] squaredMean);

    // The ellipse at the nearest real ρ of the same magnitude, rotated to the phase of ρ. This is the paper's view, and
    // is exact only without quantization. It serves for many levels near the unit circle, where nothing else is quick.
    private NoiseEllipse NoiseIgnoringPhase(Complex rho)
    {
        double realRho = Math.CopySign(Math.Min(rho.Magnitude, 1), rho.Real);
        ProductMoments moments = Moments(realRho);
        return NoiseEllipse.Turned(moments.RealVariance, moments.ImaginaryVariance, rho);
    }
}
