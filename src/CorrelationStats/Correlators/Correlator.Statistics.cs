using System.Numerics;

namespace CorrelationStats;

public sealed partial class Correlator
{
    /// <summary>Υ_XY: the mean product of the two outputs, and so the mean correlation, in units of the product.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    public double MeanProduct(double rho) => Model.Mean(Require.Correlation(rho));

    /// <summary>Υ_X2Y2: the mean of the squared product, in units of the product squared; at least 0.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    public double MeanSquaredProduct(double rho) => Math.Max(Model.MeanSquare(Require.Correlation(rho)), 0);

    /// <summary>dΥ_XY/dρ: what a small change in ρ does to the mean product, in units of the product.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <remarks>At ρ = ±1 it is infinite where a threshold of one curve meets one of the other, and zero otherwise.</remarks>
    public double Slope(double rho) => Model.Slope(Require.Correlation(rho));

    /// <summary>The exact mean, noise and SNR of the correlation of complex samples.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <param name="samples">N, the number of independent complex samples; at least 1.</param>
    public CorrelationStatistics Statistics(double rho, long samples) =>
        new(rho, Require.AtLeast(samples, 1), Model.Moments(Require.Correlation(rho)), this);

    /// <summary>The exact mean, noise ellipse, biases and SNR of the correlation of complex samples, at any phase.</summary>
    /// <param name="rho">⟨x·y*⟩/2, of magnitude at most 1. If it is not real and an input reaches more than 16 levels, at most 0.99999.</param>
    /// <param name="samples">N, the number of independent complex samples; at least 1.</param>
    public CorrelationStatistics Statistics(Complex rho, long samples)
    {
        if (Require.Correlation(rho).Imaginary == 0)
        {
            return Statistics(rho.Real, samples);
        }

        Complex mean = Model.Mean(rho), signal = new(Model.Signal(rho.Real), mean.Imaginary);
        return new(rho, Require.AtLeast(samples, 1), mean, signal, Model.Noise(rho), this);
    }

    /// <summary>The exact skewness and kurtosis of both parts of the correlation of complex samples.</summary>
    /// <param name="rho">⟨x·y*⟩/2, real or not, of magnitude at most 1. If an input reaches more than 16 levels, at most 0.99999.</param>
    /// <param name="samples">N, the number of independent complex samples; at least 1.</param>
    public CorrelationShape Shape(Complex rho, long samples) => new(Require.AtLeast(samples, 1), Model.Phasor(Require.Correlation(rho)));

    /// <summary>The exact mean, noise and SNR of the correlation of real samples.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <param name="samples">N, the number of independent real samples; at least 1.</param>
    public RealStatistics RealSampleStatistics(double rho, long samples) =>
        new(rho, Require.AtLeast(samples, 1), Model.Moments(Require.Correlation(rho)), this);

    /// <summary>The statistics as power series in ρ.</summary>
    /// <param name="order">The highest power of ρ that is kept, in [1, 10000]. The paper's formulas are orders 1 to 4.</param>
    public CorrelationSeries Series(int order) => new(this, Model.Series(Require.InRange(order, 1, CorrelationSeries.MaxOrder)));
}
