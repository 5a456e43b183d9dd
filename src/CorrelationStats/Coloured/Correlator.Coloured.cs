using System.Numerics;
using System.Runtime.CompilerServices;

namespace CorrelationStats;

public sealed partial class Correlator
{
    /// <summary>
    /// The mean, noise and SNR of the zero lag, over consecutive real samples of signals with any spectra.
    /// </summary>
    /// <param name="signals">Signals whose lags are real.</param>
    /// <param name="samples">N, the number of consecutive real samples; at least 1.</param>
    /// <remarks>
    /// <para>
    /// The mean is that of white signals at <see cref="SignalPair.Rho"/>. The variance is exact to 1e-9, or to 1e-6 for
    /// oversampled or fractionally delayed signals, while few lags are above about 0.85: thousands at four levels, a
    /// few dozen at 16, and none past about 40. With more, it is good to 1%, and usually to 0.1%.
    /// </para>
    /// <para>
    /// The cost does not grow with N beyond the reach of the lags. It is milliseconds for a few lags, and some seconds
    /// for 16 levels oversampled 16 times or for a line whose lags last for thousands of samples.
    /// </para>
    /// </remarks>
    /// <exception cref="ArgumentException">The signals have complex lags.</exception>
    /// <exception cref="InvalidOperationException">
    /// The correlator is a product table, and the signals are not white.
    /// </exception>
    [OverloadResolutionPriority(-1)]
    public RealStatistics RealSampleStatistics(SignalPair signals, long samples)
    {
        SignalPair.RequireSuitable(signals, realSamples: true);
        double rho = signals.Rho.Real;
        if (signals.IsWhite)
        {
            return RealSampleStatistics(rho, samples);
        }

        AddedNoise added = NoiseOfLags(signals, samples, realSamples: true);
        return new(rho, samples, Model.Moments(rho), this, added);
    }

    /// <summary>
    /// The mean, noise ellipse and SNR of the zero lag, over consecutive complex samples of signals with any spectra.
    /// </summary>
    /// <param name="signals">
    /// Any signals. If their ρ is not real and an input reaches more than 16 levels, its magnitude is at most 0.99999.
    /// </param>
    /// <param name="samples">N, the number of consecutive complex samples; at least 1.</param>
    /// <remarks>
    /// <inheritdoc cref="RealSampleStatistics(SignalPair, long)" path="/remarks/node()"/>
    /// <para>Each lag of complex samples counts as three to sixteen real ones.</para>
    /// </remarks>
    /// <exception cref="InvalidOperationException">
    /// The correlator is a product table, and the signals are not white.
    /// </exception>
    [OverloadResolutionPriority(-1)]
    public CorrelationStatistics Statistics(SignalPair signals, long samples)
    {
        Complex rho = Require.NotNull(signals).Rho;
        if (signals.IsWhite)
        {
            return Statistics(rho, samples);
        }

        // The noise at lag 0 comes first, since it refuses a ρ too near the unit circle.
        NoiseEllipse white = Model.Noise(rho);
        Complex mean = Model.Mean(rho);
        var signal = new Complex(Model.Signal(rho.Real), mean.Imaginary);
        return new(rho, samples, mean, signal, white, this, NoiseOfLags(signals, samples, realSamples: false));
    }

    private AddedNoise NoiseOfLags(SignalPair signals, long samples, bool realSamples)
    {
        Require.AtLeast(samples, 1);
        if (HasProductTable)
        {
            throw new InvalidOperationException(
                "The noise of signals that are not white needs two curves, but this correlator is a product table.");
        }

        var sum = new LagSum(signals, samples, realSamples);
        NoiseEllipse unquantized = sum.Total(products => products.UnquantizedCovariance, isAntisymmetric: true);
        if (!IsQuantized || Model.VarianceAtZero == 0)
        {
            return new(IsQuantized ? default : unquantized, unquantized);
        }

        bool isAntisymmetric = X.Steps.IsAntisymmetric && Y.Steps.IsAntisymmetric;
        var covariances = new ProductCovariances(this, sum.Terms(isAntisymmetric).Select(term => term.Products));
        return new(sum.Total(covariances.Of, isAntisymmetric), unquantized);
    }
}
