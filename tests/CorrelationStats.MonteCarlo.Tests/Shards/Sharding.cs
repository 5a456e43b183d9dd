namespace CorrelationStats.MonteCarlo.Tests;

internal static class Sharding
{
    public static byte[] Stored(this SimulationShard shard, string? label = null)
    {
        using var stream = new MemoryStream();
        shard.WriteTo(stream, label);
        return stream.ToArray();
    }

    public static SimulationShard Read(byte[] bytes, string? name = "a.shard") => SimulationShard.Read(new MemoryStream(bytes), name);

    /// <summary>Every shard of a simulation, each stored and read back.</summary>
    public static SimulationShard[] Shards(this Simulation simulation, int count) =>
        [.. Enumerable.Range(0, count).Select(index => Read(simulation.RunShard(index, count).Stored(), $"{index}.shard"))];
}
