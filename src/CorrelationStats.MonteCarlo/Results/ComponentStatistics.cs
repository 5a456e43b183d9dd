namespace CorrelationStats.MonteCarlo;

/// <summary>The spread and shape of one real component of R realizations, such as their imaginary part.</summary>
/// <remarks>
/// Standard errors come from the delta method, which needs no assumption about the distribution. To first order a
/// statistic is the average of a polynomial in the standardized deviation z, its influence function. Its error is
/// then √(⟨polynomial²⟩/R). Below, mₖ is ⟨zᵏ⟩. One realization says nothing of the spread, so its errors are infinite.
/// </remarks>
internal sealed class ComponentStatistics
{
    // R times the variance of the sample skewness and kurtosis of a Gaussian. High moments of a small sample come
    // out too low, so these serve as lower limits.
    private const double GaussianSkewnessVariance = 6;
    private const double GaussianKurtosisVariance = 24;

    private readonly long _count;

    // The standardized moments: mₖ at index k. All are 0 when there is no spread.
    private readonly double[] _m = new double[RealizationMoments.HighestOrder + 1];

    /// <param name="count">R.</param>
    /// <param name="unit">The unit in which the deviations were measured.</param>
    /// <param name="centralMoment">Gives the central moment of an order, in that unit.</param>
    public ComponentStatistics(long count, double unit, Func<int, double> centralMoment)
    {
        _count = count;
        RmsInUnits = Math.Sqrt(centralMoment(2));

        // R/(R − 1) removes the bias that comes from measuring deviations about the realizations' own mean.
        Variance = count == 1 ? 0 : centralMoment(2) * count / (count - 1) * unit * unit;
        if (RmsInUnits == 0)
        {
            return;
        }

        // mₖ = (central moment k)/rmsᵏ. The power is multiplied out, since Math.Pow differs between platforms.
        double rmsPower = 1;
        for (int order = 0; order < _m.Length; order++)
        {
            _m[order] = centralMoment(order) / rmsPower;
            rmsPower *= RmsInUnits;
        }
    }

    /// <summary>The root mean square deviation, in the unit of the moments.</summary>
    public double RmsInUnits { get; }

    /// <summary>The unbiased sample variance s².</summary>
    public double Variance { get; }

    public double StandardDeviation => Math.Sqrt(Variance);

    /// <summary>The skewness m₃.</summary>
    public double Skewness => _m[3];

    /// <summary>m₄ − 3, which is 0 for a Gaussian; also 0 with no spread.</summary>
    public double ExcessKurtosis => RmsInUnits == 0 ? 0 : _m[4] - 3;

    /// <summary>s/√R.</summary>
    public double MeanError => ErrorOfAverage(scale: StandardDeviation, variance: 1);

    /// <summary>s²·√([m₄ − (R − 3)/(R − 1)]/R).</summary>
    public double VarianceError => ErrorOfAverage(scale: Variance, RelativeVarianceOfVariance);

    /// <summary>From the influence function z³ − (3/2) m₃ z² − 3z + m₃/2.</summary>
    public double SkewnessError
    {
        get
        {
            double variance = MeanSquare([_m[3] / 2, -3, -1.5 * _m[3], 1]);
            return ErrorOfAverage(scale: 1, Math.Max(GaussianSkewnessVariance, variance));
        }
    }

    /// <summary>From the influence function z⁴ − 2 m₄ z² − 4 m₃ z + m₄.</summary>
    public double ExcessKurtosisError
    {
        get
        {
            double variance = MeanSquare([_m[4], -4 * _m[3], -2 * _m[4], 0, 1]);
            return ErrorOfAverage(scale: 1, Math.Max(GaussianKurtosisVariance, variance));
        }
    }

    /// <summary>R·var(s²)/s⁴ = m₄ − (R − 3)/(R − 1).</summary>
    private double RelativeVarianceOfVariance => _m[4] - (_count - 3.0) / (_count - 1);

    /// <summary>|signal|/s: 0 with no signal, and infinite with a signal and no noise.</summary>
    public double Snr(double signal) => signal == 0 ? 0 : Math.Abs(signal) / StandardDeviation;

    /// <summary>The standard error of <see cref="Snr"/>.</summary>
    /// <param name="signal">The mean of <paramref name="signalComponent"/>, less a constant.</param>
    /// <param name="signalComponent">The component that holds the signal; it may be this one.</param>
    /// <param name="coskewness">⟨z′ z²⟩, where z′ is the standardized deviation of that component.</param>
    /// <remarks>
    /// With k the ratio of that component's standard deviation to this one's,
    /// R·var(SNR) = k² − SNR·k·⟨z′ z²⟩ + SNR²·R·var(s²)/(4s⁴).
    /// </remarks>
    public double SnrError(double signal, ComponentStatistics signalComponent, double coskewness)
    {
        if (Variance == 0)
        {
            // With no noise the error is 0, or infinite if there is only one realization.
            return ErrorOfAverage(scale: 0, variance: 0);
        }

        double snr = signal / StandardDeviation;
        double ratio = signalComponent.StandardDeviation / StandardDeviation;
        double fromSignal = ratio * ratio;
        double fromBoth = snr * ratio * coskewness;
        double fromNoise = snr * snr * RelativeVarianceOfVariance / 4;
        return ErrorOfAverage(scale: 1, fromSignal - fromBoth + fromNoise);
    }

    /// <summary>The standard error of an average of R terms, each of variance scale² × variance.</summary>
    public double ErrorOfAverage(double scale, double variance) =>
        _count == 1 ? double.PositiveInfinity : scale * Math.Sqrt(Math.Max(variance, 0) / _count);

    /// <summary>⟨(Σⱼ cⱼ zʲ)²⟩ = Σⱼₖ cⱼ cₖ mⱼ₊ₖ, for a polynomial whose lowest power comes first.</summary>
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
