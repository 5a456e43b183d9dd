using System.Numerics;

namespace CorrelationStats;

/// <summary>The peak of a cross-correlation that stands clear of the noise.</summary>
/// <param name="Lag">Where it is, to half a sample.</param>
/// <param name="Power">Its squared height, over the mean square of the noise.</param>
/// <param name="Extent">How far from there the lags still hold more signal than noise, in samples.</param>
/// <remarks>
/// The search is in the envelope, so that neither the phase nor a fraction of a sample can hide the peak. For unrelated
/// signals its square has an exponential distribution, so n trials pass ln(n/α) times its mean with a chance below α.
/// </remarks>
internal readonly record struct CorrelationPeak(double Lag, double Power, double Extent)
{
    // α. Half of the one in a thousand that is promised is kept for the error of the noise itself.
    private const double FalseAlarms = 5e-4;

    // Lags count towards the extent while their mean power is this many times the noise.
    private const double WorthKeeping = 2.5;

    /// <summary>The highest peak, or null if it could be noise.</summary>
    public static CorrelationPeak? Find(MeasuredLags measured)
    {
        (double Lag, double Power)[] envelope = [.. Envelope(measured)];
        double noise = Noise(measured);
        (double peak, double power) = envelope.MaxBy(point => point.Power);
        if (!(power > Math.Log(envelope.Length / FalseAlarms) * noise))
        {
            return null;
        }

        // The extent holds the most power beyond what each of its lags must earn.
        double[] gains = new double[2 * measured.Reach + 1];
        foreach ((double lag, double powerThere) in envelope)
        {
            gains[(int)Math.Abs(lag - peak)] += powerThere - WorthKeeping * noise;
        }

        for (int distance = 1; distance < gains.Length; distance++)
        {
            gains[distance] += gains[distance - 1];
        }

        return new(peak, power / noise, Extent: Array.IndexOf(gains, gains.Max()));
    }

    // The mean square of the envelope of unrelated signals. The two terms with the outputs' means are the same at every
    // lag.
    private static double Noise(MeasuredLags measured)
    {
        (QuantizedInput x, QuantizedInput y) = measured.Inputs;
        LagTable r = measured.Correlations;
        double ofMeans = OfMean(x, r.AutoY) + OfMean(y, r.AutoX);
        return (measured.RealSamples ? 2 : 1) * (MeasuredLags.Overlap(r.AutoX, r.AutoY) + ofMeans) / measured.Samples;

        static double OfMean(QuantizedInput input, Complex[] otherAuto) =>
            Math.Pow(input.Mean / input.Deviation, 2) * Math.Max(2 * otherAuto.Sum(lag => lag.Real) - 1, 1);
    }

    // The squared envelope, at two points for each of its independent values. Every lag is scaled to the same noise.
    private static IEnumerable<(double Lag, double Power)> Envelope(MeasuredLags measured)
    {
        int last = measured.Reach - 1;
        int points = (int)BitOperations.RoundUpToPowerOf2((uint)(2 * measured.Reach));
        Complex Scaled(int lag) => Math.Sqrt(measured.ShareOfPairs(lag)) * measured.Correlations.CrossAt(lag);
        Complex[] spectrum = Transform.OfLags(Scaled, -last, last, points);
        for (int k = 0; k < points; k++)
        {
            // Real lags keep their positive frequencies, doubled. Complex ones move on by half a sample.
            double frequency = Transform.Frequency(k, points);
            spectrum[k] *= measured.RealSamples
                ? 1 + Math.Sign(double.SinPi(2 * frequency))
                : Transform.Turn(-frequency / 2);
        }

        Complex[] filtered = Transform.Inverse(spectrum);
        for (int lag = -last; lag <= last; lag++)
        {
            yield return (measured.RealSamples ? lag : lag + 0.5, Power(filtered[Transform.Index(lag, points)]));
            if (!measured.RealSamples)
            {
                yield return (lag, Power(Scaled(lag)));
            }
        }

        static double Power(Complex value) => value.Real * value.Real + value.Imaginary * value.Imaginary;
    }
}
