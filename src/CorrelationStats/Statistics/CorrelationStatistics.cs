using System.Numerics;

namespace CorrelationStats;

/// <summary>The mean, noise and SNR of the correlation r̂ = (1/2N)·Σ x̂·ŷ* of N complex samples.</summary>
/// <remarks>Means are in the units of the correlator's product and variances in their square. Immutable.</remarks>
public sealed class CorrelationStatistics
{
    internal CorrelationStatistics(double rho, long samples, ProductMoments moments, Correlator correlator)
    {
        double products = 2.0 * samples;
        (Rho, Samples, Mean, Signal) = (rho, samples, moments.Mean, moments.Signal);
        RealVariance = moments.RealVariance / products;
        ImaginaryVariance = moments.ImaginaryVariance / products;
        double snr = SignalToNoise.Of(moments.Signal, moments.RealVariance), phaseSnr = SignalToNoise.Of(moments.Signal, moments.ImaginaryVariance);
        (Snr, PhaseSnr) = (snr * Math.Sqrt(products), phaseSnr * Math.Sqrt(products));
        SnrRatio = SignalToNoise.Ratio(snr, rho, 1 + rho * rho, correlator);
        PhaseSnrRatio = SignalToNoise.Ratio(phaseSnr, rho, (1 - rho) * (1 + rho), correlator);
    }

    /// <summary>The normalized covariance of the inputs.</summary>
    public Complex Rho { get; }

    /// <summary>N, the number of complex samples.</summary>
    public long Samples { get; }

    /// <summary>⟨r̂⟩.</summary>
    public Complex Mean { get; }

    /// <summary>The mean less its value at ρ = 0, which only curves with an offset have.</summary>
    public Complex Signal { get; }

    /// <summary>The variance of Re r̂.</summary>
    public double RealVariance { get; }

    /// <summary>The variance of Im r̂.</summary>
    public double ImaginaryVariance { get; }

    /// <summary>The covariance of Re r̂ and Im r̂; zero at a real ρ.</summary>
    public double RealImaginaryCovariance { get; }

    /// <summary>⟨r̂·r̂*⟩.</summary>
    public double MeanSquaredMagnitude => RealVariance + ImaginaryVariance + (Mean * Complex.Conjugate(Mean)).Real;

    /// <summary>⟨r̂·r̂⟩.</summary>
    public Complex MeanSquare => new Complex(RealVariance - ImaginaryVariance, 2 * RealImaginaryCovariance) + Mean * Mean;

    /// <summary>The signal's magnitude over the noise along it: 0 with no signal, infinite with no noise.</summary>
    public double Snr { get; }

    /// <summary>The signal's magnitude over the noise across it: 0 with no signal, infinite with no noise.</summary>
    public double PhaseSnr { get; }

    /// <summary>The standard deviation of the phase in radians, 1/<see cref="PhaseSnr"/>. It holds while it is well below 1.</summary>
    public double PhaseError => 1 / PhaseSnr;

    /// <summary><see cref="Snr"/> over that of the unquantized correlator; at ρ = 0, its limit.</summary>
    public double SnrRatio { get; }

    /// <summary><see cref="PhaseSnr"/> over that of the unquantized correlator; at ρ = 0 and |ρ| = 1, its limit.</summary>
    public double PhaseSnrRatio { get; }
}
