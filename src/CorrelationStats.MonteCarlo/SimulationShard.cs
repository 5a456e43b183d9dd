using System.Collections.Immutable;
using System.Numerics;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace CorrelationStats.MonteCarlo;

/// <summary>One share of a simulation's realizations, to be stored and merged with the others.</summary>
/// <remarks>
/// <see cref="Simulation.RunShard"/> makes one. Shards exchange nothing, so they can run anywhere and in any order.
/// A shard is immutable and safe to share between threads. Every later version reads what this one writes, on any
/// machine.
/// </remarks>
public sealed class SimulationShard
{
    private readonly ShardContents _contents;

    internal SimulationShard(Simulation simulation, ShardContents contents)
    {
        Simulation = simulation;
        _contents = contents;
    }

    private SimulationShard(ShardContents contents)
        : this(new Simulation(contents.Settings), contents)
    {
    }

    /// <summary>The whole simulation, of which this is a share.</summary>
    /// <remarks>The number of threads is not stored, so a shard that was read has the default.</remarks>
    public Simulation Simulation { get; }

    /// <summary>I, which share this is, from 0 to K − 1.</summary>
    public int Index => _contents.Index;

    /// <summary>K, the number of shares, at least 1.</summary>
    public int Count => _contents.Count;

    /// <summary>The label that the shard was stored with; empty if none. Merging ignores it.</summary>
    /// <remarks>The <c>corrstats</c> tool stores the names of the curves here.</remarks>
    public string Label => _contents.Label;

    /// <summary>The share's quantized correlations, in order.</summary>
    /// <remarks>Empty unless <see cref="Simulation.KeepRealizations"/> was set.</remarks>
    public ImmutableArray<Complex> QuantizedRealizations =>
        ImmutableCollectionsMarshal.AsImmutableArray(_contents.Quantized.Values);

    /// <summary>The correlations of the same samples before quantization, likewise.</summary>
    public ImmutableArray<Complex> UnquantizedRealizations =>
        ImmutableCollectionsMarshal.AsImmutableArray(_contents.Unquantized.Values);

    /// <summary>Reads a stream that holds one shard and nothing else, and checks all of it.</summary>
    /// <param name="stream">Any readable stream; it need not seek. It stays open.</param>
    /// <param name="name">
    /// What errors, here and in <see cref="Merge"/>, call it. The default is the path of a <see cref="FileStream"/>.
    /// </param>
    /// <exception cref="InvalidDataException">The shard is truncated or corrupt.</exception>
    /// <exception cref="NotSupportedException">The stream holds no shard, or one of a newer version.</exception>
    public static SimulationShard Read(Stream stream, string? name = null)
    {
        Require.NotNull(stream);
        var reader = new ShardReader(stream, name ?? (stream as FileStream)?.Name);
        return new(reader.Read());
    }

    /// <summary>Joins all the shards of a simulation into the result of <see cref="Simulation.Run"/>.</summary>
    /// <param name="shards">Each shard once. They are enumerated once, and their order does not matter.</param>
    /// <returns>The same realizations bit for bit, if kept, and the same statistics but for rounding.</returns>
    /// <remarks>
    /// The statistics agree with a single run's to 10⁻¹²: of the value itself, or for a skewness, kurtosis or
    /// covariance, of its natural unit. The difference grows slowly with R. Two shards of the VLBA curve at ρ = 0.1,
    /// N = 10⁴ and R = 10⁶ differ from one run by 2·10⁻¹⁴ in a variance and 1.3·10⁻¹³ in a kurtosis. A statistic that
    /// is nothing but rounding, such as the unquantized noise across a complex ρ of magnitude 1, does not repeat.
    /// </remarks>
    /// <exception cref="ArgumentException">
    /// A shard is missing, doubled or of another simulation, or more realizations are kept than an array holds.
    /// </exception>
    public static SimulationResult Merge(IEnumerable<SimulationShard> shards)
    {
        var merger = new ShardMerger(parameterName: nameof(shards));
        Simulation? simulation = null;
        foreach (SimulationShard shard in Require.NotNull(shards))
        {
            merger.Add(Require.NotNull(shard, nameof(shards))._contents);
            simulation ??= shard.Simulation;
        }

        // Finish refuses an empty list, so there is a simulation after it.
        (RealizationSet quantized, RealizationSet unquantized) = merger.Finish();
        return new(simulation!, quantized, unquantized);
    }

    /// <summary>Writes the shard with its settings and checksums.</summary>
    /// <param name="stream">Any writable stream; it need not seek. It stays open.</param>
    /// <param name="label">
    /// A name for the correlator, for reports, of at most 16,384 characters. The default is <see cref="Label"/>.
    /// </param>
    /// <remarks>Each kept realization takes 32 bytes. If none are kept, the size grows with neither N nor R.</remarks>
    public void WriteTo(Stream stream, string? label = null)
    {
        label ??= Label;
        Require.InRange(label.Length, 0, ShardFormat.LongestLabel, "label.Length");
        new ShardWriter(Require.NotNull(stream)).Write(_contents with { Label = label });
    }

    /// <summary>The shard as if its realizations had not been kept, so that a merge needs no room for them.</summary>
    public SimulationShard WithoutRealizations() => new(_contents.WithoutRealizations());

    /// <summary>Tells whether this is a shard of a given run, so that a job can skip one that is finished.</summary>
    /// <param name="simulation">The run's simulation. Its number of threads does not matter.</param>
    /// <param name="count">K, the run's number of shards.</param>
    /// <returns>Null if it is; otherwise the first setting that differs, such as "its seed is 2, not 1".</returns>
    public string? DifferenceFrom(Simulation simulation, int count) =>
        ShardDifference.Describe(_contents, Require.NotNull(simulation).Settings, count);

    /// <summary>The shard in any culture, such as "shard 1/4: 250 of 1000 realizations, seed 7".</summary>
    public override string ToString()
    {
        long held = _contents.Quantized.Moments.Count;
        return Invariant(
            $"shard {Index}/{Count}: {held} of {Simulation.Realizations} realizations, seed {Simulation.Seed}");
    }
}
