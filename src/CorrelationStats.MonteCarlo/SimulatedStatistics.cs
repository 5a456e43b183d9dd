using System.Collections.Immutable;
using System.Numerics;
using System.Runtime.InteropServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>The statistics of one correlation r over the realizations of a simulation.</summary>
/// <remarks>
/// Members are named as in <see cref="CorrelationStatistics"/>. Means are in units of the product, and variances in its
/// square. Each <c>Error</c> is a standard error estimated from the realizations alone: it needs some hundreds of
/// them, and cannot know of a level that none has reached. With one realization, variances are 0 and errors are
/// infinite. With real samples, the imaginary part is 0. Immutable and safe to share between threads.
/// </remarks>
public sealed class SimulatedStatistics
{
    private readonly RealizationStatistics _statistics;

    internal SimulatedStatistics(SimulationSettings settings, Correlator correlator, RealizationSet realizations)
    {
        _statistics = new(settings, correlator, realizations.Moments);
        Realizations = ImmutableCollectionsMarshal.AsImmutableArray(realizations.Values);
    }

    /// <summary>Every r, in order, if <see cref="Simulation.KeepRealizations"/> was set; otherwise empty.</summary>
    public ImmutableArray<Complex> Realizations { get; }

    /// <summary>The mean of r.</summary>
    public Complex Mean => _statistics.Mean;

    /// <summary>The standard errors of the two parts of <see cref="Mean"/>, and of <see cref="Signal"/>.</summary>
    /// <remarks>Each is √(variance/R), for the mean of R realizations. One r scatters √R times as much.</remarks>
    public Complex MeanError => new(_statistics.Real.MeanError, _statistics.Imaginary.MeanError);

    /// <summary>The mean less its exact value at ρ = 0, which only offset curves have.</summary>
    public Complex Signal => _statistics.Signal;

    /// <summary>The unbiased variance of Re r; at least 0.</summary>
    public double RealVariance => _statistics.Real.Variance;

    /// <summary>The standard error of <see cref="RealVariance"/>.</summary>
    public double RealVarianceError => _statistics.Real.VarianceError;

    /// <summary>The unbiased variance of Im r; at least 0.</summary>
    public double ImaginaryVariance => _statistics.Imaginary.Variance;

    /// <summary>The standard error of <see cref="ImaginaryVariance"/>.</summary>
    public double ImaginaryVarianceError => _statistics.Imaginary.VarianceError;

    /// <summary>The unbiased covariance of Re r and Im r.</summary>
    public double RealImaginaryCovariance => _statistics.Covariance;

    /// <summary>The standard error of <see cref="RealImaginaryCovariance"/>.</summary>
    public double RealImaginaryCovarianceError => _statistics.CovarianceError;

    /// <summary>The unbiased variance of r along <see cref="Signal"/>; at least 0.</summary>
    /// <remarks>At a real ρ it is taken along the real axis.</remarks>
    public double VarianceAlong => Axes.Along.Variance;

    /// <summary>The standard error of <see cref="VarianceAlong"/>.</summary>
    public double VarianceAlongError => Axes.Along.VarianceError;

    /// <summary>The unbiased variance of r across that direction; at least 0.</summary>
    public double VarianceAcross => Axes.Across.Variance;

    /// <summary>The standard error of <see cref="VarianceAcross"/>.</summary>
    public double VarianceAcrossError => Axes.Across.VarianceError;

    /// <summary>The size of the signal over the noise along it; at least 0, and infinite with no noise.</summary>
    /// <remarks>At a real ρ only the real part of the signal counts, as in Gwinn (2004), eqs. 19 and 45.</remarks>
    public double Snr => Axes.Snr;

    /// <summary>The standard error of <see cref="Snr"/>.</summary>
    public double SnrError => Axes.SnrError;

    /// <summary>The size of the signal over the noise across it; at least 0, and infinite with no noise.</summary>
    /// <remarks>
    /// At a real ρ only the real part of the signal counts, as in Gwinn (2004), eqs. 20 and 47. Real samples have no
    /// noise across the signal, so it says nothing of them.
    /// </remarks>
    public double PhaseSnr => Axes.PhaseSnr;

    /// <summary>The standard error of <see cref="PhaseSnr"/>.</summary>
    public double PhaseSnrError => Axes.PhaseSnrError;

