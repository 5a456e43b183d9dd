using System.Collections.Immutable;

namespace CorrelationStats.Recordings;

/// <summary>The corrected spectrum of one stream, or the reason that there is none. Immutable.</summary>
public sealed class StreamSpectrum
{
    internal StreamSpectrum(StreamId id) => Id = id;

    /// <summary>Which stream this is.</summary>
    public StreamId Id { get; }

    /// <summary>N, the number of real or complex samples; 0 or more.</summary>
    public long Samples { get; internal init; }

    /// <summary>The samples in a second, a complex one counting once; null if that is not known.</summary>
    public long? SampleRate { get; internal init; }

    /// <summary>
    /// The spectrum, in <see cref="CorrectedSpectra.X"/>, with its errors; null if there is a <see cref="Problem"/>.
    /// </summary>
    public SpectrumEstimate? Estimate { get; internal init; }

    /// <summary>Why there is no <see cref="Estimate"/>, as a sentence; null if there is one.</summary>
    public string? Problem { get; internal init; }

    /// <summary>A sentence for each way in which the order or the rate of the frames cost some products.</summary>
    /// <remarks>They add to the warnings of its <see cref="StreamReport"/>. Normally there are none.</remarks>
    public ImmutableArray<string> Warnings { get; internal init; } = [];

    /// <summary>The stream with a summary of the estimate, or else the <see cref="Problem"/>.</summary>
    public override string ToString() => $"{Id}: {Estimate?.ToString() ?? Problem}";
}
