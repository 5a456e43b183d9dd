namespace CorrelationStats.MonteCarlo;

/// <summary>All that one shard holds.</summary>
/// <param name="Settings">Those of the whole simulation.</param>
/// <param name="Index">I, which shard this is, from 0.</param>
/// <param name="Count">K, the number of shards.</param>
/// <param name="Quantized">The shard's realizations of the quantized correlation.</param>
/// <param name="Unquantized">The correlations of the same samples before quantization.</param>
internal sealed record ShardContents(
    SimulationSettings Settings, int Index, int Count, RealizationSet Quantized, RealizationSet Unquantized)
{
    /// <summary>A name for the correlator, for reports. It is stored, and merging ignores it.</summary>
    public string Label { get; init; } = "";

    /// <summary>What messages call the place that the shard was read from. It is not stored.</summary>
    public string? Source { get; init; }

    /// <summary>The shard of the same simulation run without keeping its realizations.</summary>
    public ShardContents WithoutRealizations() => this with
    {
        Settings = Settings with { KeepRealizations = false },
        Quantized = Quantized with { Values = [] },
        Unquantized = Unquantized with { Values = [] },
    };
}
