namespace CorrelationStats;

/// <summary>What a quantizer is designed for.</summary>
/// <remarks>For weak signals all three aims come to the same: the greatest efficiency.</remarks>
public enum DesignAim
{
    /// <summary>The greatest SNR of the correlation (Gwinn (2004), eq. 45).</summary>
    Snr,

    /// <summary>The greatest phase SNR (Gwinn (2004), eq. 47), and so the least error of the phase.</summary>
    PhaseSnr,

    /// <summary>The least error of the corrected ρ, sd(r̂)/Υ′(ρ), with the thresholds taken as known.</summary>
    CorrectedError,
}
