namespace CorrelationStats;

/// <summary>
/// Where the powers came from that gave each input's σ. The error of a strong correlation depends on it.
/// </summary>
public enum PowerSource
{
    /// <summary>The powers are exact, as if measured over far more samples than the baseline.</summary>
    Known,

    /// <summary>
    /// The powers are the autocorrelations of the very samples that were correlated, as a correlator delivers them.
    /// </summary>
    /// <remarks>
    /// A chance change of the signals' level then moves the powers along with the product. That cancels much of the
    /// noise of a strong ρ, and adds to that of a strong covariance.
    /// </remarks>
    SameSamples,
}
