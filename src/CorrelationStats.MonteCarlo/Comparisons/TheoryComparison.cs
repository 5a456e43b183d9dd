namespace CorrelationStats.MonteCarlo;

/// <summary>Both correlations of a simulation beside their exact statistics.</summary>
/// <remarks>Immutable and safe to share between threads.</remarks>
public sealed class TheoryComparison
{
    internal TheoryComparison(Comparison quantized, Comparison unquantized)
    {
        Quantized = quantized;
        Unquantized = unquantized;
    }

    /// <summary>The correlation that the simulation's correlator gave.</summary>
    public Comparison Quantized { get; }

    /// <summary>The correlation of the same samples before quantization.</summary>
    public Comparison Unquantized { get; }

    /// <summary>The largest |z| of either correlation.</summary>
    public double LargestZ => Math.Max(Quantized.LargestZ, Unquantized.LargestZ);

    /// <summary>The worst row of each comparison, in any culture.</summary>
    public override string ToString() => $"quantized: {Quantized}; unquantized: {Unquantized}";
}
