using System.Numerics;

namespace CorrelationStats;

/// <summary>The paper's correlator, which multiplies the outputs of two curves: T = X̂(x)·Ŷ(y).</summary>
/// <remarks>
/// <para>At a real ρ, by Gwinn (2004), eq. 35,</para>
/// <code>
/// 2N·Var Re r̂ = Υ_X2Y2 − Υ_XY²
/// 2N·Var Im r̂ = A_X·A_Y − Υ_XY²
/// </code>
/// <para>
/// As they stand these differences lose their digits near |ρ| = 1, and for curves with a large offset. So each variance
/// is worked out at an anchor, ρ = 0 or ±1, where it is a finite sum of squares. With Δ for the change from there,
/// </para>
/// <code>
/// 2N·Var Re r̂ = (its value at the anchor) + ΔΥ_X2Y2 − Δ(Υ_XY²)
/// 2N·Var Im r̂ = (its value at the anchor)           − Δ(Υ_XY²)
/// </code>
/// <para>Where even this cancels, the slow sums of <see cref="CellMoments"/> take over.</para>
/// </remarks>
internal sealed class CurveModel(CharacteristicCurve x, CharacteristicCurve y) : QuantizedModel
{
    // A variance this many times smaller than the terms that made it has fewer than eleven digits left.
    private const double MaxCancellation = 1e4;

    // The change from ρ = ±1 leaves out pairs of thresholds that lie far apart. To cover them, this share of the
    // variance at ρ = 0 counts as one more term, so that a variance below 1e-10 of that one is never trusted.
    private const double AllowanceForOmittedTerms = 1e-6;

    // The series for a complex ρ is used up to this |Re ρ| + |Im ρ|. Its terms fall as powers of that sum, and its
    // cost grows as the cube of their number, which is at most 60 here.
    private const double MaxSeriesRadius = 0.5;

    // The terms of that series can be this many times the variance before their rounding, at 1e-13, starts to show.
    private const double MaxSeriesTermSize = 1000;

    // The series ends where its terms fall below this share of the variance, and a few orders later to be safe.
    private const double SeriesTolerance = 1e-14;
    private const int SpareOrders = 3;

    private readonly CurveSurface _surface = new(x.Steps, y.Steps);
    private CurveSurface? _squaredSurface;

    public override StepSurface Surface => _surface;

    protected override StepSurface SquaredSurface => _squaredSurface ??= new(x.SquaredSteps, y.SquaredSteps);

    /// <summary>Whether ρ is real or weak, so that its noise seldom needs the slow integral of a phasor.</summary>
    public static bool NeedsNoIntegral(Complex rho) =>
        rho.Imaginary == 0 || Math.Abs(rho.Real) + Math.Abs(rho.Imaginary) <= MaxSeriesRadius;

    public override ProductMoments Moments(double rho)
    {
        if (Math.Abs(rho) <= Surface.SeriesLimit)
        {
            var atZero = new ProductMoments(Surface.MeanAtZero, Signal: 0, VarianceAtZero, VarianceAtZero);
            return MomentsFromAnchor(
                rho,
                anchor: atZero,
                meanChange: Surface.Signal(rho),
                meanSquareChange: SquaredSurface.Signal(rho, floor: VarianceAtZero));
        }

        // The anchor is the nearer of ρ = ±1.
        DiagonalSum limit = Surface.Limit(rho);
        var atLimit = new ProductMoments(limit.Mean, limit.Signal, limit.Variance, ImaginaryVarianceAt(limit));
        return MomentsFromAnchor(
            rho,
            anchor: atLimit,
            meanChange: -Surface.DistanceToLimit(rho),
            meanSquareChange: -SquaredSurface.DistanceToLimit(rho));
    }

    // At a real ρ, ⟨T₂₁·T₁₂⟩ = ⟨x̂₁·ŷ₁⟩·⟨x̂₂·ŷ₂⟩ = Υ_XY².
    protected override double[] CrossCovarianceCoefficients(double[] squaredMean) => squaredMean;

    // Weak correlation, the usual case, takes a series that is many times quicker than the integral.
    protected override NoiseEllipse NoiseOffRealAxis(Complex rho)
    {
        // Relative to the variance, the terms of degree n are at most about termSize·radiusⁿ.
        double radius = Math.Abs(rho.Real) + Math.Abs(rho.Imaginary);
        double termSize = RootMeanSquare(x.SquaredSteps) * RootMeanSquare(y.SquaredSteps) / VarianceAtZero;
        if (radius <= MaxSeriesRadius && termSize <= MaxSeriesTermSize)
        {
            int order = (int)(Math.Log(SeriesTolerance / termSize) / Math.Log(radius)) + SpareOrders;
            return NoiseBySeries(rho, order);
        }

        return base.NoiseOffRealAxis(rho);
    }

    private static double RootMeanSquare(StepFunction steps) => Math.Sqrt(steps.Variance + steps.Mean * steps.Mean);

