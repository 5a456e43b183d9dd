using System.Numerics;

namespace CorrelationStats.MonteCarlo;

/// <summary>What the moments of R realizations say of a correlation: its mean, signal and noise ellipse.</summary>
internal sealed class RealizationStatistics
{
    /// <summary>The relative accuracy of an exact mean. It covers the rounding of the simulation's sums too.</summary>
    public const double MeanRounding = 1e-13;

    private readonly RealizationMoments _moments;

    /// <param name="settings">The simulation that drew the realizations.</param>
    /// <param name="correlator">The simulation's correlator, or the unquantized one.</param>
    /// <param name="moments">Of that correlator's realizations.</param>
    public RealizationStatistics(SimulationSettings settings, Correlator correlator, RealizationMoments moments)
    {
        Settings = settings;
        Correlator = correlator;
        _moments = moments;
        Real = new(moments.Count, moments.RealUnit, order => moments[order, 0]);
        Imaginary = new(moments.Count, moments.ImaginaryUnit, order => moments[0, order]);

        // At ρ = 0 the two products in Im r have equal means, so only the real part has an offset to remove.
        Signal = new(RealSignal(), Mean.Imaginary);

        // A real ρ puts the true signal on the real axis, so no direction has to be estimated.
        Axes = settings.RhoIsReal
            ? new SignalAxes(Signal.Real, Real, Imaginary, Coskewness: StandardizedMoment(1, 2))
            : AxesAlong(Signal);
    }

    public SimulationSettings Settings { get; }

    public Correlator Correlator { get; }

    /// <summary>R, the number of realizations.</summary>
    public long Count => _moments.Count;

    public Complex Mean => _moments.Mean;

    /// <summary>The mean less its exact value at ρ = 0.</summary>
    public Complex Signal { get; }

    public ComponentStatistics Real { get; }

    public ComponentStatistics Imaginary { get; }

    /// <summary>The spread along the simulated signal and across it.</summary>
    public SignalAxes Axes { get; }

    /// <summary>The unbiased covariance of the real and imaginary parts: m₁₁ times both standard deviations.</summary>
    public double Covariance => StandardizedMoment(1, 1) * Real.StandardDeviation * Imaginary.StandardDeviation;

    /// <summary>The standard error of <see cref="Covariance"/>.</summary>
    /// <remarks>
    /// In standardized moments a sample covariance has the variance [m₂₂ + (1 − (R − 2) m₁₁²)/(R − 1)] / R.
    /// </remarks>
    public double CovarianceError
    {
        get
        {
            double m11 = StandardizedMoment(1, 1);
            double m22 = StandardizedMoment(2, 2);
            double scale = Real.StandardDeviation * Imaginary.StandardDeviation;
            double variance = m22 + (1 - (Count - 2) * m11 * m11) / (Count - 1);
            return Real.ErrorOfAverage(scale, variance);
        }
    }

    /// <summary>The spread along any direction in the complex plane, and across it.</summary>
    public SignalAxes AxesAlong(Complex phasor) => SignalAxes.Rotated(_moments, phasor);

    /// <summary>The mixed central moment of order (p, q) over rms(Re)^p·rms(Im)^q; 0 if either rms is 0.</summary>
    /// <param name="p">The power of the real deviation, 1 or 2.</param>
    /// <param name="q">The power of the imaginary deviation, 1 or 2.</param>
    public double StandardizedMoment(int p, int q)
    {
        double real = Real.RmsInUnits;
        double imaginary = Imaginary.RmsInUnits;
        if (real == 0 || imaginary == 0)
        {
            return 0;
        }

        double realPower = p == 2 ? real * real : real;
        double divisor = realPower * imaginary;
        if (q == 2)
        {
            divisor *= imaginary;
        }

        return _moments[p, q] / divisor;
    }

    /// <summary>The mean of Re r less its value at ρ = 0; 0 if the two differ only by rounding.</summary>
    private double RealSignal()
    {
        double meanAtZeroRho = UncorrelatedMean.Of(Correlator);
        double signal = Mean.Real - meanAtZeroRho;

        // A constant product has no signal, though its mean and its value at ρ = 0 are rounded differently.
        return Math.Abs(signal) <= MeanRounding * Math.Abs(meanAtZeroRho) ? 0 : signal;
    }
}
