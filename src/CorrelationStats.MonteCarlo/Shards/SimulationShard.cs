using System.Collections.Immutable;
using System.Numerics;
using System.Runtime.InteropServices;

namespace CorrelationStats.MonteCarlo;

/// <summary>One share of a simulation's realizations, from <see cref="Simulation.RunShard"/>, to be stored and merged with the others.</summary>
/// <remarks>Immutable and safe to share between threads. Every later version reads what this one writes, on any machine.</remarks>
public sealed class SimulationShard
{
    private const int LongestLabel = 16_384;

    internal SimulationShard(Simulation simulation, int index, int count, Gathered quantized, Gathered unquantized) =>
        (Simulation, Index, Count, Quantized, Unquantized) = (simulation, index, count, quantized, unquantized);

    /// <summary>The whole simulation, of which this is a share.</summary>
    public Simulation Simulation { get; }

    /// <summary>I, which share this is, from 0 to K − 1.</summary>
    public int Index { get; }

    /// <summary>K, the number of shares, at least 1.</summary>
    public int Count { get; }

    /// <summary>The label that the shard was stored with; empty if none. It is not a setting, and merging ignores it.</summary>
    public string Label { get; internal init; } = "";

    /// <summary>The share's quantized correlations, in order, if <see cref="Simulation.KeepRealizations"/> was set; otherwise empty.</summary>
    public ImmutableArray<Complex> QuantizedRealizations => ImmutableCollectionsMarshal.AsImmutableArray(Quantized.Kept);

    /// <summary>The correlations of the same samples before quantization, likewise.</summary>
    public ImmutableArray<Complex> UnquantizedRealizations => ImmutableCollectionsMarshal.AsImmutableArray(Unquantized.Kept);

    internal Gathered Quantized { get; }

    internal Gathered Unquantized { get; }

    /// <summary>What messages call the place that the shard was read from.</summary>
    internal string? Source { get; init; }

    /// <summary>Reads a stream that holds one shard and nothing else, and checks all of it. The stream stays open.</summary>
    /// <param name="stream">Any readable stream; it need not seek.</param>
    /// <param name="name">What errors, here and in <see cref="Merge"/>, call it. The default is the path of a <see cref="FileStream"/>.</param>
    /// <exception cref="InvalidDataException">The shard is truncated or corrupt.</exception>
    /// <exception cref="NotSupportedException">The stream holds no shard, or one of a newer version.</exception>
    public static SimulationShard Read(Stream stream, string? name = null) =>
        new ShardReader(Require.NotNull(stream), name ?? (stream as FileStream)?.Name).Read();

    /// <summary>Joins all the shards of a simulation into the result of <see cref="Simulation.Run"/>.</summary>
    /// <param name="shards">Each shard once, in any order, which leaves no trace in the result. They are enumerated once.</param>
    /// <returns>The same realizations bit for bit, if they were kept, and the same statistics but for rounding.</returns>
    /// <exception cref="ArgumentException">A shard is missing, doubled or of another simulation, or more realizations are kept than an array holds.</exception>
    public static SimulationResult Merge(IEnumerable<SimulationShard> shards) => ShardMerger.Merge(Require.NotNull(shards));

    /// <summary>Writes the shard with its settings and checksums. The stream stays open.</summary>
    /// <param name="stream">Any writable stream; it need not seek.</param>
    /// <param name="label">A name for the correlator, for reports, of at most 16,384 characters. The default is <see cref="Label"/>.</param>
    public void WriteTo(Stream stream, string? label = null)
    {
        label ??= Label;
        Require.InRange(label.Length, 0, LongestLabel, "label.Length");
        ShardWriter.Write(this, label, Require.NotNull(stream));
    }

    /// <summary>The shard as if its realizations had not been kept, so that a merge of many needs no room for them.</summary>
    public SimulationShard WithoutRealizations() =>
        new(Simulation.WithoutKeeping(), Index, Count, Quantized with { Kept = [] }, Unquantized with { Kept = [] }) { Label = Label, Source = Source };

    /// <summary>Tells whether this is a shard of a given run, as a job must know before it skips one that it finds finished.</summary>
    /// <param name="simulation">The run's simulation. Its number of threads does not matter.</param>
    /// <param name="count">K, the run's number of shards.</param>
    /// <returns>Null if it is; otherwise the first setting that differs, in words such as "its seed is 2, not 1".</returns>
    public string? DifferenceFrom(Simulation simulation, int count) => ShardSettings.Difference(this, Require.NotNull(simulation), count);
}