    /// <summary>The noise at ρ = a + ib, from the covariances of the four real products.</summary>
    /// <remarks>
    /// <para>With V(r) for the variance of one product whose inputs correlate by r,</para>
    /// <code>
    /// 2N·Var Re r̂   = V(a) + Cov(T₁₁, T₂₂)
    /// 2N·Var Im r̂   = [V(b) + V(−b)]/2 − Cov(T₂₁, T₁₂)
    /// 2N·Cov(Re, Im) = ⟨T₁₁·T₂₁ − T₂₂·T₁₂⟩/2 + ⟨T₂₂·T₂₁ − T₁₁·T₁₂⟩/2 − 2·⟨Re r̂⟩·⟨Im r̂⟩
    /// </code>
    /// <para>In the last line the first two pairs of products share a part of y, and the next two a part of x.</para>
    /// </remarks>
    private NoiseEllipse NoiseBySeries(Complex rho, int order)
    {
        double a = rho.Real;
        double b = rho.Imaginary;
        ReadOnlySpan<double> xSeries = x.Steps.HermiteCoefficients(order);
        ReadOnlySpan<double> ySeries = y.Steps.HermiteCoefficients(order);
        ReadOnlySpan<double> xSquaredSeries = x.SquaredSteps.HermiteCoefficients(order);
        ReadOnlySpan<double> ySquaredSeries = y.SquaredSteps.HermiteCoefficients(order);

        bool isAntisymmetric = x.Steps.IsAntisymmetric && y.Steps.IsAntisymmetric;
        (double withinReal, double withinImaginary) =
            RingSeries.CovariancesWithinParts(xSeries, ySeries, a, b, isAntisymmetric);
        double real = Moments(a).RealVariance + withinReal;
        double imaginary = (Moments(b).RealVariance + Moments(-b).RealVariance) / 2 - withinImaginary;

        double sharingY = RingSeries.OddPartOfAdjacentProducts(xSeries, ySquaredSeries, a, b);
        double sharingX = RingSeries.OddPartOfAdjacentProducts(ySeries, xSquaredSeries, a, b);
        Complex mean = Mean(rho);
        return new NoiseEllipse(real, imaginary, sharingY + sharingX - 2 * mean.Real * mean.Imaginary);
    }

    // The moments at ρ, from those at the anchor and the changes ΔΥ_XY and ΔΥ_X2Y2 from there.
    private ProductMoments MomentsFromAnchor(
        double rho, in ProductMoments anchor, double meanChange, double meanSquareChange)
    {
        // (Υ + ΔΥ)² − Υ², without the subtraction.
        double squaredMeanChange = meanChange * (2 * anchor.Mean + meanChange);
        double realVariance = anchor.RealVariance + (meanSquareChange - squaredMeanChange);
        double imaginaryVariance = anchor.ImaginaryVariance - squaredMeanChange;

        // The rounding of each variance is in proportion to the sum of the sizes of its terms.
        double commonTerms = Math.Abs(squaredMeanChange) + AllowanceForOmittedTerms * VarianceAtZero;
        double realTerms = anchor.RealVariance + Math.Abs(meanSquareChange) + commonTerms;
        double imaginaryTerms = anchor.ImaginaryVariance + commonTerms;
        bool cancels = realTerms > MaxCancellation * realVariance
            || imaginaryTerms > MaxCancellation * imaginaryVariance;
        if (cancels && Math.Abs(rho) < 1 && Surface.CanVisitEveryCorner)
        {
            return CellMoments.At(Surface, rho);
        }

        realVariance = Math.Max(realVariance, 0);
        imaginaryVariance = Math.Max(imaginaryVariance, 0);
        if (Surface.CanVisitEveryCorner || Math.Abs(rho) == 1)
        {
            // The surface guards its own mean and signal against cancellation.
            return new ProductMoments(Mean(rho), Surface.Signal(rho), realVariance, imaginaryVariance);
        }

        // With very many levels the surface has no such guard, and would only repeat the slow sum done above.
        double signal = anchor.Signal + meanChange;
        return new ProductMoments(Surface.MeanAtZero + signal, signal, realVariance, imaginaryVariance);
    }

    // At ρ = ±1, by Lagrange's identity, A_X·A_Y − Υ² = A_X·⟨(Ŷ − λ·X̂)²⟩ with λ = Υ/A_X.
    // That is a sum of squares, and exactly zero for curves in proportion.
    private double ImaginaryVarianceAt(DiagonalSum limit)
    {
        double xPower = x.SquaredSteps.Mean;
        if (xPower == 0)
        {
            return 0;
        }

        double lambda = limit.Mean / xPower;
        double meanSquaredResidual = 0;
        foreach (DiagonalCell cell in limit.Cells)
        {
            double residual =
                Sums.DifferenceBeyondRounding(_surface.Y.Values[cell.Y], lambda * _surface.X.Values[cell.X]);
            meanSquaredResidual += cell.Probability * residual * residual;
        }

        return xPower * meanSquaredResidual;
    }
}