    /// <summary>The skewness of Re r, m₃ / m₂^(3/2); 0 with no spread.</summary>
    public double RealSkewness => _statistics.Real.Skewness;

    /// <summary>The standard error of <see cref="RealSkewness"/>.</summary>
    public double RealSkewnessError => _statistics.Real.SkewnessError;

    /// <summary>The skewness of Im r, m₃ / m₂^(3/2); 0 with no spread.</summary>
    public double ImaginarySkewness => _statistics.Imaginary.Skewness;

    /// <summary>The standard error of <see cref="ImaginarySkewness"/>.</summary>
    public double ImaginarySkewnessError => _statistics.Imaginary.SkewnessError;

    /// <summary>The excess kurtosis of Re r, m₄ / m₂² − 3; at least −2, and 0 with no spread.</summary>
    public double RealExcessKurtosis => _statistics.Real.ExcessKurtosis;

    /// <summary>The standard error of <see cref="RealExcessKurtosis"/>.</summary>
    public double RealExcessKurtosisError => _statistics.Real.ExcessKurtosisError;

    /// <summary>The excess kurtosis of Im r, m₄ / m₂² − 3; at least −2, and 0 with no spread.</summary>
    public double ImaginaryExcessKurtosis => _statistics.Imaginary.ExcessKurtosis;

    /// <summary>The standard error of <see cref="ImaginaryExcessKurtosis"/>.</summary>
    public double ImaginaryExcessKurtosisError => _statistics.Imaginary.ExcessKurtosisError;

    private SignalAxes Axes => _statistics.Axes;

    /// <summary>Compares a simulation of complex samples with any theory, such as a truncated series.</summary>
    /// <param name="theory">Statistics for the same number of complex samples.</param>
    /// <returns>
    /// Rows for both means, both variances and the covariance, and at a complex ρ the variances along and across the
    /// signal; only the means if there was one realization.
    /// </returns>
    /// <remarks>If <see cref="Simulation.RealSamples"/> was set, pass a <see cref="RealStatistics"/>.</remarks>
    /// <exception cref="ArgumentException">The simulation drew real samples, or another number of them.</exception>
    public Comparison CompareWith(CorrelationStatistics theory)
    {
        CheckSamples(Require.NotNull(theory).Samples, "complex", nameof(theory));
        return CompareWith(Prediction.Of(theory));
    }

    /// <summary>Compares a simulation of real samples with any theory.</summary>
    /// <param name="theory">Statistics for the same number of real samples.</param>
    /// <returns>Rows for the mean and the variance; only the mean if there was one realization.</returns>
    /// <remarks>This needs <see cref="Simulation.RealSamples"/>; a real ρ alone does not make samples real.</remarks>
    /// <exception cref="ArgumentException">The simulation drew complex samples, or another number of them.</exception>
    public Comparison CompareWith(RealStatistics theory)
    {
        CheckSamples(Require.NotNull(theory).Samples, "real", nameof(theory));
        return CompareWith(Prediction.Of(theory));
    }

    /// <summary>The mean and SNR in any culture, such as "r = 1.5719 ± 0.0012, SNR = 61.3 ± 1.4".</summary>
    /// <remarks>With complex samples the mean has two parts, as in "r = (0.300 ± 0.012) + (-0.400 ± 0.011)i".</remarks>
    public override string ToString()
    {
        string real = WithError.Format(Mean.Real, MeanError.Real);
        string imaginary = WithError.Format(Mean.Imaginary, MeanError.Imaginary);
        string mean = _statistics.Settings.RealSamples ? real : $"({real}) + ({imaginary})i";
        return $"r = {mean}, SNR = {WithError.Format(Snr, SnrError)}";
    }

    internal Comparison CompareWithTheory() =>
        CompareWith(Prediction.Exact(_statistics.Correlator, _statistics.Settings));

    internal Comparison CompareWith(Prediction prediction) => new ComparisonBuilder(_statistics, prediction).Build();

    /// <summary>Refuses a theory for another number or kind of samples than were drawn.</summary>
    private void CheckSamples(long samples, string kind, string name)
    {
        long drawn = _statistics.Settings.Samples;
        string drawnKind = _statistics.Settings.SampleKind;
        if (samples != drawn || kind != drawnKind)
        {
            throw Require.Invalid(
                name, $"{name} is for {samples} {kind} samples, but the simulation drew {drawn} {drawnKind} samples.");
        }
    }
}
