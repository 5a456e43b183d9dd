using static System.FormattableString;

namespace CorrelationStats.MonteCarlo;

/// <summary>Checks that shards make one whole simulation, and joins them in the order of their indices.</summary>
/// <param name="parameterName">The caller's name for the list of shards, for its errors.</param>
internal sealed class ShardMerger(string parameterName)
{
    // Keeps the message to a line or two when thousands of shards are missing.
    private const int MostGapsNamed = 20;

    private readonly SortedDictionary<int, Entry> _entries = [];

    // Each shard has its own copy of the settings, which can hold a large table. Only the first copy is kept.
    private ShardContents? _first;
    private string _firstName = "";

    /// <summary>Takes one more shard, and refuses one of another run or one that is already there.</summary>
    public void Add(ShardContents shard)
    {
        string name = shard.Source ?? Invariant($"{parameterName}[{_entries.Count}]");
        if (_first is null)
        {
            // Each shard fits an array, but the realizations of all of them together may not.
            shard.Settings.CheckSize(shard.Settings.Realizations);
            _first = shard;
            _firstName = name;
        }
        else if (ShardDifference.Describe(shard, _first.Settings, _first.Count) is { } difference)
        {
            throw Invalid($"{name} is not of the same run as {_firstName}: {difference}.");
        }

        if (_entries.TryGetValue(shard.Index, out Entry? earlier))
        {
            throw Invalid($"Shard {shard.Index}/{shard.Count} is given twice: as {earlier.Name} and as {name}.");
        }

        _entries.Add(shard.Index, new Entry(name, shard.Quantized, shard.Unquantized));
    }

    /// <summary>Joins the shards, and refuses if any is missing.</summary>
    public (RealizationSet Quantized, RealizationSet Unquantized) Finish()
    {
        if (_first is null)
        {
            throw Invalid($"{parameterName} is empty, but must hold every shard of a simulation.");
        }

        CheckNoneMissing(_first.Count);
        RealizationSet[] quantized = [.. _entries.Values.Select(entry => entry.Quantized)];
        RealizationSet[] unquantized = [.. _entries.Values.Select(entry => entry.Unquantized)];
        return (RealizationSet.Concatenate(quantized), RealizationSet.Concatenate(unquantized));
    }

    private void CheckNoneMissing(int count)
    {
        int missing = count - _entries.Count;
        if (missing == 0)
        {
            return;
        }

        // One gap more than can be named shows whether the list must be cut short.
        string[] gaps = [.. Gaps(count).Take(MostGapsNamed + 1)];
        if (gaps.Length > MostGapsNamed)
        {
            gaps[^1] = "...";
        }

        string list = string.Join(", ", gaps);
        throw missing == 1
            ? Invalid($"Shard {list}/{count} is missing from the run of {_firstName}.")
            : Invalid($"{missing} of {count} shards are missing from the run of {_firstName}: {list}.");
    }

    /// <summary>Each range of missing indices, as "3" or "5-9".</summary>
    private IEnumerable<string> Gaps(int count)
    {
        // The count stands for a shard after the last, so that a gap at the end is found like any other.
        long expected = 0;
        foreach (int index in _entries.Keys.Append(count))
        {
            if (index > expected)
            {
                yield return index == expected + 1 ? Invariant($"{expected}") : Invariant($"{expected}-{index - 1}");
            }

            expected = index + 1L;
        }
    }

    private ArgumentException Invalid(FormattableString message) => Require.Invalid(parameterName, message);

    private sealed record Entry(string Name, RealizationSet Quantized, RealizationSet Unquantized);
}
