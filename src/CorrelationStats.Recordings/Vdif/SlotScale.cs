namespace CorrelationStats.Recordings;

/// <summary>Turns the time of a frame into one number, its slot, and counts the frames that slots stand for.</summary>
/// <remarks>
/// A second has a slot for each of the 2²⁴ possible frame numbers, so slots sort by time whatever the rate, which may
/// not be known until the recording ends. Most of the slots at the end of a second never had a frame.
/// </remarks>
/// <param name="FramesPerSecond">The thread's rate, if it is known.</param>
/// <param name="HighestFrameNumber">The highest that the thread has had, which gives a lower bound on its rate.</param>
internal readonly record struct SlotScale(int? FramesPerSecond, int HighestFrameNumber)
{
    private const long SlotsPerSecond = VdifHeader.MaxFramesPerSecond;

    public static long SlotOf(in VdifHeader header) => (header.Second * SlotsPerSecond) + header.FrameNumber;

    public static (long Second, long FrameNumber) TimeOf(long slot) => Math.DivRem(slot, SlotsPerSecond);

    /// <summary>
    /// Whether the empty slots between two frames last too long for a loss: a new scan, or a wrong clock.
    /// </summary>
    public static bool IsTimeJump(SlotRange empty) =>
        TimeOf(empty.End).Second - TimeOf(empty.Start - 1).Second > VdifClock.MaxPauseSeconds;

    /// <summary>Moves the end of a range back, if need be, to just after the highest frame number.</summary>
    public long WithinFrameNumbersSeen(long end) =>
        end - Math.Max(TimeOf(end).FrameNumber - (HighestFrameNumber + 1), 0);

    /// <summary>The frames that are known to be missing from a range of empty slots; perhaps 0.</summary>
    public VdifGap GapIn(SlotRange empty)
    {
        (long second, long number) = TimeOf(empty.Start);
        bool endsInLaterSecond = TimeOf(empty.End).Second > second;

        // Without the rate, the rest of a second that has begun may have had no more frames.
        bool startsInNextSecond = FramesPerSecond is int rate ? number == rate : number > 0 && endsInLaterSecond;
        long frames = EmptySlots.In(empty).Frames(this);
        return startsInNextSecond ? new(second + 1, FrameNumber: 0, frames) : new(second, (int)number, frames);
    }
}
