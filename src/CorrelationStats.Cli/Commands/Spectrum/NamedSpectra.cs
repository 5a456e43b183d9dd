using System.Collections.Immutable;
using CorrelationStats.Recordings;

namespace CorrelationStats.Cli;

/// <summary>The spectra of one pair, or the spectrum of one stream, under the user's names.</summary>
/// <param name="X">The name of the first stream.</param>
/// <param name="Y">The name of the second; null for a stream alone.</param>
/// <param name="IsComplex">Whether the samples are complex.</param>
/// <param name="SampleRate">Samples a second, if the rate is known.</param>
/// <param name="Estimate">The spectra; null if there are none.</param>
/// <param name="Problem">Why there are none.</param>
internal sealed record NamedSpectra(
    string X, string? Y, bool IsComplex, long? SampleRate, SpectrumEstimate? Estimate, string? Problem)
{
    private const double HertzInMegahertz = 1e6;

    /// <summary>How the order or the rate of the frames cost some products.</summary>
    public ImmutableArray<string> Warnings { get; private init; } = [];

    public bool IsPair => Y is not null;

    /// <summary>"pair" or "stream".</summary>
    public string Kind => IsPair ? "pair" : "stream";

    public string Name => IsPair ? $"{X},{Y}" : X;

    /// <summary>Every pair, or every stream if there are no pairs.</summary>
    public static NamedSpectra[] AllOf(RecordingSpectra result, StreamNames names)
    {
        return result.Pairs.IsEmpty
            ? [.. result.Streams.Zip(result.Report.Streams, OfStream)]
            : [.. result.Pairs.Zip(result.Report.Pairs, OfPair)];

        NamedSpectra OfPair(PairSpectra pair, PairReport report) =>
            new(names.Of(pair.X), names.Of(pair.Y), report.IsComplex, pair.SampleRate, pair.Estimate, pair.Problem)
            {
                Warnings = pair.Warnings,
            };

        NamedSpectra OfStream(StreamSpectrum stream, StreamReport report) =>
            new(names.Of(stream.Id), Y: null, report.IsComplex, stream.SampleRate, stream.Estimate, stream.Problem)
            {
                Warnings = stream.Warnings,
            };
    }

    /// <summary>Each channel's offset from zero frequency of the sampled band, if the rate is known.</summary>
    public ImmutableArray<double>? Megahertz() => SampleRate is long rate && Estimate is not null
        ? ImmutableArray.CreateRange(Estimate.Frequencies, frequency => frequency * (rate / HertzInMegahertz))
        : null;
}
