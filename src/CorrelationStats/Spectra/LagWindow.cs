namespace CorrelationStats;

/// <summary>The weights w(τ) that the lags with |τ| &lt; K get before they are transformed into a spectrum.</summary>
public enum LagWindow
{
    /// <summary>
    /// w = cos²(πτ/2K). A line leaks little into distant channels, and neighbouring channels share their noise.
    /// </summary>
    Hann,

    /// <summary>
    /// w = 1. Channels are as narrow as they can be, and a sharp line or band edge rings across the band.
    /// </summary>
    Uniform,
}
