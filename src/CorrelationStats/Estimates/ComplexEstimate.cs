using System.Numerics;

namespace CorrelationStats;

/// <summary>A complex ρ inferred from a measurement, with its uncertainty.</summary>
/// <remarks>
/// Errors are standard errors. Near the unit circle, where the noise changes within one error of the estimate, they
/// allow for not knowing where the true ρ is, and are at most 1. Immutable and safe to share between threads.
/// </remarks>
public sealed class ComplexEstimate
{
    private readonly RealEstimate _real;
    private readonly RealEstimate _imaginary;

    internal ComplexEstimate(RealEstimate real, RealEstimate imaginary, double errorCorrelation, bool isSaturated)
    {
        _real = real;
        _imaginary = imaginary;
        IsSaturated = isSaturated;
        RealImaginaryCovariance = errorCorrelation * RealError * ImaginaryError;

        var noise = new NoiseEllipse(RealError * RealError, ImaginaryError * ImaginaryError, RealImaginaryCovariance);
        (double along, double across) = noise.About(Rho);
        AmplitudeError = Math.Sqrt(along);
        PhaseError = Amplitude == 0 ? double.PositiveInfinity : Math.Sqrt(across) / Amplitude;
    }

    /// <summary>The normalized covariance, in the unit disc.</summary>
    public Complex Rho => new(_real.Rho, _imaginary.Rho);

    /// <summary>The error of Re ρ, in units of ρ and at least 0.</summary>
    public double RealError => _real.Error;

    /// <summary>The error of Im ρ, in units of ρ and at least 0.</summary>
    public double ImaginaryError => _imaginary.Error;

    /// <summary>The covariance of the errors in Re ρ and Im ρ, in units of ρ².</summary>
    /// <remarks>It is no larger in magnitude than the product of the two errors.</remarks>
    public double RealImaginaryCovariance { get; }

    /// <summary>
    /// |ρ|, in [0, 1]. Noise biases it upwards unless it is several times <see cref="AmplitudeError"/>.
    /// </summary>
    public double Amplitude => Rho.Magnitude;

    /// <summary>The error of <see cref="Amplitude"/>: the noise along ρ, in units of ρ and at least 0.</summary>
    public double AmplitudeError { get; }

    /// <summary>The phase of ρ in radians, in [−π, π]. The second input is the one that is conjugated.</summary>
    public double Phase => Rho.Phase;

    /// <summary>
    /// The error of <see cref="Phase"/> in radians. It holds while it is well below 1, and is infinite at ρ = 0.
    /// </summary>
    public double PhaseError { get; }

    /// <summary>
    /// Whether the measurement reached or left the unit circle, so that <see cref="Rho"/> was put on it.
    /// </summary>
    public bool IsSaturated { get; }

    /// <summary>The range of Re ρ that the measurement allows, inside [−1, 1].</summary>
    /// <param name="confidence">How often such a range holds the true value, in (0, 1).</param>
    public Interval RealConfidenceInterval(double confidence) => _real.ConfidenceInterval(confidence);

    /// <summary>The range of Im ρ that the measurement allows, inside [−1, 1].</summary>
    /// <param name="confidence">How often such a range holds the true value, in (0, 1).</param>
    public Interval ImaginaryConfidenceInterval(double confidence) => _imaginary.ConfidenceInterval(confidence);

    /// <summary>
    /// Both parts to the digits that their errors support, such as "ρ = (0.5012 ± 0.0031) + (−0.1200 ± 0.0029)i".
    /// </summary>
    public override string ToString() =>
        $"ρ = ({WithError.Format(Rho.Real, RealError)}) + ({WithError.Format(Rho.Imaginary, ImaginaryError)})i"
        + (IsSaturated ? " (saturated)" : "");
}
