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
    /// They include the frames by which it starts after, or ends before, other threads with as many samples a frame whose times come within 10 seconds of its own.
    /// </summary>
    public long LostFrames { get; internal init; }

    /// <summary>How often its time moves by more than 10 seconds that no other thread fills: a new scan or a wrong clock, and not counted as loss. 0 or more.</summary>
    public long TimeJumps { get; internal init; }

    /// <summary>
    /// The frames that came so far out of order, in so ragged a recording, that their time had been written off. They were
    /// handed out, but may be repeats or be counted as lost. Normally 0.
    /// </summary>
    public long UncheckedFrames { get; internal init; }

    /// <summary>The first 100 gaps in time order, with those at the start and the end.</summary>
    public ImmutableArray<VdifGap> Gaps { get; internal init; } = [];
}
