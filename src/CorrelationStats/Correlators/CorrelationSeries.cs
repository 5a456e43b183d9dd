using System.Collections.Immutable;

namespace CorrelationStats;

/// <summary>A correlator's mean and variances as power series in a real ρ, each cut after the same power.</summary>
/// <remarks>
/// Element n of each list multiplies ρⁿ. A cut variance can be negative at large |ρ|; it is returned as it is, and the SNR
/// that needs it is NaN. Immutable and safe to share between threads.
/// </remarks>
public sealed class CorrelationSeries
{
    internal const int MaxOrder = 10_000;

    private readonly Correlator _correlator;

    internal CorrelationSeries(Correlator correlator, ProductSeries series)
    {
        _correlator = correlator;
        MeanProductCoefficients = [.. series.Mean];
        MeanSquaredProductCoefficients = [.. series.MeanSquare];
        RealVarianceCoefficients = [.. series.RealVariance];
        ImaginaryVarianceCoefficients = [.. series.ImaginaryVariance];
    }

    /// <summary>The highest power of ρ that is kept, in [1, 10000].</summary>
    public int Order => MeanProductCoefficients.Length - 1;

    /// <summary>The series of Υ_XY: <see cref="Order"/> + 1 values, in units of the product.</summary>
    public ImmutableArray<double> MeanProductCoefficients { get; }

    /// <summary>The series of Υ_X2Y2: <see cref="Order"/> + 1 values, in units of the product squared.</summary>
    public ImmutableArray<double> MeanSquaredProductCoefficients { get; }

    /// <summary>The series of 2N times the variance of Re r̂, which is also N times the variance for real samples, in units of the product squared.</summary>
    public ImmutableArray<double> RealVarianceCoefficients { get; }

    /// <summary>The series of 2N times the variance of Im r̂, in units of the product squared.</summary>
    public ImmutableArray<double> ImaginaryVarianceCoefficients { get; }

    /// <summary>Υ_XY to this order, in units of the product.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    public double MeanProduct(double rho) => Polynomial.Horner(MeanProductCoefficients.AsSpan(), Require.Correlation(rho));

    /// <summary>Υ_X2Y2 to this order, in units of the product squared.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    public double MeanSquaredProduct(double rho) => Polynomial.Horner(MeanSquaredProductCoefficients.AsSpan(), Require.Correlation(rho));

    /// <summary>The statistics of complex samples, from the cut mean and variances.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <param name="samples">N, the number of independent complex samples; at least 1.</param>
    public CorrelationStatistics Statistics(double rho, long samples) => new(rho, Require.AtLeast(samples, 1), Moments(rho), _correlator);

    /// <summary>The statistics of real samples, from the cut mean and variance.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <param name="samples">N, the number of independent real samples; at least 1.</param>
    public RealStatistics RealSampleStatistics(double rho, long samples) => new(rho, Require.AtLeast(samples, 1), Moments(rho), _correlator);

    private ProductMoments Moments(double rho) => new(
        MeanProduct(rho),
        rho * Polynomial.Horner(MeanProductCoefficients.AsSpan()[1..], rho),
        Polynomial.Horner(RealVarianceCoefficients.AsSpan(), rho),
        Polynomial.Horner(ImaginaryVarianceCoefficients.AsSpan(), rho));
}
