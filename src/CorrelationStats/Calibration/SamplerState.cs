namespace CorrelationStats;

/// <summary>How much a sampler's state counts say about its input.</summary>
public enum SamplerState
{
    /// <summary>The counts determine both σ and the offset.</summary>
    Measured,

    /// <summary>
    /// The samples lie in two neighbouring levels, as those of a two-level sampler always do. They determine
    /// (threshold − offset)/σ for the threshold between them, but neither σ nor the offset.
    /// </summary>
    OneThreshold,

    /// <summary>
    /// The levels between the two outermost are empty, or span less than 1e-10 σ: σ is too large to measure.
    /// </summary>
    Overdriven,

    /// <summary>
    /// All the samples lie in one level: the sampler is dead, or its input never crosses a threshold.
    /// </summary>
    Dead,
}
