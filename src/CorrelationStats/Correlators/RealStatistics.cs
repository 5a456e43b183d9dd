namespace CorrelationStats;

/// <summary>The mean, noise and SNR of the correlation r̂ = (1/N)·Σ x̂·ŷ of N real samples.</summary>
/// <remarks>
/// This is for samples that are single numbers, not for the real part of a complex correlation, which
/// <see cref="CorrelationStatistics"/> has. Means are in the units of the correlator's product, and the variance in
/// their square. Immutable.
/// </remarks>
public sealed class RealStatistics
{
    internal RealStatistics(double rho, long samples, ProductMoments moments, Correlator correlator)
    {
        Rho = rho;
        Samples = samples;
        EffectiveSamples = samples;
        Mean = moments.Mean;
        Signal = moments.Signal;
        Variance = moments.RealVariance / samples;

        double snrPerProduct = SignalToNoise.Of(moments.Signal, moments.RealVariance);
        Snr = snrPerProduct * Math.Sqrt(samples);
        SnrRatio = SignalToNoise.Ratio(snrPerProduct, rho, unquantizedVariance: 1 + rho * rho, correlator);
    }

    /// <summary>The statistics of dependent samples, from the moments of independent ones.</summary>
    internal RealStatistics(double rho, long samples, ProductMoments white, Correlator correlator, AddedNoise added)
        : this(
            rho,
            samples,
            white with { RealVariance = Math.Max(white.RealVariance + added.OfCorrelator.Real, 0) },
            correlator)
    {
        double variance = Variance * samples;
        double unquantized = Math.Max(1 + rho * rho + added.Unquantized.Real, 0);
        SnrRatio = SignalToNoise.RatioOfDependentSamples(Signal, variance, rho, unquantized, correlator);
        EffectiveSamples = AddedNoise.EffectiveSamples(samples, white.RealVariance, variance);
    }

    /// <summary>The normalized covariance of the inputs, in [−1, 1].</summary>
    public double Rho { get; }

    /// <summary>N, the number of real samples; at least 1.</summary>
    public long Samples { get; }

    /// <summary>The number of independent samples whose correlation would have the same variance at this ρ.</summary>
    /// <remarks>
    /// It is <see cref="Samples"/> for white signals. Give it as N to an estimate or a plan, which take samples to be
    /// independent. That is exact for the error of ρ at this ρ with known powers, and for every error of a weak
    /// signal. It is only a guide for errors with same-sample powers, and says nothing of the tails.
    /// </remarks>
    public double EffectiveSamples { get; }

    /// <summary>⟨r̂⟩ = Υ_XY (Gwinn (2004), eq. 25), in units of the product.</summary>
    public double Mean { get; }

    /// <summary>
    /// The mean less its value at ρ = 0, which only curves with an offset have. In units of the product.
    /// </summary>
    public double Signal { get; }

    /// <summary>
    /// The variance of r̂, in units of the product squared; at least 0, unless from a truncated
    /// <see cref="CorrelationSeries"/>.
    /// </summary>
    /// <remarks>
    /// For white signals it is (Υ_X2Y2 − Υ_XY²)/N: Gwinn (2004), eq. 35, with N products in place of 2N.
    /// </remarks>
    public double Variance { get; }

    /// <summary>The signal's magnitude over the standard deviation: 0 with no signal, infinite with no noise.</summary>
    /// <remarks>This is Gwinn (2004), eq. 45, with N products in place of 2N.</remarks>
    public double Snr { get; }

    /// <summary><see cref="Snr"/> over that of the unquantized correlator, at least 0; at ρ = 0, its limit.</summary>
    /// <remarks>
    /// The unquantized correlator has the same signals, so for a weak ρ this is the efficiency at their spectra.
    /// </remarks>
    public double SnrRatio { get; }

    /// <summary>
    /// A summary for people, such as <c>r = 0.50 ± 0.11, SNR 4.472, for 100 real samples at ρ = 0.5</c>.
    /// </summary>
    /// <remarks>It has the mean and the standard deviation, and is the same in every culture.</remarks>
    public override string ToString() => FormattableString.Invariant(
        $"r = {WithError.Format(Mean, Math.Sqrt(Variance))}, SNR {Snr:G4}, for {Samples} real samples at ρ = {Rho}");
}
