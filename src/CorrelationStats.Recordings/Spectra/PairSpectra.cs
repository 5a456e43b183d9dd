using System.Collections.Immutable;

namespace CorrelationStats.Recordings;

/// <summary>The corrected spectra of two streams, or the reason that there are none. Immutable.</summary>
public sealed class PairSpectra
{
    internal PairSpectra(StreamId x, StreamId y) => (X, Y) = (x, y);

    /// <summary>The first stream.</summary>
    public StreamId X { get; }

    /// <summary>The second stream, the one that is conjugated.</summary>
    public StreamId Y { get; }

    /// <summary>N, the real or complex samples that both streams hold for the same times; 0 or more.</summary>
    public long Samples { get; internal init; }

    /// <summary>The samples in a second, a complex one counting once; null if that is not known.</summary>
    public long? SampleRate { get; internal init; }

    /// <summary>Both autos, the cross-spectrum and the delay; null if there is a <see cref="Problem"/>.</summary>
    /// <remarks>
    /// Each auto, and its error, comes from all the samples of its own stream. The thresholds are in units of the
    /// measured σ, so the estimate's own σ say nothing: <see cref="StreamReport.Sigma"/> has the level.
    /// </remarks>
    public SpectrumEstimate? Estimate { get; internal init; }

    /// <summary>Why there is no <see cref="Estimate"/>, as a sentence; null if there is one.</summary>
    public string? Problem { get; internal init; }

    /// <summary>A sentence for each way in which the order or the rate of the frames cost some products.</summary>
    /// <remarks>They add to the warnings of the pair's <see cref="PairReport"/>. Normally there are none.</remarks>
    public ImmutableArray<string> Warnings { get; internal init; } = [];

    /// <summary>The streams with a summary of the estimate, or else the <see cref="Problem"/>.</summary>
    public override string ToString() => $"{new StreamPair(X, Y)}: {Estimate?.ToString() ?? Problem}";
}
