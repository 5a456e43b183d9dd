using System.Collections.Immutable;
using System.Numerics;
using System.Runtime.InteropServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>The statistics of one correlation r over the realizations, named as in <see cref="CorrelationStatistics"/>.</summary>
/// <remarks>
/// Means are in units of the product, and variances in its square. Each <c>Error</c> is a standard error estimated from
/// the realizations alone: it needs some hundreds of them, and cannot know of a level that none has reached.
/// With one realization, variances are 0 and errors are infinite. With real samples, the imaginary part is 0.
/// Immutable and safe to share between threads.
/// </remarks>
public sealed class SimulatedStatistics
{
    private readonly SampleMoments _moments;
    private readonly PartStatistics _real, _imaginary;
    private readonly SignalAxes _axes;

    internal SimulatedStatistics(Simulation simulation, Correlator correlator, SampleMoments moments, Complex[] realizations)
    {
        (Simulation, Correlator, _moments) = (simulation, correlator, moments);
        Realizations = ImmutableCollectionsMarshal.AsImmutableArray(realizations);
        _real = new(moments.Count, moments.RealUnit, order => moments[order, 0]);
        _imaginary = new(moments.Count, moments.ImaginaryUnit, order => moments[0, order]);

        // A constant product has no signal, though its mean and its value at ρ = 0 are rounded differently.
        double baseline = UncorrelatedMean.Of(correlator), signal = Mean.Real - baseline;
        Signal = new(Math.Abs(signal) <= ZScores.Rounding * Math.Abs(baseline) ? 0 : signal, Mean.Imaginary);
        _axes = simulation.Rho.Imaginary == 0 ? new(Signal.Real, _real, _imaginary, Standardized(1, 2)) : About(Signal);
    }

    /// <summary>Every r, in order, if <see cref="Simulation.KeepRealizations"/> was set; otherwise empty.</summary>
    public ImmutableArray<Complex> Realizations { get; }

    /// <summary>The mean of r.</summary>
    public Complex Mean => _moments.Mean;

    /// <summary>The standard errors of the real and imaginary parts of <see cref="Mean"/>, and of <see cref="Signal"/>.</summary>
    public Complex MeanError => new(_real.MeanError, _imaginary.MeanError);

    /// <summary>The mean less its exact value at ρ = 0, which only offset curves have.</summary>
    public Complex Signal { get; }

    /// <summary>The unbiased variance of Re r; at least 0.</summary>
    public double RealVariance => _real.Variance;

    /// <summary>The standard error of <see cref="RealVariance"/>.</summary>
    public double RealVarianceError => _real.VarianceError;

    /// <summary>The unbiased variance of Im r; at least 0.</summary>
    public double ImaginaryVariance => _imaginary.Variance;

    /// <summary>The standard error of <see cref="ImaginaryVariance"/>.</summary>
    public double ImaginaryVarianceError => _imaginary.VarianceError;

    /// <summary>The unbiased covariance of Re r and Im r.</summary>
    public double RealImaginaryCovariance => Standardized(1, 1) * _real.Deviation * _imaginary.Deviation;

    /// <summary>The standard error of <see cref="RealImaginaryCovariance"/>.</summary>
    public double RealImaginaryCovarianceError => _real.Error(
        _real.Deviation * _imaginary.Deviation,
        Standardized(2, 2) + (1 - (_moments.Count - 2) * Standardized(1, 1) * Standardized(1, 1)) / (_moments.Count - 1));

    /// <summary>The unbiased variance of r along <see cref="Signal"/>, or at a real ρ along the real axis; at least 0.</summary>
    public double VarianceAlong => _axes.Along.Variance;

    /// <summary>The standard error of <see cref="VarianceAlong"/>.</summary>
    public double VarianceAlongError => _axes.Along.VarianceError;

    /// <summary>The unbiased variance of r across that direction; at least 0.</summary>
    public double VarianceAcross => _axes.Across.Variance;

    /// <summary>The standard error of <see cref="VarianceAcross"/>.</summary>
    public double VarianceAcrossError => _axes.Across.VarianceError;

    /// <summary>The size of the signal (at a real ρ, of its real part) over the noise along it; at least 0, and infinite with no noise.</summary>
    public double Snr => _axes.Along.Snr(_axes.Signal);

