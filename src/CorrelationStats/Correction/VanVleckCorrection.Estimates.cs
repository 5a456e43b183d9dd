using System.Numerics;

namespace CorrelationStats;

public sealed partial class VanVleckCorrection
{
    /// <summary>ρ with its error and confidence interval, from real samples. The thresholds are taken as known.</summary>
    /// <param name="meanProduct">r̂ = (1/N)·Σ x̂·ŷ, in the units of the correlator's product; not NaN.</param>
    /// <param name="samples">N, the number of independent real samples; at least 1.</param>
    public RealEstimate EstimateReal(double meanProduct, long samples)
    {
        Require.AtLeast(samples, 1);
        return _real.ExactInverse.EstimateAt(Correct(Require.Number(meanProduct)), rho => Correlator.Model.Moments(rho).RealVariance / samples);
    }

    /// <summary>ρ with its errors, amplitude and phase, from complex samples. The thresholds are taken as known.</summary>
    /// <param name="meanProduct">r̂ = (1/2N)·Σ x̂·ŷ*, in the units of the correlator's product; neither part NaN.</param>
    /// <param name="samples">N, the number of independent complex samples; at least 1.</param>
    /// <remarks>
    /// The errors come from the exact noise ellipse at the estimate. Past the limit of <see cref="Correlator.Statistics(Complex, long)"/>
    /// they come from the ellipse of a real ρ, turned to the phase, which is close for so many levels. With a dozen levels or more,
    /// an estimate off the real axis and less than 1e-4 inside the unit circle can take seconds.
    /// </remarks>
    public ComplexEstimate EstimateComplex(Complex meanProduct, long samples)
    {
        double products = 2.0 * Require.AtLeast(samples, 1);
        double a = Correct(Require.Number(meanProduct.Real, nameof(meanProduct))), b = _imaginary.Invert(Require.Number(meanProduct.Imaginary, nameof(meanProduct)));
        return ComplexEstimate.At(Join(a, b), Correlator.Model, _real.ExactInverse, _imaginary.ExactInverse, products, isSaturated: a * a + b * b >= 1);
    }
}
