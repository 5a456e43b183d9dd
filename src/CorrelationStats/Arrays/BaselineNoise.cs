using System.Numerics;

namespace CorrelationStats;

/// <summary>The errors of one baseline of an array, by the quickest method that serves it.</summary>
internal static class BaselineNoise
{
    /// <summary>The error from so many real samples.</summary>
    /// <param name="baseline">The two inputs.</param>
    /// <param name="rho">The estimate.</param>
    /// <param name="samples">N.</param>
    /// <param name="powers">Where the powers came from.</param>
    /// <param name="ofCovariance">True for the error of the covariance, in units of σ₁σ₂; false for that of ρ.</param>
    public static double Error(Baseline baseline, double rho, long samples, PowerSource powers, bool ofCovariance) =>
        powers == PowerSource.Known && SeriesNoise.Error(baseline, rho, samples) is double error
            ? error
            : InFull(baseline.X.Moments, baseline.Y.Moments, rho, samples, powers, ofCovariance).Real;

    /// <summary>The errors of the real and of the imaginary part, from so many complex samples.</summary>
    /// <inheritdoc cref="Error"/>
    public static Complex Errors(Baseline baseline, Complex rho, long samples, PowerSource powers, bool ofCovariance)
    {
        double products = 2.0 * samples;
        Complex? quick = powers == PowerSource.Known
            ? SeriesNoise.Errors(baseline, rho, products)
            : WeakNoise.Errors(baseline.X.WeakNoise, baseline.Y.WeakNoise, rho, products, ofCovariance);
        return quick ?? InFull(baseline.X.Moments, baseline.Y.Moments, rho, products, powers, ofCovariance);
    }

    /// <summary>The errors at any ρ, from so many real products in each part. It allocates nothing.</summary>
    public static Complex InFull(
        InputSeries x, InputSeries y, Complex rho, double products, PowerSource powers, bool ofCovariance)
    {
        Estimator estimator = powers == PowerSource.Known ? Estimator.KnownPowers : Estimator.SameSamplePowers;
        var measured = new MeasuredRho<CurvePairNoise>(new(x, y, estimator), rho, products);
        return (ofCovariance ? measured.OfCovariance : measured.OfRho).Deviations;
    }
}
