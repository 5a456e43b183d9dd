namespace CorrelationStats.Recordings;

/// <summary>Consecutive frames that a thread lacks.</summary>
/// <param name="Second">The second of the first of them, counted as <see cref="VdifHeader.Second"/> is.</param>
/// <param name="FrameNumber">The number of the first of them within that second, from 0 to 2²⁴ − 1.</param>
/// <param name="Frames">How many are known to be missing, at least 1.</param>
public readonly record struct VdifGap(long Second, int FrameNumber, long Frames)
{
    /// <summary>The UTC at which <see cref="Second"/> starts.</summary>
    public DateTime Time => VdifClock.ToUtc(Second);

    /// <summary>
    /// The gap in words, such as "2 frames lost from frame 7 of 2020-01-01 00:16:40 UTC", in any culture.
    /// </summary>
    public override string ToString() =>
        $"{VdifText.Count(Frames, "frame")} lost from {VdifText.FrameTime(FrameNumber, Time)}";
}
