using System.Numerics;
using static System.FormattableString;

namespace CorrelationStats.MonteCarlo;

/// <summary>Checks that shards make one whole simulation, and folds them by index, whatever order they come in.</summary>
internal static class ShardMerger
{
    private const int MostGapsNamed = 20;

    public static SimulationResult Merge(IEnumerable<SimulationShard> shards)
    {
        // Only the first shard is held whole, since each has its own copy of the settings.
        SimulationShard? first = null;
        string firstName = "";
        var parts = new SortedDictionary<int, (string Name, Gathered Quantized, Gathered Unquantized)>();
        foreach (SimulationShard shard in shards)
        {
            string name = Require.NotNull(shard, nameof(shards)).Source ?? Invariant($"shards[{parts.Count}]");
            if (first is null)
            {
                (first, firstName) = (shard, name);
                first.Simulation.CheckSize(first.Simulation.Realizations);
            }
            else if (shard.DifferenceFrom(first.Simulation, first.Count) is { } difference)
            {
                throw Require.Invalid(nameof(shards), $"{name} is not of the same run as {firstName}: {difference}.");
            }

            if (!parts.TryAdd(shard.Index, (name, shard.Quantized, shard.Unquantized)))
            {
                throw Require.Invalid(nameof(shards), $"Shard {shard.Index}/{shard.Count} is given twice: as {parts[shard.Index].Name} and as {name}.");
            }
        }

        if (first is null)
        {
            throw Require.Invalid(nameof(shards), $"shards is empty, but must hold every shard of a simulation.");
        }

        int missing = first.Count - parts.Count;
        if (missing > 0)
        {
            string[] gaps = [.. Gaps(parts.Keys, first.Count).Take(MostGapsNamed + 1).Select((gap, k) => k < MostGapsNamed ? gap : "...")];
            throw missing == 1
                ? Require.Invalid(nameof(shards), $"Shard {gaps[0]}/{first.Count} is missing from the run of {firstName}.")
                : Require.Invalid(nameof(shards), $"{missing} of {first.Count} shards are missing from the run of {firstName}: {string.Join(", ", gaps)}.");
        }

        return new(first.Simulation, Join([.. parts.Values.Select(part => part.Quantized)]), Join([.. parts.Values.Select(part => part.Unquantized)]));
    }

    private static IEnumerable<string> Gaps(IEnumerable<int> present, int count)
    {
        long next = 0;
        foreach (int index in present.Append(count))
        {
            if (index > next)
            {
                yield return index == next + 1 ? Invariant($"{next}") : Invariant($"{next}-{index - 1}");
            }

            next = index + 1L;
        }
    }

    private static Gathered Join(Gathered[] parts)
    {
        SampleMoments moments = default;
        var kept = new Complex[parts.Sum(part => part.Kept.Length)];
        int filled = 0;
        foreach (Gathered part in parts)
        {
            moments.Merge(part.Moments);
            part.Kept.CopyTo(kept, filled);
            filled += part.Kept.Length;
        }

        return new(moments, kept);
    }
}
