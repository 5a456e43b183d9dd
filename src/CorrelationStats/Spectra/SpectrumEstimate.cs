using System.Collections.Immutable;
using System.Numerics;

namespace CorrelationStats;

/// <summary>
/// Measured spectra, corrected for quantization, with their errors and the delay between the signals.
/// </summary>
/// <inheritdoc cref="CorrectedSpectra"/>
public sealed class SpectrumEstimate : CorrectedSpectra
{
    internal SpectrumEstimate(
        ChannelLayout layout, long samples, ChannelValues values, ChannelValues errors, ChannelValues uncorrected)
        : base(layout, samples, values, errors, uncorrected)
    {
    }

    /// <summary>The σ of x, in the units of its curve's thresholds.</summary>
    /// <remarks>
    /// It is NaN if the power does not tell it, as for two levels. The curve is then taken as it was given.
    /// </remarks>
    public double SigmaX { get; internal init; }

    /// <summary>The same for y; NaN for one signal alone.</summary>
    public double SigmaY { get; internal init; }

    /// <summary>The corrected autocorrelation of x, at lags 0 to K − 1.</summary>
    public ImmutableArray<Complex> LagsX { get; internal init; }

    /// <summary>The corrected autocorrelation of y, at lags 0 to K − 1.</summary>
    public ImmutableArray<Complex> LagsY { get; internal init; }

    /// <summary>The corrected cross-correlation, at lags 1 − K to K − 1.</summary>
    public ImmutableArray<Complex> LagsCross { get; internal init; }

    /// <summary>Whether the lags have died out by the end of the window.</summary>
    /// <remarks>
    /// If not, a line is narrower than a channel, or the delay is too long. The errors can then be wrong several times
    /// over. More channels cure it.
    /// </remarks>
    public bool IsResolved { get; internal init; }

    /// <summary>The delay between the signals; null if they show no significant correlation at any lag.</summary>
    /// <remarks>Unrelated signals give one in fewer than one case in a thousand.</remarks>
    public DelayEstimate? Delay { get; internal init; }

    /// <summary>
    /// A summary for people, such as "spectra at 65 frequencies from 1000000 samples, no significant delay".
    /// </summary>
    public override string ToString() =>
        $"{(Y.IsEmpty ? "a spectrum" : "spectra")} at {Frequencies.Length} frequencies from {Samples} samples"
        + (Y.IsEmpty ? "" : $", {Delay?.ToString() ?? "no significant delay"}")
        + (IsResolved ? "" : " (unresolved)");
}
