namespace CorrelationStats.Recordings;

/// <summary>Numbers the times that frames can have. Without the frame rate, a second has a slot for every frame number.</summary>
internal readonly struct SlotScale(int? framesPerSecond)
{
    public const int MaxRate = 1 << 24;

    public bool KnowsRate { get; } = framesPerSecond is not null;

    public int SlotsPerSecond { get; } = framesPerSecond is int rate ? Require.InRange(rate, 1, MaxRate, nameof(framesPerSecond)) : MaxRate;

    public long SlotOf(in VdifHeader header) => (header.Second * SlotsPerSecond) + header.FrameNumber;

    public bool IsJump(long end, long start) => (start / SlotsPerSecond) - ((end - 1) / SlotsPerSecond) > VdifClock.MaxPause;

    /// <summary>
    /// The frames known to be missing from a range, perhaps 0. Without the rate, the end of a second counts for nothing, and
    /// a whole second for the frames up to the highest number seen.
    /// </summary>
    public VdifGap Gap(SlotRange range, int highestFrameNumber)
    {
        (long second, long number) = Math.DivRem(range.Start, SlotsPerSecond);
        (long endSecond, long endNumber) = Math.DivRem(range.End, SlotsPerSecond);
        if (KnowsRate || second == endSecond)
        {
            return new VdifGap(second, (int)number, range.End - range.Start);
        }

        second += number > 0 ? 1 : 0;
        return new VdifGap(second, 0, ((endSecond - second) * (highestFrameNumber + 1L)) + endNumber);
    }
}
