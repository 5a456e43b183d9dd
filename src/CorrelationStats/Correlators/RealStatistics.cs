namespace CorrelationStats;

/// <summary>The mean, noise and SNR of the correlation r̂ = (1/N)·Σ x̂·ŷ of N real samples.</summary>
/// <remarks>Means are in the units of the correlator's product and the variance in their square. Immutable.</remarks>
public sealed class RealStatistics
{
    internal RealStatistics(double rho, long samples, ProductMoments moments, Correlator correlator)
    {
        (Rho, Samples, Mean, Signal) = (rho, samples, moments.Mean, moments.Signal);
        Variance = moments.RealVariance / samples;
        double snr = SignalToNoise.Of(moments.Signal, moments.RealVariance);
        Snr = snr * Math.Sqrt(samples);
        SnrRatio = SignalToNoise.Ratio(snr, rho, 1 + rho * rho, correlator);
    }

    /// <summary>The normalized covariance of the inputs, in [−1, 1].</summary>
    public double Rho { get; }

    /// <summary>N, the number of real samples; at least 1.</summary>
    public long Samples { get; }

    /// <summary>⟨r̂⟩, in units of the product.</summary>
    public double Mean { get; }

    /// <summary>The mean less its value at ρ = 0, which only curves with an offset have. In units of the product.</summary>
    public double Signal { get; }

    /// <summary>The variance of r̂, in units of the product squared; at least 0, unless from a cut <see cref="CorrelationSeries"/>.</summary>
    public double Variance { get; }

    /// <summary>The signal's magnitude over the standard deviation: 0 with no signal, infinite with no noise.</summary>
    public double Snr { get; }

    /// <summary><see cref="Snr"/> over that of the unquantized correlator, at least 0; at ρ = 0, its limit.</summary>
    public double SnrRatio { get; }
}
