namespace CorrelationStats.Recordings;

/// <summary>VDIF's epochs are dates in UTC, but its seconds run on through leap seconds.</summary>
internal static class VdifClock
{
    /// <summary>Frames more seconds apart than this belong to different scans, or one has a wrong clock.</summary>
    public const int MaxPause = 10;

    private static readonly DateTime Origin = new(2000, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    // The half-years that a leap second has preceded: 2006.0, 2009.0, 2012.5, 2015.5 and 2017.0.
    private static readonly int[] LeapEpochs = [12, 18, 25, 31, 34];

    private static readonly long[] Starts = FindStarts();

    /// <summary>Seconds elapsed from 2000 to the start of an epoch.</summary>
    public static long StartOf(int epoch) => Starts[epoch];

    public static DateTime ToUtc(long second)
    {
        int leaps = 0;
        while (leaps < LeapEpochs.Length && Starts[LeapEpochs[leaps]] - 1 <= second)
        {
            leaps++;
        }

        return Origin.AddTicks((second - leaps) * TimeSpan.TicksPerSecond);
    }

    private static long[] FindStarts()
    {
        long[] starts = new long[64];
        for (int epoch = 0, leaps = 0; epoch < starts.Length; epoch++)
        {
            leaps += Array.IndexOf(LeapEpochs, epoch) >= 0 ? 1 : 0;
            starts[epoch] = (long)(Origin.AddMonths(6 * epoch) - Origin).TotalSeconds + leaps;
        }

        return starts;
    }
}
