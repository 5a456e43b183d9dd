namespace CorrelationStats.Recordings;

/// <summary>A total of empty slots, kept in a form that gives the frames lost for any rate.</summary>
/// <remarks>
/// From frame m of one second to frame n of the second k later, k·rate + n − m frames are missing. Without the rate,
/// only those are counted that must have existed: the ones before n, and in each wholly empty second the ones up to
/// the highest frame number seen.
/// </remarks>
/// <param name="SecondsCrossed">Σ k.</param>
/// <param name="NumberSteps">Σ (n − m).</param>
/// <param name="WholeSeconds">The seconds that are wholly empty.</param>
/// <param name="FramesBeforeEnds">The empty slots in the seconds in which the ranges end.</param>
internal readonly record struct EmptySlots(
    long SecondsCrossed, long NumberSteps, long WholeSeconds, long FramesBeforeEnds)
{
    public static EmptySlots In(SlotRange empty)
    {
        (long startSecond, long startNumber) = SlotScale.TimeOf(empty.Start);
        (long endSecond, long endNumber) = SlotScale.TimeOf(empty.End);
        long crossed = endSecond - startSecond;
        long step = endNumber - startNumber;
        return crossed == 0
            ? new(SecondsCrossed: 0, step, WholeSeconds: 0, FramesBeforeEnds: step)
            : new(crossed, step, WholeSeconds: startNumber == 0 ? crossed : crossed - 1, FramesBeforeEnds: endNumber);
    }

    public EmptySlots Plus(EmptySlots other) => new(
        SecondsCrossed + other.SecondsCrossed,
        NumberSteps + other.NumberSteps,
        WholeSeconds + other.WholeSeconds,
        FramesBeforeEnds + other.FramesBeforeEnds);

    public long Frames(SlotScale scale) => scale.FramesPerSecond is int rate
        ? (SecondsCrossed * rate) + NumberSteps
        : (WholeSeconds * (scale.HighestFrameNumber + 1L)) + FramesBeforeEnds;
}
