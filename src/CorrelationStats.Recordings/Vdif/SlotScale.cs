namespace CorrelationStats.Recordings;

/// <summary>Turns the time of a frame into one number, its slot: second · slots a second + frame number.</summary>
/// <remarks>
/// With the frame rate, a second has as many slots as frames, so consecutive frames have consecutive slots. Without
/// it, a second has a slot for each of the 2²⁴ possible frame numbers. Slots then still sort by time, but most of
/// those at the end of a second never had a frame.
/// </remarks>
internal readonly struct SlotScale(int? framesPerSecond)
{
    public bool KnowsRate { get; } = framesPerSecond is not null;

    public int SlotsPerSecond { get; } = framesPerSecond is int rate
        ? Require.InRange(rate, 1, VdifHeader.MaxFramesPerSecond, nameof(framesPerSecond))
        : VdifHeader.MaxFramesPerSecond;

    public long SlotOf(in VdifHeader header) => (header.Second * SlotsPerSecond) + header.FrameNumber;

    /// <summary>
    /// Whether the empty slots between two frames last too long for a loss: a new scan, or a wrong clock.
    /// </summary>
    public bool IsTimeJump(SlotRange empty)
    {
        long secondBefore = (empty.Start - 1) / SlotsPerSecond;
        long secondAfter = empty.End / SlotsPerSecond;
        return secondAfter - secondBefore > VdifClock.MaxPauseSeconds;
    }

    /// <summary>The frames that are known to be missing from a range of empty slots; perhaps 0.</summary>
    /// <param name="empty">The slots.</param>
    /// <param name="highestFrameNumber">
    /// The highest that the thread has had, which is a lower bound on its rate.
    /// </param>
    public VdifGap GapIn(SlotRange empty, int highestFrameNumber)
    {
        (long startSecond, long startNumber) = Math.DivRem(empty.Start, SlotsPerSecond);
        (long endSecond, long endNumber) = Math.DivRem(empty.End, SlotsPerSecond);
        if (KnowsRate || startSecond == endSecond)
        {
            return new VdifGap(startSecond, (int)startNumber, empty.End - empty.Start);
        }

        // Without the rate, the rest of a second that has begun may have had no more frames, so it is not counted.
        // Each whole second had at least those up to the highest number, and the last second those before the end.
        long firstWholeSecond = startNumber == 0 ? startSecond : startSecond + 1;
        long inWholeSeconds = (endSecond - firstWholeSecond) * (highestFrameNumber + 1L);
        return new VdifGap(firstWholeSecond, FrameNumber: 0, inWholeSeconds + endNumber);
    }
}
