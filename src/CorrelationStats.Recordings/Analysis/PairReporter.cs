using System.Globalization;

namespace CorrelationStats.Recordings;

/// <summary>Writes the report of a pair once the recordings have been read: its ρ, or why it has none.</summary>
internal sealed class PairReporter(Pairing pairing, FrameMatcher matcher, IReadOnlyList<VdifSummary> files)
{
    public PairReport Report(PlannedPair pair)
    {
        var report = new PairReport(new(pair.X, pair.Y));
        RecordedThread? x = pairing.ThreadOf(pair.X);
        RecordedThread? y = pairing.ThreadOf(pair.Y);
        if (x is null || y is null)
        {
            report.Problem = $"Stream {Name(x is null ? pair.X : pair.Y)} is not in the recording.";
            return report;
        }

        if (pair.Counter is not { } counter)
        {
            report.Problem = $"Stream {Name(x.Layout.IsComplex ? pair.X : pair.Y)} is complex, and the other is real.";
            return report;
        }

        report.IsComplex = x.Layout.IsComplex;
        if (!CheckTiming(report))
        {
            return report;
        }

        long samplesMet = counter.Samples + counter.MaskedSamples;
        report.Samples = counter.Samples;
        report.MaskedSamples = counter.MaskedSamples;
        report.UnmatchedFrames = UnmatchedFrames(x, samplesMet) + UnmatchedFrames(y, samplesMet);

        // A frame may have been dropped while it waited for some other pair, and been matched for this one.
        report.FramesPastWindow = Math.Min(matcher.DroppedFrames(x) + matcher.DroppedFrames(y), report.UnmatchedFrames);
        if (samplesMet == 0)
        {
            report.Problem = $"No frames met: stream {Name(pair.X)} runs from {TimeRange(x)}, "
                + $"and stream {Name(pair.Y)} from {TimeRange(y)} (UTC).";
            return report;
        }

        if (counter.Samples == 0)
        {
            report.Problem = "Every sample that met is masked in one stream or the other.";
            return report;
        }

        var estimate = new PairEstimate(counter);
        report.Counts = estimate.CountsByCode();
        report.MeanProduct = estimate.MeanProduct;
        if (estimate.XIsStuck || estimate.YIsStuck)
        {
            string stuck = Name(estimate.XIsStuck ? pair.X : pair.Y);
            report.Problem = $"Stream {stuck} is dead: its output does not change over the matched samples.";
            return report;
        }

        estimate.Complete(report);
        return report;
    }

    private static long UnmatchedFrames(RecordedThread thread, long matchedSamples) =>
        thread.Frames - matchedSamples / thread.Layout.SamplesPerFrame;

    private static string TimeRange(RecordedThread thread) => $"{TimeOf(thread.Earliest)} to {TimeOf(thread.Latest)}";

    private static string TimeOf(VdifHeader header) =>
        string.Create(CultureInfo.InvariantCulture, $"{header.Time:yyyy-MM-dd HH:mm:ss} frame {header.FrameNumber}");

    /// <summary>Notes any doubt about the streams' times and rates; false if they cannot be correlated.</summary>
    private bool CheckTiming(PairReport report)
    {
        var timing = new PairTiming(SummaryOf(report.X), SummaryOf(report.Y), report.X.File == report.Y.File);
        report.LeapSecondsBetweenEpochs = timing.LeapSeconds;
        if (timing.RatesAreUnlike)
        {
            report.Problem = $"The sample rates differ: {timing.OwnRates(Name(report.X), Name(report.Y))}.";
            return false;
        }

        if (timing.RatesSeemToDiffer)
        {
            report.RateWarning =
                $"The sample rates seem to differ: {timing.ApparentRates(Name(report.X), Name(report.Y))}. "
                + "The streams were paired as if alike; if they are not, the correlation means nothing.";
        }

        return true;
    }

    private VdifThreadSummary SummaryOf(StreamId id) => files[id.File].Threads.First(own => own.Thread == id.Thread);

    private string Name(StreamId id) => id.ToString(withFile: files.Count > 1);
}
