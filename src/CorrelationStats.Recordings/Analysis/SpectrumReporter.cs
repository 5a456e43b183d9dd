using System.Collections.Immutable;
using System.Numerics;
using static System.FormattableString;

namespace CorrelationStats.Recordings;

/// <summary>Corrects the lags once the recordings have been read, or says why they give no spectrum.</summary>
internal sealed class SpectrumReporter(RecordingReport report, LagCollector lags, int channels, LagWindow window)
{
    private readonly Dictionary<StreamId, StreamReport> _streams = report.Streams.ToDictionary(stream => stream.Id);

    public RecordingSpectra Report(CancellationToken cancellationToken)
    {
        return new(report, Each(report.Pairs, OfPair), Each(report.Pairs.IsEmpty ? report.Streams : [], OfStream));

        ImmutableArray<TResult> Each<T, TResult>(ImmutableArray<T> items, Func<T, TResult> spectraOf) =>
            ImmutableArray.CreateRange(items, item =>
            {
                cancellationToken.ThrowIfCancellationRequested();
                return spectraOf(item);
            });
    }

    private static CharacteristicCurve CurveOf(StreamReport stream) =>
        CharacteristicCurve.FromStateCounts(stream.LevelCounts.AsSpan(), stream.Weights.AsSpan());

    private static IEnumerable<string> WarningsOf(LagTrack track)
    {
        if (track.HasGoneBack)
        {
            yield return "Some frames were too far out of order to be sorted. "
                + "Their products with the frames that came in time are left out.";
        }

        if (track.HasJoinedSecondsEarly)
        {
            yield return "The first seconds lost their last frames before the frame rate was known, so a few products "
                + "across their ends have the wrong lag. Giving the frame rate cures it.";
        }
    }

    private PairSpectra OfPair(PairReport pair)
    {
        if (pair.Problem is not null)
        {
            return new(pair.X, pair.Y) { Samples = pair.Samples, Problem = pair.Problem };
        }

        LagTrack track = lags.TrackOf(new StreamPair(pair.X, pair.Y));
        MeanLags means = track.Finish();
        Auto x = Fuller(new(means.X, means.CountsX), AutoOf(pair.X));
        Auto y = Fuller(new(means.Y, means.CountsY), AutoOf(pair.Y));
        string? problem = Unusable(pair.X, x) ?? Unusable(pair.Y, y) ?? Shortage(means.CountsCross, "The pair");
        return new(pair.X, pair.Y)
        {
            Samples = means.Samples,
            SampleRate = new PairTiming(ThreadOf(pair.X), ThreadOf(pair.Y), pair.X.File == pair.Y.File).SampleRate,
            Estimate = problem is null ? Corrected() : null,
            Problem = problem,
            Warnings = [.. WarningsOf(track)],
        };

        SpectrumEstimate Corrected() => SpectrometerOf(_streams[pair.X], _streams[pair.Y])
            .Correct(x.Lags, y.Lags, means.Cross, new SampleCounts(x.Samples, y.Samples, Both: means.Samples));

        // A stream that began before its partner appeared has more samples in the track where it began.
        static Auto Fuller(Auto own, Auto first) => first.Samples > own.Samples ? first : own;
    }

    private StreamSpectrum OfStream(StreamReport stream)
    {
        Auto auto = AutoOf(stream.Id);
        string? problem = Unusable(stream.Id, auto);
        return new(stream.Id)
        {
            Samples = auto.Samples,
            SampleRate = ThreadOf(stream.Id).SampleRate,
            Estimate = problem is null ? SpectrometerOf(stream, stream).Correct(auto.Lags, auto.Samples) : null,
            Problem = problem,
            Warnings = [.. WarningsOf(lags.TrackOf(stream.Id).Track)],
        };
    }

    private Auto AutoOf(StreamId stream)
    {
        (LagTrack track, bool isY) = lags.TrackOf(stream);
        MeanLags means = track.Finish();
        return isY ? new(means.Y, means.CountsY) : new(means.X, means.CountsX);
    }

    private Spectrometer SpectrometerOf(StreamReport x, StreamReport y)
    {
        CharacteristicCurve xCurve = CurveOf(x);
        var correlator = Correlator.Quantized(xCurve, x == y ? xCurve : CurveOf(y));
        return new(correlator, channels) { RealSamples = !x.IsComplex, Window = window };
    }

    private string? Unusable(StreamId id, Auto auto)
    {
        StreamReport stream = _streams[id];
        string subject = $"Stream {id.ToString(withFile: report.Files.Length > 1)}";
        if (stream.Samples == 0)
        {
            return $"{subject} has no samples: all are masked.";
        }

        // Several levels may share a weight, so that the output can be constant though the codes are not.
        int outputs = stream.Weights.Where((_, level) => stream.LevelCounts[level] > 0).Distinct().Count();
        string? dead = outputs < 2 ? $"{subject} is dead: its output does not change." : null;
        return Shortage(auto.Counts, subject) ?? dead;
    }

    private string? Shortage(long[] counts, string subject)
    {
        int empty = counts.Count(count => count == 0);
        return empty == 0
            ? null
            : Invariant($"{subject} is too short for {channels} channels: {empty} of its {counts.Length} lags ")
                + "would have no pair of samples. Ask for fewer channels.";
    }

    private VdifThreadSummary ThreadOf(StreamId id) =>
        report.Files[id.File].Threads.First(thread => thread.Thread == id.Thread);

    /// <summary>The mean lags of one stream with itself, and the number of products in each.</summary>
    private sealed record Auto(Complex[] Lags, long[] Counts)
    {
        public long Samples => Counts[0];
    }
}
