using System.Numerics;

namespace CorrelationStats;

/// <summary>Tells whether measured lags have died out by the end of their window.</summary>
/// <remarks>
/// The lags in the last quarter of the window must be both significant and large enough to matter. The measure of the
/// second is K times their root mean square, over ∫ Q². A sharp band edge gives 0.26 at any K, and counts as resolved.
/// An unresolved line passes 0.5 once it raises its channel by about a third.
/// </remarks>
internal static class Resolution
{
    private const double LargestResolved = 0.5;

    // The mean square must exceed its noise by this many of its own standard deviations.
    private const double Significant = 6;

    public static bool IsResolved(MeasuredLags measured)
    {
        LagTable r = measured.Correlations;
        return HaveDiedOut(measured, lag => r.AutoX[lag], MeasuredLags.Overlap(r.AutoX, r.AutoX))
            && HaveDiedOut(measured, lag => r.AutoY[lag], MeasuredLags.Overlap(r.AutoY, r.AutoY))
            && HaveDiedOut(measured, lag => r.CrossAt(lag), MeasuredLags.Overlap(r.AutoX, r.AutoY))
            && HaveDiedOut(measured, lag => r.CrossAt(-lag), MeasuredLags.Overlap(r.AutoX, r.AutoY));
    }

    private static bool HaveDiedOut(MeasuredLags measured, Func<int, Complex> lagAt, double overlap)
    {
        int reach = measured.Reach, count = Math.Max(reach / 4, 1);
        double meanSquare = 0, share = 0;
        for (int lag = reach - count; lag < reach; lag++)
        {
            Complex value = lagAt(lag);
            meanSquare += measured.ShareOfPairs(lag) * (value.Real * value.Real + value.Imaginary * value.Imaginary);
            share += measured.ShareOfPairs(lag);
        }

        // Neighbouring lags of a narrow band share their noise, so only about count/overlap of them are independent.
        double noise = count * overlap / measured.Samples;
        double excess = meanSquare - noise;
        return excess <= Significant * noise * Math.Sqrt(2 * Math.Max(overlap, 1) / count)
            || reach * Math.Sqrt(excess / share) <= LargestResolved * Math.Max(overlap, 1);
    }
}
