using System.Collections.Immutable;

namespace CorrelationStats.Recordings;

/// <summary>The frames that one thread has, and those it lacks. Immutable.</summary>
public sealed class VdifThreadSummary
{
    internal VdifThreadSummary()
    {
    }

    /// <summary>The thread, from 0 to 1023.</summary>
    public int Thread => First.Thread;

    /// <summary>The header of its earliest frame in time.</summary>
    public VdifHeader First { get; internal init; }

    /// <summary>The header of its latest frame in time.</summary>
    public VdifHeader Last { get; internal init; }

    /// <summary>The frames handed out, at least 1.</summary>
    public long Frames { get; internal init; }

    /// <summary>
    /// The frames that it lacks, 0 or more: the times with no valid frame, those of frames flagged invalid among them.
    /// </summary>
    /// <remarks>
    /// They include the frames by which it starts after, or ends before, other threads that have as many samples a
    /// frame and whose times come within 10 seconds of its own. After its 100th step of over 10 seconds, a thread is
    /// not compared with the others. Without the frame rate, the end of a second is not counted, and a whole second
    /// counts up to the highest frame number seen.
    /// </remarks>
    public long LostFrames { get; internal init; }

    /// <summary>
    /// How often its time moves by more than 10 seconds that no other thread fills: a new scan or a wrong clock, and
    /// not counted as loss. 0 or more.
    /// </summary>
    public long TimeJumps { get; internal init; }

    /// <summary>
    /// The frames that came so far out of order, in a recording with so many gaps, that the reader had forgotten
    /// their time. They were handed out, but may be repeats or be counted as lost. Normally 0.
    /// </summary>
    /// <remarks>Each thread remembers at least its latest 2¹⁷ / threads gaps, or 2¹⁵ with up to four threads.</remarks>
    public long UncheckedFrames { get; internal init; }

    /// <summary>The first 100 gaps in time order, with those at the start and the end.</summary>
    public ImmutableArray<VdifGap> Gaps { get; internal init; } = [];

    /// <summary>The totals in one line, such as "thread 1: 9 frames, 1 lost, 0 time jumps", in any culture.</summary>
    public override string ToString()
    {
        string frames = VdifText.Count(Frames, "frame");
        string timeJumps = VdifText.Count(TimeJumps, "time jump");
        return FormattableString.Invariant($"thread {Thread}: {frames}, {LostFrames} lost, {timeJumps}");
    }
}
