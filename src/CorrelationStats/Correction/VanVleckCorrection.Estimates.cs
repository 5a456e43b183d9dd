using System.Numerics;

namespace CorrelationStats;

public sealed partial class VanVleckCorrection
{
    /// <summary>
    /// ρ with its error and confidence interval, from real samples. The thresholds are taken as known.
    /// </summary>
    /// <param name="meanProduct">r̂ = (1/N)·Σ x̂·ŷ, in the units of the correlator's product; not NaN.</param>
    /// <param name="samples">N, the number of independent real samples; at least 1.</param>
    /// <remarks>
    /// <para>
    /// For complex samples call <see cref="EstimateComplex"/>, even if only the real part is wanted: each complex
    /// sample holds two real products, so this method would give an error about √2 too large.
    /// </para>
    /// <para>
    /// The error is sd(r̂)/Υ′(ρ), both taken at the estimate, so it holds while it is well below 1 − |ρ|. The interval
    /// of z standard deviations is the correction of r̂ ± z·sd(r̂). A measurement past the attainable range counts as
    /// one at its limit, where the interval is one-sided.
    /// </para>
    /// </remarks>
    public RealEstimate EstimateReal(double meanProduct, long samples)
    {
        Require.AtLeast(samples, 1);
        double rho = Correct(Require.Number(meanProduct));
        return ErrorPropagation.Estimate(_real.Exact, rho, at => Correlator.Model.Moments(at).RealVariance / samples);
    }

    /// <summary>
    /// ρ with its errors, amplitude and phase, from complex samples. The thresholds are taken as known.
    /// </summary>
    /// <param name="meanProduct">
    /// r̂ = (1/2N)·Σ x̂·ŷ*, in the units of the correlator's product; neither part NaN.
    /// </param>
    /// <param name="samples">N, the number of independent complex samples; at least 1.</param>
    /// <remarks>
    /// Mind the 2 in r̂: each part of a sample has unit variance, so the plain mean of x̂·ŷ* is twice r̂.
    /// The errors come from the exact noise ellipse at the estimate. Past the limit of
    /// <see cref="Correlator.Statistics(Complex, long)"/> they come from the ellipse of a real ρ, turned to the phase,
    /// which is close for so many levels. With a dozen levels or more, an estimate off the real axis and less than 1e-4
    /// inside the unit circle can take seconds.
    /// </remarks>
    public ComplexEstimate EstimateComplex(Complex meanProduct, long samples)
    {
        double products = 2.0 * Require.AtLeast(samples, 1);
        double real = _real.Invert(Require.Number(meanProduct.Real, nameof(meanProduct)));
        double imaginary = _imaginary.Invert(Require.Number(meanProduct.Imaginary, nameof(meanProduct)));
        bool isSaturated = real * real + imaginary * imaginary >= 1;
        return ErrorPropagation.Estimate(
            Correlator.Model, _real.Exact, _imaginary.Exact, Saturation.Join(real, imaginary), products, isSaturated);
    }
}
