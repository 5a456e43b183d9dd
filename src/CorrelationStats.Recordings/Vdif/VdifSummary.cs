using System.Collections.Immutable;

namespace CorrelationStats.Recordings;

/// <summary>
/// What a <see cref="VdifReader"/> has met so far. Immutable. Lists of damage stop at 100 entries; totals do not.
/// </summary>
public sealed class VdifSummary
{
    // Enough to show the pattern of the damage, while a badly damaged recording takes no more memory than a sound one.
    internal const int MaxListed = 100;

    internal VdifSummary()
    {
    }

    /// <summary>The bytes consumed, those of junk and of skipped frames included; 0 or more.</summary>
    public long Bytes { get; internal init; }

    /// <summary>The frames handed out, in all threads; 0 or more.</summary>
    public long ValidFrames => Threads.Sum(thread => thread.Frames);

    /// <summary>
    /// The frames skipped because they are flagged invalid, or their payload starts or ends in the fill 0x11223344; 0
    /// or more.
    /// </summary>
    /// <remarks>
    /// The time of such a frame is ignored, so the gap that it leaves counts in <see cref="LostFrames"/> too.
    /// </remarks>
    public long InvalidFrames { get; internal init; }

    /// <summary>The frames skipped because their thread already had a frame of that time; 0 or more.</summary>
    public long RepeatedFrames { get; internal init; }

    /// <summary>The sum of the threads' <see cref="VdifThreadSummary.LostFrames"/>, in frames; 0 or more.</summary>
    public long LostFrames => Threads.Sum(thread => thread.LostFrames);

    /// <summary>The sum of the threads' <see cref="VdifThreadSummary.MaskedSamples"/>; 0 or more.</summary>
    public long MaskedSamples => Threads.Sum(thread => thread.MaskedSamples);

    /// <summary>The bytes skipped because they belong to no frame, from 0 to <see cref="Bytes"/>.</summary>
    /// <remarks>A frame that the next one cuts short counts as junk.</remarks>
    public long JunkBytes { get; internal init; }

    /// <summary>The first 100 stretches of junk, in file order.</summary>
    public ImmutableArray<VdifByteRange> Junk { get; internal init; } = [];

    /// <summary>
    /// What there is of a last frame that the end of the file cuts short, or null. It is not junk, and is not handed
    /// out.
    /// </summary>
    public VdifByteRange? CutFrame { get; internal init; }

    /// <summary>
    /// Whether frames lost at the end of a second were counted, which takes the rate of every thread.
    /// </summary>
    public bool CountsLossesAtEndOfSecond { get; internal init; }

    /// <summary>Every thread with a valid frame, by rising number.</summary>
    public ImmutableArray<VdifThreadSummary> Threads { get; internal init; } = [];

    /// <summary>
    /// The totals in one line, in any culture, such as "960 bytes, 10 valid frames in 2 threads, 1 lost frame".
    /// Kinds of damage that did not occur are left out.
    /// </summary>
    public override string ToString()
    {
        (long Count, string Noun)[] damage =
        [
            (LostFrames, "lost frame"),
            (InvalidFrames, "invalid frame"),
            (RepeatedFrames, "repeated frame"),
            (MaskedSamples, "masked sample"),
            (CutFrame is null ? 0 : 1, "cut frame"),
            (JunkBytes, "junk byte"),
        ];
        string[] parts =
        [
            VdifText.Count(Bytes, "byte"),
            $"{VdifText.Count(ValidFrames, "valid frame")} in {VdifText.Count(Threads.Length, "thread")}",
            .. damage.Where(kind => kind.Count > 0).Select(kind => VdifText.Count(kind.Count, kind.Noun)),
        ];
        return string.Join(", ", parts);
    }
}
