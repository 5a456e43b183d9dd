using System.Numerics;

namespace CorrelationStats;

/// <summary>Tells whether measured lags have died out by the end of their window.</summary>
/// <remarks>
/// An unresolved line shows as a sinusoid in the last quarter of the lags. It counts if it is significant, and if K
/// times its amplitude, which is what it adds to its channel, is comparable with the spectrum around it. That ratio is
/// below 0.5 for a sharp band edge at any K, and approaches 4 for a strong line of no width.
/// </remarks>
internal static class Resolution
{
    private const double LargestResolved = 0.8;
    private const double OfSharpEdge = 0.5;

    // Where the spectrum is below this, a sinusoid is compared with this instead, since it may only have leaked there.
    private const double LowestLevel = 0.05;

    // The chance that noise alone passes as significant, in one set of lags.
    private const double FalseAlarms = 1e-4;

    public static bool IsResolved(MeasuredLags measured)
    {
        // Both autos, smoothed to the resolution of a quarter of the lags.
        LagTable r = measured.Correlations;
        int count = Math.Max(measured.Reach / 4, 1);
        int points = (int)BitOperations.RoundUpToPowerOf2((uint)(4 * count));
        Complex[] autos = Transform.OfLags(
            lag => ChannelLayout.Hann(lag, count) * r.BothAutosAt(lag), 1 - count, count - 1, points);
        double[] x = Array.ConvertAll(autos, both => Math.Max(both.Real, LowestLevel));
        double[] y = Array.ConvertAll(autos, both => Math.Max(both.Imaginary, LowestLevel));
        double[] cross = [.. x.Zip(y, (first, second) => Math.Sqrt(first * second))];
        return HaveDiedOut(measured, count, lag => r.AutoX[lag], x)
            && HaveDiedOut(measured, count, lag => r.AutoY[lag], y)
            && HaveDiedOut(measured, count, lag => r.CrossAt(lag), cross)
            && HaveDiedOut(measured, count, lag => Complex.Conjugate(r.CrossAt(-lag)), cross);
    }

    private static bool HaveDiedOut(MeasuredLags measured, int count, Func<int, Complex> lagAt, double[] levels)
    {
        int reach = measured.Reach, first = reach - count, points = levels.Length;
        double Weight(int lag) => ChannelLayout.Hann(lag + 0.5 - (first + reach) / 2.0, count / 2.0);
        IEnumerable<int> lags = Enumerable.Range(first, count);
        double total = lags.Sum(Weight);
        double squares = lags.Sum(lag => Math.Pow(Weight(lag), 2) / measured.ShareOfPairs(lag));
        Complex[] sums = Transform.OfLags(lag => Weight(lag) * lagAt(lag), first, reach - 1, points);
        double[] amplitudes = Array.ConvertAll(sums, sum => sum.Magnitude / total);

        // The squared amplitude of noise has an exponential distribution. Both limits are in units of the level.
        double significant = Math.Sqrt(Math.Log(points / FalseAlarms) * squares / measured.Samples) / total;
        double limit = Math.Max(significant + OfSharpEdge / reach, LargestResolved / reach);
        return !Enumerable.Range(0, points).Any(k => IsPeak(k) && amplitudes[k] > limit * levels[k]);

        bool IsPeak(int k) =>
            amplitudes[k] >= Math.Max(amplitudes[(k + 1) % points], amplitudes[Transform.Index(k - 1, points)]);
    }
}
