using System.Collections.Immutable;

namespace CorrelationStats.Recordings;

/// <summary>What a <see cref="RecordingSpectrometer"/> found. Immutable.</summary>
public sealed class RecordingSpectra
{
    internal RecordingSpectra(
        RecordingReport report, ImmutableArray<PairSpectra> pairs, ImmutableArray<StreamSpectrum> streams) =>
        (Report, Pairs, Streams) = (report, pairs, streams);

    /// <summary>The damage, the samplers' health and the zero lags, as the analysis alone reports them.</summary>
    public RecordingReport Report { get; }

    /// <summary>The spectra of each of <see cref="RecordingReport.Pairs"/>, in the same order.</summary>
    public ImmutableArray<PairSpectra> Pairs { get; }

    /// <summary>
    /// If there are no pairs, the spectrum of each of <see cref="RecordingReport.Streams"/>, in the same order;
    /// otherwise empty.
    /// </summary>
    public ImmutableArray<StreamSpectrum> Streams { get; }

    /// <summary>How many spectra there are, such as <c>spectra of 1 of 2 pairs</c>.</summary>
    public override string ToString()
    {
        int found = Pairs.Count(pair => pair.Problem is null) + Streams.Count(stream => stream.Problem is null);
        string all = Pairs.IsEmpty ? VdifText.Count(Streams.Length, "stream") : VdifText.Count(Pairs.Length, "pair");
        return FormattableString.Invariant($"spectra of {found} of {all}");
    }
}
