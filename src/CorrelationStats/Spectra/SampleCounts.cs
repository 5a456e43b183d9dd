namespace CorrelationStats;

/// <summary>
/// The numbers of samples behind the lags. Where each signal has lost others, an auto has more than the cross.
/// </summary>
/// <param name="X">Those of x.</param>
/// <param name="Y">Those of y.</param>
/// <param name="Both">The instants at which both are present.</param>
internal readonly record struct SampleCounts(long X, long Y, long Both)
{
    /// <summary>Two signals with the same N, which is checked.</summary>
    public static SampleCounts Alike(long samples) => new(Require.AtLeast(samples, 1), samples, samples);
}
