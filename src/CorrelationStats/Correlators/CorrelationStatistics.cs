using System.Numerics;

namespace CorrelationStats;

/// <summary>The mean, noise and SNR of the correlation r̂ = (1/2N)·Σ x̂·ŷ* of N complex samples.</summary>
/// <remarks>
/// Means are in the units of the correlator's product and variances in their square. Only a cut <see cref="CorrelationSeries"/>
/// can give a negative variance, and then a NaN for what needs its root. Immutable.
/// </remarks>
public sealed class CorrelationStatistics
{
    internal CorrelationStatistics(double rho, long samples, ProductMoments moments, Correlator correlator)
        : this(rho, samples, moments.Mean, moments.Signal, new NoiseEllipse(moments.RealVariance, moments.ImaginaryVariance, 0), correlator)
    {
    }

    internal CorrelationStatistics(Complex rho, long samples, Complex mean, Complex signal, NoiseEllipse noise, Correlator correlator)
    {
        double products = 2.0 * samples, size = Math.Min(rho.Magnitude, 1), unquantizedAcross = (1 - size) * (1 + size);
        (Rho, Samples, Mean, Signal) = (rho, samples, mean, signal);
        (RealVariance, ImaginaryVariance, RealImaginaryCovariance) = (noise.Real / products, noise.Imaginary / products, noise.Covariance / products);

        // The closed form keeps the digits that turning a thin ellipse would lose.
        (double along, double across) = correlator.IsQuantized || rho.Imaginary == 0 ? noise.About(signal) : (1 + size * size, unquantizedAcross);
        (VarianceAlong, VarianceAcross) = (along / products, across / products);
        double snr = SignalToNoise.Of(signal.Magnitude, along), phaseSnr = SignalToNoise.Of(signal.Magnitude, across);
        (Snr, PhaseSnr) = (snr * Math.Sqrt(products), phaseSnr * Math.Sqrt(products));
        SnrRatio = SignalToNoise.Ratio(snr, size, 1 + size * size, correlator);
        PhaseSnrRatio = SignalToNoise.Ratio(phaseSnr, size, unquantizedAcross, correlator);
        if (rho.Imaginary != 0 && signal != 0 && correlator.IsQuantized)
        {
            int sign = rho.Real < 0 ? -1 : 1;
            double onAxis = sign * correlator.Model.Signal(sign * size);
            AmplitudeBias = signal.Magnitude / Math.Abs(onAxis) - 1;
            PhaseBias = (Math.CopySign(1, onAxis) * signal * Complex.Conjugate(rho / size)).Phase;
        }
    }

    /// <summary>The normalized covariance of the inputs, in the unit disc.</summary>
    public Complex Rho { get; }

    /// <summary>N, the number of complex samples; at least 1.</summary>
    public long Samples { get; }

    /// <summary>⟨r̂⟩, in units of the product.</summary>
    public Complex Mean { get; }

    /// <summary>The mean less its value at ρ = 0, which only curves with an offset have. In units of the product.</summary>
    public Complex Signal { get; }

    /// <summary>The variance of Re r̂, in units of the product squared; at least 0.</summary>
    public double RealVariance { get; }

    /// <summary>The variance of Im r̂, in units of the product squared; at least 0.</summary>
    public double ImaginaryVariance { get; }

    /// <summary>The covariance of Re r̂ and Im r̂, in units of the product squared; zero at a real ρ.</summary>
    public double RealImaginaryCovariance { get; }

    /// <summary>The variance of r̂ along <see cref="Signal"/>, which blurs the amplitude, in units of the product squared; at least 0. With no signal, that of the real part.</summary>
    public double VarianceAlong { get; }

    /// <summary>The variance of r̂ across <see cref="Signal"/>, which blurs the phase, in units of the product squared; at least 0. With no signal, that of the imaginary part.</summary>
    public double VarianceAcross { get; }

    /// <summary>The fraction by which |<see cref="Signal"/>| exceeds its value at the nearest real ρ of the same magnitude; above −1, and 0 at a real ρ.</summary>
    /// <remarks>This is what remains after correcting the amplitude as if the phase did not matter.</remarks>
    public double AmplitudeBias { get; }

    /// <summary>The phase of <see cref="Signal"/> less that of ρ, in radians, in [−π, π]; 0 at a real ρ. An inverted sign does not count.</summary>
    public double PhaseBias { get; }

    /// <summary>⟨r̂·r̂*⟩, in units of the product squared; at least 0.</summary>
    public double MeanSquaredMagnitude => RealVariance + ImaginaryVariance + (Mean * Complex.Conjugate(Mean)).Real;

    /// <summary>⟨r̂·r̂⟩, in units of the product squared.</summary>
    public Complex MeanSquare => new Complex(RealVariance - ImaginaryVariance, 2 * RealImaginaryCovariance) + Mean * Mean;

    /// <summary>The signal's magnitude over the noise along it: 0 with no signal, infinite with no noise.</summary>
    public double Snr { get; }

    /// <summary>The signal's magnitude over the noise across it: 0 with no signal, infinite with no noise.</summary>
    public double PhaseSnr { get; }

    /// <summary>The standard deviation of the phase in radians, 1/<see cref="PhaseSnr"/>; infinite with no signal. It holds while it is well below 1.</summary>
    public double PhaseError => 1 / PhaseSnr;

    /// <summary><see cref="Snr"/> over that of the unquantized correlator, at least 0; at ρ = 0, its limit.</summary>
    public double SnrRatio { get; }

    /// <summary><see cref="PhaseSnr"/> over that of the unquantized correlator, at least 0; at ρ = 0 and |ρ| = 1, its limit.</summary>
    public double PhaseSnrRatio { get; }
}
