using System.Collections.Immutable;

namespace CorrelationStats;

/// <summary>What a spectrometer will measure, before and after correction, and the noise of each channel.</summary>
/// <inheritdoc cref="CorrectedSpectra"/>
public sealed class SpectrumPrediction : CorrectedSpectra
{
    internal SpectrumPrediction(
        ChannelLayout layout, long samples, ChannelValues values, ChannelValues errors, ChannelValues uncorrected)
        : base(layout, samples, values, errors, uncorrected)
    {
    }

    /// <summary>The SNR of a weak correlation in each channel, over that without quantization; in [0, 1].</summary>
    /// <remarks>Quantization noise spreads over the whole band, so it costs the weak channels most.</remarks>
    public ImmutableArray<double> Efficiency { get; internal init; }

    /// <summary>
    /// A summary for people, such as "spectra at 65 frequencies for 1000000 samples, efficiency 0.771 to 0.934".
    /// </summary>
    public override string ToString() => $"spectra at {Frequencies.Length} frequencies for {Samples} samples, "
        + FormattableString.Invariant($"efficiency {Efficiency.Min():F3} to {Efficiency.Max():F3}");
}
