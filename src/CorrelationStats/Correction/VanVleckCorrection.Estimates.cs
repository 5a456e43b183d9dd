using System.Numerics;

namespace CorrelationStats;

public sealed partial class VanVleckCorrection
{
    private readonly CorrelatorNoise _noise;
    private readonly CorrelatorNoise _normalizedNoise;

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
    /// The error is sd(r̂)/Υ′(ρ) while that is below a tenth of 1 − |ρ|. Nearer ±1 it allows for not knowing where the
    /// true ρ is. The interval of z standard deviations is the correction of r̂ ± z·sd(r̂). A measurement past the
    /// attainable range counts as one at its limit, where the interval is one-sided.
    /// </para>
    /// </remarks>
    public RealEstimate EstimateReal(double meanProduct, long samples) =>
        Estimate(_noise, Require.Number(meanProduct), samples);

    /// <summary>
    /// ρ with its error and confidence interval, from real samples whose correlation was normalized by their own
    /// powers.
    /// </summary>
    /// <param name="correlation">Σ x̂·ŷ/√(Σ x̂²·Σ ŷ²), with all three sums over the same samples; not NaN.</param>
    /// <param name="samples">N, the number of independent real samples; at least 1.</param>
    /// <remarks>
    /// The thresholds are taken as known. The powers follow the chance changes of the product, so at strong correlation
    /// the error is several times smaller than that of <see cref="EstimateReal"/>. If the correlation was divided by
    /// fixed powers, multiply it by <see cref="Power"/> and call that method.
    /// </remarks>
    /// <exception cref="InvalidOperationException">The correlator has no <see cref="Power"/>.</exception>
    public RealEstimate EstimateNormalizedReal(double correlation, long samples) =>
        Estimate(_normalizedNoise, Power * Require.Number(correlation), samples);

    /// <summary>
    /// ρ with its errors, amplitude and phase, from complex samples. The thresholds are taken as known.
    /// </summary>
    /// <param name="meanProduct">
    /// r̂ = (1/2N)·Σ x̂·ŷ*, in the units of the correlator's product; neither part NaN.
    /// </param>
    /// <param name="samples">N, the number of independent complex samples; at least 1.</param>
    /// <remarks>
    /// <para>Mind the 2 in r̂: each part of a sample has unit variance, so the plain mean of x̂·ŷ* is twice r̂.</para>
    /// <para>
    /// The errors come from the noise ellipse at the estimate, to 2% at worst, while that of |ρ| is below a tenth of
    /// 1 − |ρ|. Nearer the unit circle they allow for not knowing where the true ρ is.
    /// </para>
    /// <para>
    /// A product table takes the integral of <see cref="Correlator.Statistics(Complex, long)"/> a few times over. With
    /// a dozen levels or more, an estimate off the real axis and within 1e-4 of the circle can then take seconds.
    /// </para>
    /// </remarks>
    public ComplexEstimate EstimateComplex(Complex meanProduct, long samples) =>
        Estimate(_noise, RequireNumber(meanProduct, nameof(meanProduct)), samples);

    /// <summary>
    /// ρ with its errors, amplitude and phase, from complex samples whose correlation was normalized by their own
    /// powers.
    /// </summary>
    /// <param name="correlation">
    /// Σ x̂·ŷ*/√(Σ |x̂|²·Σ |ŷ|²), with all three sums over the same samples; neither part NaN.
    /// </param>
    /// <param name="samples">N, the number of independent complex samples; at least 1.</param>
    /// <remarks>
    /// The thresholds are taken as known. The powers follow the chance changes of the product, so at strong correlation
    /// the error of the amplitude is several times smaller than that of <see cref="EstimateComplex"/>.
    /// </remarks>
    /// <exception cref="InvalidOperationException">The correlator is a product table.</exception>
    public ComplexEstimate EstimateNormalizedComplex(Complex correlation, long samples)
    {
        RequireNumber(correlation, nameof(correlation));
        if (Correlator.HasProductTable)
        {
            throw new InvalidOperationException(
                "A normalized complex estimate needs two curves, but this correlator is a product table.");
        }

        var meanProduct = new Complex(Power * correlation.Real, Power * correlation.Imaginary);
        return Estimate(_normalizedNoise, meanProduct, samples);
    }

    private static Complex RequireNumber(Complex value, string name) =>
        new(Require.Number(value.Real, name), Require.Number(value.Imaginary, name));

    private RealEstimate Estimate(CorrelatorNoise noise, double meanProduct, long samples) =>
        new ErrorPropagation(noise, Correct(meanProduct), products: Require.AtLeast(samples, 1)).Real(_real);

    private ComplexEstimate Estimate(CorrelatorNoise noise, Complex meanProduct, long samples)
    {
        double products = 2.0 * Require.AtLeast(samples, 1);
        double real = _real.Invert(meanProduct.Real);
        double imaginary = _imaginary.Invert(meanProduct.Imaginary);
        bool isSaturated = real * real + imaginary * imaginary >= 1;
        var propagation = new ErrorPropagation(noise, Saturation.Join(real, imaginary), products);
        return propagation.Complex(_real, _imaginary, isSaturated);
    }
}
