using System.Numerics;

namespace CorrelationStats;

/// <summary>The product X̂(x)·Ŷ(y) of two curves: the paper's correlator.</summary>
internal sealed class CurveModel(CharacteristicCurve x, CharacteristicCurve y) : QuantizedModel
{
    // A variance this far below the terms that made it has fewer than eleven digits left.
    private const double Cancellation = 1e4;

    private readonly CurveSurface _surface = new(x.Steps, y.Steps);
    private CurveSurface? _squared;

    public override StepSurface Surface => _surface;

    protected override StepSurface SquaredSurface => _squared ??= new(x.SquaredSteps, y.SquaredSteps);

    public override ProductMoments Moments(double rho)
    {
        // Υ_X2Y2 − Υ² and A_X·A_Y − Υ² cancel as they stand, so each is a variance at ρ = 0 or ±1 plus its change from there.
        double real, imaginary, squareChange, meanChange, squaredMeanChange, signal;
        if (Math.Abs(rho) <= Surface.SeriesLimit)
        {
            real = imaginary = VarianceAtZero;
            signal = meanChange = Surface.Signal(rho);
            squareChange = SquaredSurface.Signal(rho, floor: VarianceAtZero);
            squaredMeanChange = meanChange * (2 * Surface.MeanAtZero + meanChange);
        }
        else
        {
            DiagonalSum limit = Surface.Limit(rho);
            (real, imaginary) = (limit.Variance, ImaginaryVarianceAt(limit));
            meanChange = -Surface.Gap(rho);
            signal = limit.Signal + meanChange;
            squareChange = -SquaredSurface.Gap(rho);
            squaredMeanChange = meanChange * (2 * limit.Mean + meanChange);
        }

        // The last term covers the far corners that the gap leaves out.
        double size = Math.Abs(squaredMeanChange) + 1e-6 * VarianceAtZero;
        double realSize = real + Math.Abs(squareChange) + size, imaginarySize = imaginary + size;
        real += squareChange - squaredMeanChange;
        imaginary -= squaredMeanChange;
        if (Math.Abs(rho) < 1 && Surface.AllowsCarefulRoute && (realSize > Cancellation * real || imaginarySize > Cancellation * imaginary))
        {
            return MomentsByCells(rho);
        }

        // A large grid has no more careful route to its mean, and its gap is too dear to take twice.
        return Surface.AllowsCarefulRoute || Math.Abs(rho) == 1
            ? new(Mean(rho), Surface.Signal(rho), Math.Max(real, 0), Math.Max(imaginary, 0))
            : new(Surface.MeanAtZero + signal, signal, Math.Max(real, 0), Math.Max(imaginary, 0));
    }

    protected override double[] CrossCovarianceCoefficients(double[] squaredMean) => squaredMean;

    // Weak correlation, the usual case, takes a series that is many times quicker than the integral.
    protected override NoiseEllipse NoiseOffAxis(Complex rho)
    {
        (double a, double b) = (rho.Real, rho.Imaginary);
        double size = RootMeanSquare(x.SquaredSteps) * RootMeanSquare(y.SquaredSteps) / VarianceAtZero, radius = Math.Abs(a) + Math.Abs(b);
        if (!(radius <= 0.5 && size <= 1000))
        {
            return base.NoiseOffAxis(rho);
        }

        int order = (int)(Math.Log(1e-14 / size) / Math.Log(radius)) + 3;
        ReadOnlySpan<double> f = x.Steps.HermiteCoefficients(order), g = y.Steps.HermiteCoefficients(order);
        (double ofReal, double ofImaginary) = RingSeries.WithinParts(f, g, a, b, x.Steps.IsAntisymmetric && y.Steps.IsAntisymmetric);
        double chains = RingSeries.OddChain(f, y.SquaredSteps.HermiteCoefficients(order), a, b) + RingSeries.OddChain(g, x.SquaredSteps.HermiteCoefficients(order), a, b);
        Complex mean = Mean(rho);
        return new(Moments(a).RealVariance + ofReal, (Moments(b).RealVariance + Moments(-b).RealVariance) / 2 - ofImaginary, chains - 2 * mean.Real * mean.Imaginary);

        static double RootMeanSquare(StepFunction steps) => Math.Sqrt(steps.Variance + steps.Mean * steps.Mean);
    }

    // Lagrange's identity: A_X·A_Y − Υ² = A_X·⟨(Ŷ − λX̂)²⟩ with λ = Υ/A_X, which is exactly zero for curves in proportion.
    private double ImaginaryVarianceAt(DiagonalSum limit)
    {
        double power = x.SquaredSteps.Mean, sum = 0;
        if (power == 0)
        {
            return 0;
        }

        foreach (DiagonalCell cell in limit.Cells)
        {
            double residual = Sums.Difference(_surface.Y.Values[cell.Y], limit.Mean / power * _surface.X.Values[cell.X]);
            sum += cell.Probability * residual * residual;
        }

        return power * sum;
    }
}
