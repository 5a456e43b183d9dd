namespace CorrelationStats;

/// <summary>The ways in which ρ is found from a correlator's sums. Each has its own noise.</summary>
internal enum Estimator
{
    /// <summary>From the mean product alone, with each σ known.</summary>
    KnownPowers,

    /// <summary>From the mean product, with each σ found from the power of the same samples.</summary>
    SameSamplePowers,

    /// <summary>From the mean product over the geometric mean of those two powers, with each σ known.</summary>
    Normalized,
}
