using System.Numerics;

namespace CorrelationStats;

public sealed partial class Correlator
{
    /// <summary>
    /// Υ_XY: the mean product of the two outputs, and so the mean correlation, in units of the product.
    /// </summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <remarks>
    /// <para>
    /// This is Gwinn (2004), eq. 25. It is the mean of x̂·ŷ for real samples, but half the mean of x̂·ŷ* for complex
    /// ones. It rises with ρ if both curves rise, or if they are equal and antisymmetric; other pairs can turn round.
    /// </para>
    /// <para>
    /// The relative error is below 1e-13. Where the mean crosses zero, and for very weak inputs with more than 65,536
    /// pairs of thresholds, the error is relative to √(A_X·A_Y) instead.
    /// </para>
    /// </remarks>
    public double MeanProduct(double rho) => Model.Mean(Require.Correlation(rho));

    /// <summary>Υ_X2Y2: the mean of the squared product, in units of the product squared; at least 0.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <remarks>
    /// This is Gwinn (2004), eq. 30: the mean of (x̂·ŷ)² for two real inputs, not that of |x̂·ŷ*|² for complex ones.
    /// For equal curves at ρ = 1 it is ⟨X̂⁴⟩, not A as the paper's text has it; it is Υ_XY that equals A there.
    /// </remarks>
    public double MeanSquaredProduct(double rho) => Math.Max(Model.MeanSquare(Require.Correlation(rho)), 0);

    /// <summary>dΥ_XY/dρ: what a small change in ρ does to the mean product, in units of the product.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <remarks>
    /// It is the bivariate density at each pair of thresholds times the two jumps there, summed: the derivative of
    /// Gwinn (2004), eq. 27. At ρ = ±1 it is infinite where a threshold of one curve meets one of the other, and zero
    /// otherwise.
    /// </remarks>
    public double Slope(double rho) => Model.Slope(Require.Correlation(rho));

    /// <summary>The exact mean, noise and SNR of the correlation of complex samples, at a real ρ.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <param name="samples">N, the number of independent complex samples; at least 1.</param>
    /// <remarks>
    /// <para>
    /// The samples are complex even though <paramref name="rho"/> is a <see cref="double"/>. If each of your samples is
    /// a single number, use <see cref="RealSampleStatistics(double, long)"/>: for the same N, this method would give
    /// half the true variance and √2 times the true SNR.
    /// </para>
    /// <para>This is Gwinn (2004), eq. 35. The variances have a relative error below 1e-10.</para>
    /// </remarks>
    public CorrelationStatistics Statistics(double rho, long samples) =>
        new(rho, Require.AtLeast(samples, 1), Model.Moments(Require.Correlation(rho)), this);

    /// <summary>
    /// The exact mean, noise ellipse, biases and SNR of the correlation of complex samples, at any phase.
    /// </summary>
    /// <param name="rho">
    /// ⟨x·y*⟩/2, of magnitude at most 1. If it is not real and an input reaches more than 16 levels, at most 0.99999.
    /// </param>
    /// <param name="samples">N, the number of independent complex samples; at least 1.</param>
    /// <remarks>
    /// <para>
    /// A quantizer acts on the real and imaginary parts separately, so the phase of ρ matters: it biases the amplitude
    /// and the phase, and reshapes the noise. The paper's formulas hold only on the real axis. The second input is the
    /// one that is conjugated, so swapping the inputs conjugates ρ.
    /// </para>
    /// <para>
    /// Up to |ρ| = 0.99 the ellipse is good to 1e-10 of the variance. The cost grows as 1/(1 − |ρ|), and passes a
    /// second at about |ρ| = 0.9995 with 256 levels, 0.99 with 4096, and 0.9 with a product table of 100 levels a side.
    /// </para>
    /// <para>
    /// Near and on the unit circle, inputs of up to 16 levels take another rule, whose cost grows as the cube of the
    /// levels.
    /// </para>
    /// </remarks>
    public CorrelationStatistics Statistics(Complex rho, long samples)
    {
        if (Require.Correlation(rho).Imaginary == 0)
        {
            return Statistics(rho.Real, samples);
        }

        // At ρ = 0 the mean is real, so its imaginary part is all signal.
        Complex mean = Model.Mean(rho);
        var signal = new Complex(Model.Signal(rho.Real), mean.Imaginary);
        return new(rho, Require.AtLeast(samples, 1), mean, signal, Model.Noise(rho), this);
    }

    /// <summary>The exact skewness and kurtosis of both parts of the correlation of complex samples.</summary>
    /// <param name="rho">
    /// ⟨x·y*⟩/2, real or not, of magnitude at most 1. If an input reaches more than 16 levels, at most 0.99999.
    /// </param>
    /// <param name="samples">N, the number of independent complex samples; at least 1.</param>
    /// <remarks>
    /// The samples are complex even if ρ is real. At a real ρ, the correlation of 2N real samples has the shape of the
    /// real part here. It takes over a second at |ρ| = 0.9999 with about 700 levels, or at 0.999 with a product table
    /// of about 60 levels a side; a table of 256 takes seconds even at 0.5.
    /// </remarks>
    public CorrelationShape Shape(Complex rho, long samples) =>
        new(Require.AtLeast(samples, 1), Model.Phasor(Require.Correlation(rho)), isRhoReal: rho.Imaginary == 0);

    /// <summary>The exact mean, noise and SNR of the correlation of real samples.</summary>
    /// <param name="rho">Normalized covariance of the inputs, in [−1, 1].</param>
    /// <param name="samples">N, the number of independent real samples; at least 1.</param>
    /// <remarks>
    /// Use this if each sample is a single number, and <see cref="Statistics(double, long)"/> if it has a real and an
    /// imaginary part (I and Q). One complex sample is worth two real ones: 2N real samples have the same mean,
    /// variance and SNR as the real part of the correlation of N complex samples.
    /// </remarks>
    public RealStatistics RealSampleStatistics(double rho, long samples) =>
        new(rho, Require.AtLeast(samples, 1), Model.Moments(Require.Correlation(rho)), this);

    /// <summary>The statistics as power series in a real ρ.</summary>
    /// <param name="order">The highest power of ρ that is kept, in [1, 10000].</param>
    /// <remarks>
    /// Orders 1 to 4 are Gwinn (2004), eqs. 40, 42 and 43, which <see cref="CorrelationSeries"/> writes out. At order
    /// 10000, a product table of about 50 levels a side or more takes over a second.
    /// </remarks>
    public CorrelationSeries Series(int order) =>
        new(this, Model.Series(Require.InRange(order, 1, CorrelationSeries.MaxOrder)));
}
