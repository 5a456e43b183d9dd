using System.Numerics;

namespace CorrelationStats.MonteCarlo;

/// <summary>What the moments of R realizations say of a correlation: its mean, signal and noise ellipse.</summary>
internal sealed class SampleStatistics
{
    /// <summary>The relative accuracy of an exact mean. It covers the rounding of the simulation's sums too.</summary>
    public const double MeanRounding = 1e-13;

    private readonly SampleMoments _moments;

    /// <param name="settings">The simulation that drew the realizations.</param>
    /// <param name="correlator">The simulation's correlator, or the unquantized one.</param>
    /// <param name="moments">Of that correlator's realizations.</param>
    public SampleStatistics(SimulationSettings settings, Correlator correlator, SampleMoments moments)
    {
        Settings = settings;
        Correlator = correlator;
        _moments = moments;
        Real = new(moments.Count, moments.RealUnit, order => moments[order, 0]);
        Imaginary = new(moments.Count, moments.ImaginaryUnit, order => moments[0, order]);
        Signal = new(RealSignal(), Mean.Imaginary);
        Axes = settings.RhoIsReal
            ? new SignalAxes(Signal.Real, Real, Imaginary, StandardizedMoment(1, 2))
            : AxesAlong(Signal);
    }

    public SimulationSettings Settings { get; }

    public Correlator Correlator { get; }

    /// <summary>R, the number of realizations.</summary>
    public long Count => _moments.Count;

    public Complex Mean => _moments.Mean;

    /// <summary>The mean less its exact value at ρ = 0.</summary>
    public Complex Signal { get; }

    public PartStatistics Real { get; }

    public PartStatistics Imaginary { get; }

    /// <summary>The spread along the simulated signal and across it.</summary>
    public SignalAxes Axes { get; }

    /// <summary>The unbiased covariance of the real and imaginary parts.</summary>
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
            return Real.ErrorOfAverage(scale, m22 + (1 - (Count - 2) * m11 * m11) / (Count - 1));
        }
    }

    /// <summary>The spread along any direction in the complex plane, and across it.</summary>
    public SignalAxes AxesAlong(Complex phasor) => SignalAxes.Rotated(_moments, phasor);

    /// <summary>A mixed central moment, with each part in units of its own spread; 0 if either has none.</summary>
    /// <param name="p">The power of the real deviation, 1 or 2.</param>
    /// <param name="q">The power of the imaginary deviation, 1 or 2.</param>
    public double StandardizedMoment(int p, int q)
    {
        double real = Real.ScaledRms;
        double imaginary = Imaginary.ScaledRms;
        if (real == 0 || imaginary == 0)
        {
            return 0;
        }

        double realPower = p == 2 ? real * real : real;
        double lastFactor = q == 2 ? imaginary : 1;
        return _moments[p, q] / (realPower * imaginary * lastFactor);
    }

    private double RealSignal()
    {
        double meanAtZeroRho = UncorrelatedMean.Of(Correlator);
        double signal = Mean.Real - meanAtZeroRho;

        // A constant product has no signal, though its mean and its value at ρ = 0 are rounded differently.
        return Math.Abs(signal) <= MeanRounding * Math.Abs(meanAtZeroRho) ? 0 : signal;
    }
}
