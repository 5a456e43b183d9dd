using System.Numerics;

namespace CorrelationStats.Recordings;

/// <summary>Which lags are wanted, and the lengths that follow from that.</summary>
/// <param name="Channels">L, an even number from 4 to 65,536.</param>
/// <param name="IsComplex">Whether a sample has two parts.</param>
/// <param name="IsPair">Whether there are two signals, or one alone.</param>
internal readonly record struct LagShape(int Channels, bool IsComplex, bool IsPair)
{
    // Longer blocks spend less on their ends, but leave the second-level cache at 1024 channels.
    private const int EndsPerBlock = 8;

    // Blocks of few channels still fit the first-level cache at this length. The longest saves memory.
    private const int ShortestBlock = 1 << 11;
    private const int LongestBlock = 1 << 18;

    /// <summary>K: the lags are those with |τ| &lt; K.</summary>
    public int Reach => IsComplex ? Channels / 2 : Channels;

    /// <summary>The numbers in one sample.</summary>
    public int Parts => IsComplex ? 2 : 1;

    public int Signals => IsPair ? 2 : 1;

    /// <summary>The ordered pairs of signals: xx alone, or xx, xy, yx and yy.</summary>
    public int Products => Signals * Signals;

    /// <summary>The samples in the head or the tail of a block: a power of two, and at least K.</summary>
    public int EndLength =>
        Math.Max((int)BitOperations.RoundUpToPowerOf2((uint)Reach), FloatTransform.ShortestSingle / 2);

    /// <summary>The points of a block's transform.</summary>
    public int BlockLength => Math.Clamp(EndsPerBlock * EndLength, ShortestBlock, LongestBlock);
}
