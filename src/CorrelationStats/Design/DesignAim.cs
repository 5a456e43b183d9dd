namespace CorrelationStats;

/// <summary>What a quantizer is designed for. For weak signals all three come to the same: the greatest efficiency.</summary>
public enum DesignAim
{
    /// <summary>The greatest SNR of the correlation.</summary>
    Snr,

    /// <summary>The greatest phase SNR, and so the least error of the phase.</summary>
    PhaseSnr,

    /// <summary>The least error of the corrected ρ, sd(r̂)/Υ′(ρ), with the thresholds taken as known.</summary>
    CorrectedError,
}
