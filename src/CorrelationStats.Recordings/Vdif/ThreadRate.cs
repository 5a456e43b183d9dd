using static System.FormattableString;

namespace CorrelationStats.Recordings;

/// <summary>What a thread's own headers and frame numbers say about its rate.</summary>
/// <remarks>
/// The rate in the headers comes first, unless the frames contradict it. Only a frame number past it does that: lower
/// numbers may be all that a loss has left.
/// </remarks>
internal sealed record ThreadRate
{
    // Chance losses hardly ever end this many seconds at the same frame.
    private const int FewestWholeSeconds = 3;

    public int? FramesPerSecond { get; private init; }

    public VdifRateSource Source { get; private init; }

    /// <summary>
    /// The rate by the other reading of the header, while the frame numbers leave it open. For real samples, some
    /// writers of EDV 1 state the sample rate and some the bandwidth, which is half of it.
    /// </summary>
    public int? OtherReading { get; private init; }

    /// <summary>Why the rate in the headers was set aside, as a sentence; null if it was not.</summary>
    public string? HeaderProblem { get; private init; }

    /// <param name="thread">The thread.</param>
    /// <param name="secondsCrossed">How often it has passed from one second to the next, time jumps apart.</param>
    public static ThreadRate Of(ThreadHistory thread, long secondsCrossed)
    {
        bool showsRate = thread.WholeSecondsAtHighest >= FewestWholeSeconds && secondsCrossed >= FewestWholeSeconds - 1;
        ThreadRate byNumbers = showsRate
            ? new() { FramesPerSecond = thread.HighestFrameNumber + 1, Source = VdifRateSource.FrameNumbers }
            : new();
        if (thread.StatedRateChanges)
        {
            return byNumbers with { HeaderProblem = "The headers do not all give the same rate." };
        }

        if (thread.StatedHertz == 0)
        {
            return byNumbers;
        }

        long samplesPerSecond = thread.First.IsComplex ? thread.StatedHertz : 2 * thread.StatedHertz;
        int? rate = FrameRateIfPossible(samplesPerSecond, thread);
        bool mayBeHalf = thread.First is { IsComplex: false, ExtendedDataVersion: ExtendedData.SampleRateVersion };
        if (mayBeHalf && FrameRateIfPossible(thread.StatedHertz, thread) is int half)
        {
            // A second that ended without a frame number from the upper half speaks for the lower rate.
            return secondsCrossed > 0 || rate is null
                ? FromHeader(half, otherReading: byNumbers.FramesPerSecond == half ? null : rate)
                : FromHeader(rate.Value, otherReading: half);
        }

        return rate is null
            ? byNumbers with { HeaderProblem = Contradiction(samplesPerSecond, thread) }
            : FromHeader(rate.Value, otherReading: null);
    }

    private static ThreadRate FromHeader(int rate, int? otherReading) =>
        new() { FramesPerSecond = rate, Source = VdifRateSource.Header, OtherReading = otherReading };

    /// <summary>Null unless a second holds whole frames, enough for the thread's frame numbers.</summary>
    private static int? FrameRateIfPossible(long samplesPerSecond, ThreadHistory thread)
    {
        (long frames, long rest) = Math.DivRem(samplesPerSecond, thread.First.SamplesPerFrame);
        bool isPossible = rest == 0 && frames > thread.HighestFrameNumber && frames <= VdifHeader.MaxFramesPerSecond;
        return isPossible ? (int)frames : null;
    }

    private static string Contradiction(long samplesPerSecond, ThreadHistory thread)
    {
        double frames = (double)samplesPerSecond / thread.First.SamplesPerFrame;
        string objection = frames <= thread.HighestFrameNumber
            ? Invariant($"the frame numbers reach {thread.HighestFrameNumber}")
            : Invariant($"that must be a whole number up to {VdifHeader.MaxFramesPerSecond}");
        return Invariant($"The headers give {samplesPerSecond} samples a second, or {frames:g9} frames, ")
            + $"but {objection}.";
    }
}
