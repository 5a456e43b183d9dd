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

    /// <summary>Its frames in a second, from 1 to 2²⁴; null if that is not known.</summary>
    public int? FramesPerSecond { get; internal init; }

    /// <summary>The samples of each channel in a second, a complex one counting once; null if not known.</summary>
    public long? SampleRate => (long?)FramesPerSecond * First.SamplesPerFrame;

    /// <summary>Where <see cref="FramesPerSecond"/> comes from.</summary>
    public VdifRateSource RateSource { get; internal init; }

    /// <summary>
    /// Why the rate in its headers cannot be right, as a sentence; null if it can, if there is none, or if a rate was
    /// given. The thread is then read as if its headers had no rate.
    /// </summary>
    public string? HeaderRateProblem => RateSource == VdifRateSource.Given ? null : OwnRate.HeaderProblem;

    /// <summary>Its highest frame number, from 0 to 2²⁴ − 1. A second has at least one frame more.</summary>
    public int HighestFrameNumber { get; internal init; }

    /// <summary>The samples that validity masks mark as filler, in all its channels together; 0 or more.</summary>
    public long MaskedSamples { get; internal init; }

    /// <summary>
    /// The frames of extended data version 4 with a wrong sync word, or a mask length outside [1, 64]. All their
    /// channels were taken to hold data. Normally 0.
    /// </summary>
    public long UnreadableMasks { get; internal init; }

    /// <summary>
    /// The frames that it lacks, 0 or more: the times with no valid frame, those of frames flagged invalid among them.
    /// </summary>
    /// <remarks>
    /// They include the frames by which it starts after, or ends before, other threads of the same rate and samples a
    /// frame, whose times come within 10 seconds of its own. After its 100th step of over 10 seconds, a thread is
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
    /// <remarks>
    /// Each thread remembers at least its latest 2¹⁷ / threads gaps and ends of seconds, or 2¹⁵ with up to four
    /// threads.
    /// </remarks>
    public long UncheckedFrames { get; internal init; }

    /// <summary>The first 100 gaps in time order, with those at the start and the end.</summary>
    public ImmutableArray<VdifGap> Gaps { get; internal init; } = [];

    /// <summary>The rate as it would be had none been given.</summary>
    internal ThreadRate OwnRate { get; init; } = new();

    internal long StatedHertz { get; init; }

    /// <summary>Whether it has passed from one second to another, time jumps apart.</summary>
    internal bool HasEndedASecond { get; init; }

    /// <summary>The totals in one line, such as "thread 1: 9 frames, 1 lost, 0 time jumps", in any culture.</summary>
    public override string ToString()
    {
        string frames = VdifText.Count(Frames, "frame");
        string timeJumps = VdifText.Count(TimeJumps, "time jump");
        return FormattableString.Invariant($"thread {Thread}: {frames}, {LostFrames} lost, {timeJumps}");
    }
}
