namespace CorrelationStats.MonteCarlo;

/// <summary>The spread and shape of one real component of R realizations, such as their imaginary part.</summary>
/// <remarks>
/// Standard errors come from the delta method, which needs no assumption about the distribution. To first order a
/// statistic is the average of a polynomial in the standardized deviation z, its influence function. Its error is
/// then √(⟨polynomial²⟩/R). Below, mₖ is ⟨zᵏ⟩. One realization says nothing of the spread, so its errors are infinite.
/// </remarks>
internal sealed class PartStatistics
{
    // R times the variance of the sample skewness and kurtosis of a Gaussian. High moments of a small sample come
    // out too low, so these serve as lower limits.
    private const double GaussianSkewnessVariance = 6;
    private const double GaussianKurtosisVariance = 24;

    private readonly long _count;

    // mₖ at index k. All are 0 when there is no spread.
    private readonly double[] _m = new double[SampleMoments.HighestOrder + 1];

    /// <param name="count">R.</param>
    /// <param name="unit">The unit in which the deviations were measured.</param>
    /// <param name="centralMoment">Gives the central moment of an order, in that unit.</param>
    public PartStatistics(long count, double unit, Func<int, double> centralMoment)
    {
        _count = count;
        ScaledRms = Math.Sqrt(centralMoment(2));
        Variance = count == 1 ? 0 : centralMoment(2) * count / (count - 1) * unit * unit;
        if (ScaledRms == 0)
        {
            return;
        }

        // Math.Pow is not correctly rounded, and so would differ between platforms.
        double rmsPower = 1;
        for (int order = 0; order < _m.Length; order++)
        {
            _m[order] = centralMoment(order) / rmsPower;
            rmsPower *= ScaledRms;
        }
    }

    /// <summary>The root mean square deviation, in the unit of the moments.</summary>
    public double ScaledRms { get; }

    /// <summary>The unbiased sample variance s².</summary>
    public double Variance { get; }

    public double StandardDeviation => Math.Sqrt(Variance);

    public double Skewness => _m[3];

    public double ExcessKurtosis => ScaledRms == 0 ? 0 : _m[4] - 3;

    public double MeanError => ErrorOfAverage(StandardDeviation, 1);

    public double VarianceError => ErrorOfAverage(Variance, RelativeVarianceOfVariance);

    /// <summary>From the influence function z³ − (3/2) m₃ z² − 3z + m₃/2.</summary>
    public double SkewnessError
    {
        get
        {
            double variance = MeanSquare([_m[3] / 2, -3, -1.5 * _m[3], 1]);
            return ErrorOfAverage(1, Math.Max(GaussianSkewnessVariance, variance));
        }
    }

    /// <summary>From the influence function z⁴ − 2 m₄ z² − 4 m₃ z + m₄.</summary>
    public double ExcessKurtosisError
    {
        get
        {
            double variance = MeanSquare([_m[4], -4 * _m[3], -2 * _m[4], 0, 1]);
            return ErrorOfAverage(1, Math.Max(GaussianKurtosisVariance, variance));
        }
    }

    /// <summary>R·var(s²)/s⁴ = m₄ − (R − 3)/(R − 1).</summary>
    private double RelativeVarianceOfVariance => _m[4] - (_count - 3.0) / (_count - 1);

    /// <summary>A signal over this part's noise: 0 with no signal, and infinite with a signal and no noise.</summary>
    public double Snr(double signal) => signal == 0 ? 0 : Math.Abs(signal) / StandardDeviation;

    /// <summary>The standard error of <see cref="Snr"/>.</summary>
    /// <param name="signal">The mean of <paramref name="signalPart"/>, less a constant.</param>
    /// <param name="signalPart">The component that holds the signal; it may be this one.</param>
    /// <param name="coskewness">⟨z′ z²⟩, where z′ is the standardized deviation of that component.</param>
    /// <remarks>
    /// With k the ratio of that component's standard deviation to this one's,
    /// R·var(SNR) = k² − SNR·k·⟨z′ z²⟩ + SNR²·R·var(s²)/(4s⁴).
    /// </remarks>
    public double SnrError(double signal, PartStatistics signalPart, double coskewness)
    {
        if (Variance == 0)
        {
            return ErrorOfAverage(0, 0);
        }

        double snr = signal / StandardDeviation;
        double ratio = signalPart.StandardDeviation / StandardDeviation;
        double fromSignal = ratio * ratio;
        double fromBoth = snr * ratio * coskewness;
        double fromNoise = snr * snr * RelativeVarianceOfVariance / 4;
        return ErrorOfAverage(1, fromSignal - fromBoth + fromNoise);
    }

    /// <summary>The standard error of an average of R terms, each of variance scale² × variance.</summary>
    public double ErrorOfAverage(double scale, double variance) =>
        _count == 1 ? double.PositiveInfinity : scale * Math.Sqrt(Math.Max(variance, 0) / _count);

    /// <summary>The mean square of a polynomial in z, whose lowest power comes first.</summary>
    private double MeanSquare(ReadOnlySpan<double> coefficients)
    {
        double sum = 0;
        for (int j = 0; j < coefficients.Length; j++)
        {
            for (int k = 0; k < coefficients.Length; k++)
            {
                sum += coefficients[j] * coefficients[k] * _m[j + k];
            }
        }

        return sum;
    }
}
