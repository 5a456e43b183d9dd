using System.Numerics;

namespace CorrelationStats;

/// <summary>The noise of any estimator for two curves, at any ρ, by the delta method. It allocates nothing.</summary>
/// <remarks>
/// <para>
/// An estimate is a function of three measured means: the product r̂ and the two powers. To first order each part of it
/// changes by (δr̂ − αₓ·δPₓ − αᵧ·δPᵧ)/Υ′(ρ), so its variance follows from the covariances of the
/// <see cref="CorrelatorSums"/>. With P′ = dP/d ln σ, the α of each input is
/// </para>
/// <code>
/// ρ, known powers                     0
/// ρ, same-sample powers               (∂Υ/∂ ln σ)/P′
/// covariance, same-sample powers      (∂Υ/∂ ln σ − ρ·Υ′)/P′
/// ρ from a normalized correlation     Υ/2P
/// </code>
/// </remarks>
internal readonly struct CurvePairNoise(InputSeries x, InputSeries y, Estimator estimator) : INoiseSource
{
    // A variance is a difference of fourth moments, and is not known to better than this share of them.
    private const double Rounding = 2e-15;

    /// <summary>Whether both inputs keep only their sign, with opposite weights.</summary>
    private bool IsTwoLevel => x.IsSignOnly && y.IsSignOnly && IsAntisymmetric;

    private bool IsAntisymmetric => x.Curve.IsAntisymmetric && y.Curve.IsAntisymmetric;

    public FirstOrderNoise At(Complex rho, bool isRough)
    {
        if (IsTwoLevel)
        {
            return OfTwoLevels(rho);
        }

        // Antisymmetric curves treat the two parts alike, so the quicker way round will do.
        if (IsAntisymmetric && CorrelatorSums.IsCrossed(rho))
        {
            FirstOrderNoise swapped = FromSums(Swap(rho), isRough);
            return new(Swap(swapped.Mean), Swap(swapped.Slope), swapped.ForRho.Swapped, swapped.ForCovariance.Swapped);
        }

        return FromSums(rho, isRough);

        static Complex Swap(Complex value) => new(value.Imaginary, value.Real);
    }

    // The powers are constant, and the mean follows the arcsine law. Each sample adds to the real part or to the
    // imaginary part, never to both. So in units of the largest product, both variances are 1 − |Υ|², and their
    // covariance is −2·Re Υ·Im Υ. The series would miss that this ellipse is flat all round the unit circle.
    private FirstOrderNoise OfTwoLevels(Complex rho)
    {
        (double a, double b) = (rho.Real, rho.Imaginary);
        double scale = Math.CopySign(Math.Sqrt(x.Mean(2) * y.Mean(2)) * 2 / Math.PI, x.Of(1)[1] * y.Of(1)[1]);
        Complex mean = scale * new Complex(Math.Asin(a), Math.Asin(b));
        Complex slope = new(scale / Math.Sqrt((1 - a) * (1 + a)), scale / Math.Sqrt((1 - b) * (1 + b)));

        // (π/2)² − asin² of the larger part is θ·(π − θ) with θ = acos, which keeps its digits near the axes.
        double angle = Math.Acos(Math.Max(Math.Abs(a), Math.Abs(b)));
        double smaller = Math.Asin(Math.Min(Math.Abs(a), Math.Abs(b)));
        double variance = scale * scale * (angle * (Math.PI - angle) - smaller * smaller);
        return new(mean, slope, new(variance, variance, -2 * mean.Real * mean.Imaginary));
    }

    private FirstOrderNoise FromSums(Complex rho, bool isRough)
    {
        Span<double> storage = stackalloc double[CorrelatorSums.StorageLength(x, y, rho)];
        var sums = new CorrelatorSums(x, y, rho, isRough, storage);
        (MeanResponse real, MeanResponse imaginary) = (sums.Real, sums.Imaginary);

        // Known powers need only the first two sums.
        const int Count = CorrelatorSums.Count;
        int used = estimator == Estimator.KnownPowers ? CorrelatorSums.XPowerSum : Count;
        Span<double> covariances = stackalloc double[Count * Count];
        for (int i = 0; i < used; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                covariances[i * Count + j] = sums.Covariance(i, j);
                covariances[j * Count + i] = covariances[i * Count + j];
            }
        }

        NoiseEllipse forRho = Propagate(covariances, Alphas(real, 0), Alphas(imaginary, 0));
        NoiseEllipse forCovariance = estimator == Estimator.SameSamplePowers
            ? Propagate(covariances, Alphas(real, rho.Real), Alphas(imaginary, rho.Imaginary))
            : forRho;
        return new(new(real.Mean, imaginary.Mean), new(real.ByRho, imaginary.ByRho), forRho, forCovariance);
    }

    // The α of the two inputs for one part. `scaledPart` is that part of ρ if the estimate is the covariance, or else
    // 0.
    private (double X, double Y) Alphas(in MeanResponse part, double scaledPart)
    {
        double scaling = scaledPart * part.ByRho;
        return estimator switch
        {
            Estimator.SameSamplePowers =>
                (Over(part.ByLogSigmaX - scaling, x.PowerSlope), Over(part.ByLogSigmaY - scaling, y.PowerSlope)),
            Estimator.Normalized => (Over(part.Mean, 2 * x.Mean(2)), Over(part.Mean, 2 * y.Mean(2))),
            _ => (0, 0),
        };

        // A power that does not depend on σ has no noise, and was not what gave σ.
        static double Over(double numerator, double denominator) => denominator == 0 ? 0 : numerator / denominator;
    }

    private NoiseEllipse Propagate(
        ReadOnlySpan<double> covariances, (double X, double Y) real, (double X, double Y) imaginary)
    {
        ReadOnlySpan<double> ofReal = [1, 0, -real.X, -real.Y], ofImaginary = [0, 1, -imaginary.X, -imaginary.Y];
        double floor = Rounding * x.Mean(2) * y.Mean(2);
        return new(
            Math.Max(Combine(covariances, ofReal, ofReal), floor),
            Math.Max(Combine(covariances, ofImaginary, ofImaginary), floor),
            Combine(covariances, ofReal, ofImaginary));
    }

    // The covariance of two weighted combinations of the sums.
    private static double Combine(
        ReadOnlySpan<double> covariances, ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        double covariance = 0;
        for (int i = 0; i < first.Length; i++)
        {
            covariance += first[i] * Sums.Dot(covariances.Slice(i * second.Length, second.Length), second);
        }

        return covariance;
    }
}
