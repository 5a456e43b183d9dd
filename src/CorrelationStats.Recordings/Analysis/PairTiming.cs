using static System.FormattableString;

namespace CorrelationStats.Recordings;

/// <summary>Whether the samples that two threads stamp alike were really taken together.</summary>
/// <remarks>
/// Frames are matched by second and by sample number. That pairs the wrong samples if the threads differ in sample
/// rate, or if their epochs straddle a leap second that the writer ignored. Rates may be known only once the recordings
/// end, so this is judged afterwards.
/// </remarks>
internal sealed class PairTiming(VdifThreadSummary x, VdifThreadSummary y, bool inOneFile)
{
    /// <summary>Whether the sample rates are known to differ.</summary>
    public bool RatesAreUnlike
    {
        get
        {
            // One given frame rate cannot be right for two lengths of frame at one sample rate. It may have been meant
            // for just one of the threads, so there their own evidence decides.
            if (x.RateSource == VdifRateSource.Given && x.First.SamplesPerFrame == y.First.SamplesPerFrame)
            {
                return false;
            }

            if (x.OwnRate.FramesPerSecond is null || y.OwnRate.FramesPerSecond is null)
            {
                return false;
            }

            // Whichever way a writer means the rate in its headers, it means it so in every thread.
            bool haveOneWriter = inOneFile && x.First.ExtendedDataVersion == y.First.ExtendedDataVersion;
            if (haveOneWriter && x.OwnRate.Source == VdifRateSource.Header && y.OwnRate.Source == VdifRateSource.Header)
            {
                return x.StatedHertz != y.StatedHertz;
            }

            return !MayHave(x, y.OwnRate.FramesPerSecond, y) && !MayHave(x, y.OwnRate.OtherReading, y);
        }
    }

    /// <summary>Whether one thread has more samples in a second than the other appears to.</summary>
    public bool RatesSeemToDiffer => SeemsSlower(x, y) || SeemsSlower(y, x);

    /// <summary>The sample rate of threads that are not unlike; null if it is unknown or in doubt.</summary>
    public long? SampleRate
    {
        get
        {
            if (x.RateSource == VdifRateSource.Given && x.SampleRate != y.SampleRate)
            {
                return OwnSampleRate(x) ?? OwnSampleRate(y);
            }

            return RatesSeemToDiffer ? null : x.SampleRate ?? y.SampleRate;

            static long? OwnSampleRate(VdifThreadSummary thread) =>
                (long?)thread.OwnRate.FramesPerSecond * thread.First.SamplesPerFrame;
        }
    }

    /// <summary>The leap seconds between the epochs, at the start or the end: a thread may change its epoch.</summary>
    public int LeapSeconds => Math.Max(
        VdifClock.LeapSecondsBetween(x.First.Epoch, y.First.Epoch),
        VdifClock.LeapSecondsBetween(x.Last.Epoch, y.Last.Epoch));

    /// <summary>Both rates in words, by which the threads are unlike.</summary>
    public string OwnRates(string xName, string yName) =>
        $"stream {xName} has {Describe(x, x.OwnRate.FramesPerSecond)}, "
        + $"and stream {yName} has {Describe(y, y.OwnRate.FramesPerSecond)}";

    /// <summary>Both rates in words, by which the threads seem to differ.</summary>
    public string ApparentRates(string xName, string yName) =>
        $"stream {xName} has {Describe(x, x.FramesPerSecond)}, and stream {yName} has {Describe(y, y.FramesPerSecond)}";

    private static string Describe(VdifThreadSummary thread, int? framesPerSecond)
    {
        int frames = framesPerSecond ?? thread.HighestFrameNumber + 1;
        string bound = framesPerSecond is null ? "at least " : "";
        long samples = (long)frames * thread.First.SamplesPerFrame;
        return Invariant($"{bound}{VdifText.Count(frames, "frame")} a second ({samples} samples)");
    }

    /// <summary>Whether a thread may have the sample rate that another has at a frame rate, if there is one.</summary>
    private static bool MayHave(VdifThreadSummary thread, int? framesPerSecond, VdifThreadSummary other) =>
        (long?)framesPerSecond * other.First.SamplesPerFrame is long samples
        && (samples == (long?)thread.OwnRate.FramesPerSecond * thread.First.SamplesPerFrame
            || samples == (long?)thread.OwnRate.OtherReading * thread.First.SamplesPerFrame);

    // The frame numbers of a thread that never reached the end of a second are no sign of a low rate.
    private static bool SeemsSlower(VdifThreadSummary thread, VdifThreadSummary other) =>
        (thread.SampleRate is not null || thread.HasEndedASecond) && LeastSampleRate(thread) < LeastSampleRate(other);

    private static long LeastSampleRate(VdifThreadSummary thread) =>
        thread.SampleRate ?? (thread.HighestFrameNumber + 1L) * thread.First.SamplesPerFrame;
}
