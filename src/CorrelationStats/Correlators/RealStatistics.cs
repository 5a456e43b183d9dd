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
        Mean = moments.Mean;
        Signal = moments.Signal;
        Variance = moments.RealVariance / samples;

        double snrPerProduct = SignalToNoise.Of(moments.Signal, moments.RealVariance);
        Snr = snrPerProduct * Math.Sqrt(samples);
        SnrRatio = SignalToNoise.Ratio(snrPerProduct, rho, unquantizedVariance: 1 + rho * rho, correlator);
    }

    /// <summary>The normalized covariance of the inputs, in [−1, 1].</summary>
    public double Rho { get; }

    /// <summary>N, the number of real samples; at least 1.</summary>
    public long Samples { get; }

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
    /// <remarks>It is (Υ_X2Y2 − Υ_XY²)/N: Gwinn (2004), eq. 35, with N products in place of 2N.</remarks>
    public double Variance { get; }

    /// <summary>The signal's magnitude over the standard deviation: 0 with no signal, infinite with no noise.</summary>
    /// <remarks>This is Gwinn (2004), eq. 45, with N products in place of 2N.</remarks>
    public double Snr { get; }

    /// <summary><see cref="Snr"/> over that of the unquantized correlator, at least 0; at ρ = 0, its limit.</summary>
    /// <remarks>It equals <see cref="CorrelationStatistics.SnrRatio"/> at the same ρ.</remarks>
    public double SnrRatio { get; }

    /// <summary>
    /// A summary for people, such as <c>r = 0.50 ± 0.11, SNR 4.472, for 100 real samples at ρ = 0.5</c>.
    /// </summary>
    /// <remarks>It has the mean and the standard deviation, and is the same in every culture.</remarks>
    public override string ToString() => FormattableString.Invariant(
        $"r = {WithError.Format(Mean, Math.Sqrt(Variance))}, SNR {Snr:G4}, for {Samples} real samples at ρ = {Rho}");
}