    /// <summary>The standard error of <see cref="Snr"/>.</summary>
    public double SnrError => _axes.Along.SnrError(_axes.Signal, _axes.Along, _axes.Along.Skewness);

    /// <summary>The size of the signal (at a real ρ, of its real part) over the noise across it; at least 0, and infinite with no noise.</summary>
    public double PhaseSnr => _axes.Across.Snr(_axes.Signal);

    /// <summary>The standard error of <see cref="PhaseSnr"/>.</summary>
    public double PhaseSnrError => _axes.Across.SnrError(_axes.Signal, _axes.Along, _axes.Coskewness);

    /// <summary>The skewness of Re r, m₃ / m₂^(3/2); 0 with no spread.</summary>
    public double RealSkewness => _real.Skewness;

    /// <summary>The standard error of <see cref="RealSkewness"/>.</summary>
    public double RealSkewnessError => _real.SkewnessError;

    /// <summary>The skewness of Im r, m₃ / m₂^(3/2); 0 with no spread.</summary>
    public double ImaginarySkewness => _imaginary.Skewness;

    /// <summary>The standard error of <see cref="ImaginarySkewness"/>.</summary>
    public double ImaginarySkewnessError => _imaginary.SkewnessError;

    /// <summary>The excess kurtosis of Re r, m₄ / m₂² − 3; at least −2, and 0 with no spread.</summary>
    public double RealExcessKurtosis => _real.ExcessKurtosis;

    /// <summary>The standard error of <see cref="RealExcessKurtosis"/>.</summary>
    public double RealExcessKurtosisError => _real.ExcessKurtosisError;

    /// <summary>The excess kurtosis of Im r, m₄ / m₂² − 3; at least −2, and 0 with no spread.</summary>
    public double ImaginaryExcessKurtosis => _imaginary.ExcessKurtosis;

    /// <summary>The standard error of <see cref="ImaginaryExcessKurtosis"/>.</summary>
    public double ImaginaryExcessKurtosisError => _imaginary.ExcessKurtosisError;

    internal Simulation Simulation { get; }

    internal Correlator Correlator { get; }

    internal long Count => _moments.Count;

    /// <summary>Compares a simulation of complex samples with any theory, such as a truncated series.</summary>
    /// <param name="theory">Statistics for the same number of samples.</param>
    /// <returns>Rows for both means, both variances and the covariance, and at a complex ρ the variances along and across; only the means if there was one realization.</returns>
    public Comparison CompareWith(CorrelationStatistics theory)
    {
        Require.NotNull(theory);
        return !Simulation.RealSamples && theory.Samples == Simulation.Samples
            ? new ZScores(this, Prediction.Of(theory)).Compare()
            : throw Mismatch(nameof(theory), theory.Samples, "complex");
    }

    /// <summary>Compares a simulation of real samples with any theory.</summary>
    /// <param name="theory">Statistics for the same number of samples.</param>
    /// <returns>Rows for the mean and the variance; only the mean if there was one realization.</returns>
    public Comparison CompareWith(RealStatistics theory)
    {
        Require.NotNull(theory);
        return Simulation.RealSamples && theory.Samples == Simulation.Samples
            ? new ZScores(this, new(theory.Mean, theory.Variance)).Compare()
            : throw Mismatch(nameof(theory), theory.Samples, "real");
    }

    internal Comparison CompareWithTheory() => Simulation.RealSamples
        ? CompareWith(Correlator.RealSampleStatistics(Simulation.Rho.Real, Simulation.Samples))
        : CompareWith(Correlator.Statistics(Simulation.Rho, Simulation.Samples));

    internal SignalAxes About(Complex phasor) => new(_moments, phasor);

    /// <summary>A mixed central moment, with each part in units of its own spread.</summary>
    internal double Standardized(int p, int q) => _real.Width == 0 || _imaginary.Width == 0
        ? 0
        : _moments[p, q] / (_real.Width * (p == 2 ? _real.Width : 1) * _imaginary.Width * (q == 2 ? _imaginary.Width : 1));

    private ArgumentException Mismatch(string name, long samples, string kind) => Require.Invalid(
        name,
        $"{name} is for {samples} {kind} samples, but the simulation drew {Simulation.Samples} {(Simulation.RealSamples ? "real" : "complex")} samples.");
}
