namespace CorrelationStats.MonteCarlo;

/// <summary>The spread and shape of the real or the imaginary part, with standard errors by the delta method.</summary>
/// <remarks>One realization says nothing of the spread, so every error is then infinite.</remarks>
internal sealed class PartStatistics
{
    private readonly long _count;

    // Central moments in units of the standard deviation, by order. All are 0 when there is no spread.
    private readonly double[] _m;

    public PartStatistics(long count, double unit, Func<int, double> moment)
    {
        _count = count;
        Width = Math.Sqrt(moment(2));
        _m = [.. Enumerable.Range(0, 9).Select(order => Width == 0 ? 0 : moment(order) / Power(Width, order))];
        Variance = count == 1 ? 0 : moment(2) * count / (count - 1) * unit * unit;
    }

    /// <summary>The root mean square deviation, in the unit of the moments.</summary>
    public double Width { get; }

    public double Variance { get; }

    public double Deviation => Math.Sqrt(Variance);

    public double Skewness => _m[3];

    public double ExcessKurtosis => Width == 0 ? 0 : _m[4] - 3;

    public double MeanError => Error(Deviation, 1);

    public double VarianceError => Error(Variance, _m[4] - (_count - 3.0) / (_count - 1));

    // High moments of a small sample run low, so these two errors are never put below those of a Gaussian.
    public double SkewnessError => Error(1, Math.Max(6, MeanSquare([_m[3] / 2, -3, -1.5 * _m[3], 1])));

    public double ExcessKurtosisError => Error(1, Math.Max(24, MeanSquare([_m[4], -4 * _m[3], -2 * _m[4], 0, 1])));

    /// <summary>A signal over this part's noise: 0 with no signal, and infinite with a signal and no noise.</summary>
    public double Snr(double signal) => signal == 0 ? 0 : Math.Abs(signal) / Deviation;

    /// <summary>The error of <see cref="Snr"/>.</summary>
    /// <param name="signal">The mean of <paramref name="carrier"/>, less a constant.</param>
    /// <param name="carrier">The part that holds the signal.</param>
    /// <param name="coskewness">The mean of the carrier's deviation times the square of this part's, each standardized.</param>
    public double SnrError(double signal, PartStatistics carrier, double coskewness)
    {
        if (Variance == 0)
        {
            return Error(0, 0);
        }

        double snr = signal / Deviation, ratio = carrier.Deviation / Deviation;
        return Error(1, ratio * ratio - snr * ratio * coskewness + snr * snr * (_m[4] - (_count - 3.0) / (_count - 1)) / 4);
    }

    /// <summary>The error of a mean over the realizations, whose terms have the variance scale² × <paramref name="variance"/>.</summary>
    public double Error(double scale, double variance) => _count == 1 ? double.PositiveInfinity : scale * Math.Sqrt(Math.Max(variance, 0) / _count);

    // Math.Pow is not correctly rounded, and so differs between platforms.
    private static double Power(double value, int order) => order == 0 ? 1 : value * Power(value, order - 1);

    /// <summary>The mean square of a polynomial in the standardized deviation, lowest power first.</summary>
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
