namespace CorrelationStats.Recordings;

/// <summary>What can be wrong with a sampler. A fault is named only if it is both beyond chance and large enough to matter.</summary>
public enum SamplerFault
{
    /// <summary>The stream stays in one state, or has no samples.</summary>
    Dead,

    /// <summary>The input is so strong that more than 1% of the efficiency is lost.</summary>
    InputLevelTooHigh,

    /// <summary>The input is so weak that more than 1% of the efficiency is lost.</summary>
    InputLevelTooLow,

    /// <summary>The input's mean is more than 0.1σ from zero.</summary>
    DcOffset,

    /// <summary>States that should hold more than 1% of the samples never occur.</summary>
    MissingStates,

    /// <summary>More than 2% of the samples are not where a Gaussian input would put them.</summary>
    NotGaussian,

    /// <summary>The histogram is U-shaped, as when two's complement is read as offset binary, or the reverse.</summary>
    UShaped,
}
