namespace CorrelationStats.Recordings;

/// <summary>VDIF's epochs are dates in UTC, but its seconds run on through leap seconds.</summary>
internal static class VdifClock
{
    /// <summary>Frames more seconds apart than this belong to different scans, or one has a wrong clock.</summary>
    public const int MaxPauseSeconds = 10;

    /// <summary>The epochs that a header can name: the half-years from the start of 2000.</summary>
    public const int Epochs = 64;

    private static readonly DateTime Origin = new(2000, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    // The half-years that a leap second has preceded: 2006.0, 2009.0, 2012.5, 2015.5 and 2017.0.
    private static readonly int[] LeapEpochs = [12, 18, 25, 31, 34];

    private static readonly long[] EpochStarts = FindEpochStarts();

    /// <summary>Seconds elapsed from 2000 to the start of an epoch.</summary>
    public static long StartOf(int epoch) => EpochStarts[epoch];

    /// <summary>The leap seconds between the starts of two epochs, in either order.</summary>
    public static int LeapSecondsBetween(int epoch, int other) =>
        LeapEpochs.Count(leapEpoch => (leapEpoch <= epoch) != (leapEpoch <= other));

    /// <summary>
    /// The leap seconds that a writer has left out, if it counts every day from its epoch as 86400 s.
    /// </summary>
    /// <param name="epoch">The epoch of a header.</param>
    /// <param name="second">The header's second from 2000, as the standard reads it.</param>
    public static int LeapSecondsLeftOut(int epoch, long second)
    {
        int leftOut = 0;
        foreach (int leapEpoch in LeapEpochs)
        {
            // The writer's count reaches the midnight after a leap second one second early.
            if (leapEpoch > epoch && second + leftOut >= EpochStarts[leapEpoch] - 1)
            {
                leftOut++;
            }
        }

        return leftOut;
    }

    /// <summary>The UTC of a second counted from 2000. A leap second reads as 23:59:59 again.</summary>
    public static DateTime ToUtc(long second)
    {
        // A leap second is the last one before its epoch.
        int leaps = 0;
        while (leaps < LeapEpochs.Length && EpochStarts[LeapEpochs[leaps]] - 1 <= second)
        {
            leaps++;
        }

        return Origin.AddTicks((second - leaps) * TimeSpan.TicksPerSecond);
    }

    private static long[] FindEpochStarts()
    {
        long[] starts = new long[Epochs];
        for (int epoch = 0; epoch < starts.Length; epoch++)
        {
            int leaps = LeapEpochs.Count(leapEpoch => leapEpoch <= epoch);
            starts[epoch] = (long)(Origin.AddMonths(6 * epoch) - Origin).TotalSeconds + leaps;
        }

        return starts;
    }
}
