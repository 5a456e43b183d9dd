using System.Numerics;

namespace CorrelationStats;

/// <summary>A value, or an error, in each channel of the two auto-spectra and the cross-spectrum.</summary>
internal sealed record ChannelValues(double[] X, double[] Y, Complex[] Cross)
{
    /// <summary>The values of x alone.</summary>
    public ChannelValues OnlyX => new(X, [], []);
}
