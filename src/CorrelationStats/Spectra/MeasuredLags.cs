using System.Numerics;

namespace CorrelationStats;

/// <summary>Measured lags of the window, with what is needed to judge their noise.</summary>
/// <param name="Inputs">The two quantizers at their levels.</param>
/// <param name="Lags">ρ(τ), corrected.</param>
/// <param name="Correlations">R(τ), the correlations of the quantized signals.</param>
/// <param name="Samples">N.</param>
/// <param name="ShareOfPairs">
/// The variance of the zero lag over that of each lag, as the number of products sets it.
/// </param>
/// <param name="RealSamples">Whether the samples are real.</param>
internal sealed record MeasuredLags(
    QuantizedPair Inputs,
    LagTable Lags,
    LagTable Correlations,
    long Samples,
    Func<int, double> ShareOfPairs,
    bool RealSamples)
{
    // Signals in different bands hardly mix, and their noise is then not known to better than this.
    private const double LeastOverlap = 0.01;

    /// <summary>K.</summary>
    public int Reach => Lags.Reach + 1;

    /// <summary>∫ Qx·Qy over the band, by Parseval's theorem. It is 1 for white noise.</summary>
    /// <remarks>Over N, it is the mean of |R(τ)|² at a lag where the signals are unrelated.</remarks>
    public static double Overlap(Complex[] first, Complex[] second)
    {
        double sum = first.Zip(second, (a, b) => a.Real * b.Real + a.Imaginary * b.Imaginary).Sum();
        return Math.Max(2 * sum - first[0].Real * second[0].Real, LeastOverlap);
    }
}
