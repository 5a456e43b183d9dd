using System.Text.Json.Nodes;
using CorrelationStats.MonteCarlo;

namespace CorrelationStats.Cli;

/// <summary>What <c>simulate --shard</c> does: sees to it that one shard is in its folder, whole.</summary>
internal sealed class ShardJob(Setup setup, Simulation simulation, ShardPlace place, string folder, Host host)
{
    private readonly ShardFile _file = new(Path.Combine(folder, place.FileName), host);

    public int Run(bool json)
    {
        bool skipped = IsFinished();
        if (!skipped)
        {
            AtomicFile.PrepareFolder(host.Resolve(folder));
            CheckForShardsOfAnotherCount();
            SimulateAndSave();
        }

        _file.RemoveDrafts();
        if (json)
        {
            JsonObject result = setup.ToJson();
            result["realizations"] = simulation.Realizations;
            result["seed"] = simulation.Seed;
            result["shard"] = place.Index;
            result["shards"] = place.Count;
            result["launcher"] = place.Launcher;
            result["threads"] = simulation.MaxDegreeOfParallelism;
            result["file"] = _file.Name;
            result["skipped"] = skipped;
            result.WriteTo(host.Output);
        }
        else
        {
            string threads = Table.Count(simulation.MaxDegreeOfParallelism, "thread");
            string origin = place.Launcher is null ? "" : $" (from {place.Launcher}, {threads})";
            string outcome = skipped ? $"skipped, since {_file.Name} is finished" : $"wrote {_file.Name}";
            host.Output.WriteLine($"Shard {place}{origin}: {outcome}");
        }

        return ExitCode.Success;
    }

    private void SimulateAndSave()
    {
        SimulationShard shard;
        using (var progress = new ProgressBar(host, $"shard {place}"))
        {
            shard = simulation.RunShard(place.Index, place.Count, progress, host.Cancellation);
        }

        // A job that was submitted twice may find the same shard there by now, and that one serves.
        string label = ShardLabel.Of(setup);
        if (_file.TryCreate(shard, label) || IsFinished())
        {
            return;
        }

        // The file in the way was damaged and has been set aside, so the name is free again.
        if (!_file.TryCreate(shard, label))
        {
            throw new InputException($"cannot write {_file.Name}: another job is writing it too.");
        }
    }

    /// <summary>Whether the shard is there already.</summary>
    /// <remarks>A damaged one is set aside, and any other file of its name is refused.</remarks>
    private bool IsFinished()
    {
        if (!_file.Exists)
        {
            return false;
        }

        SimulationShard found;
        try
        {
            found = _file.Read();
        }
        catch (InputException damage) when (damage.InnerException is InvalidDataException)
        {
            host.Tell($"{damage.Message} It is now {_file.SetAside()}, and the shard is run again.");
            return false;
        }

        string? difference = found.DifferenceFrom(simulation, place.Count);
        if (found.Index != place.Index)
        {
            difference ??= Invariant($"it holds shard {found.Index}/{found.Count}");
        }

        if (difference is not null)
        {
            throw new InputException(
                $"{_file.Name} is from another run: {difference}. Remove it, or give another --out.");
        }

        return true;
    }

    // When part of an array is submitted again, Slurm presents it as a whole, smaller one. Only the folder shows this.
    private void CheckForShardsOfAnotherCount()
    {
        ShardFile? other = ShardFile.In(folder, host)
            .FirstOrDefault(file => !file.Name.EndsWith(place.FileEnding, StringComparison.Ordinal));
        if (other is null)
        {
            return;
        }

        if (place.Launcher is not null)
        {
            throw new InputException($"--shard auto found shard {place} from {place.Launcher}, "
                + Invariant($"but {other.Name} is not one of {place.Count}. ")
                + "Submit as many tasks as before, since finished shards are skipped; "
                + "or give --shard I/K, or another --out.");
        }

        host.Tell($"warning: {other.Name} is not from a run of {Table.Count(place.Count, "shard")}, "
            + "so merge will refuse the folder as a whole.");
    }
}
