namespace CorrelationStats.Recordings;

/// <summary>Which lags are wanted.</summary>
/// <param name="Channels">L, an even number from 4 to 65,536.</param>
/// <param name="IsComplex">Whether a sample has two parts.</param>
/// <param name="IsPair">Whether there are two signals, or one alone.</param>
internal readonly record struct LagShape(int Channels, bool IsComplex, bool IsPair)
{
    /// <summary>K: the lags are those with |τ| &lt; K.</summary>
    public int Reach => IsComplex ? Channels / 2 : Channels;

    /// <summary>The numbers in one sample.</summary>
    public int Parts => IsComplex ? 2 : 1;

    public int Signals => IsPair ? 2 : 1;
}
