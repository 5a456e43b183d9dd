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
            CheckOtherCounts();
            Draw();
        }

        _file.RemoveDrafts();
        if (json)
        {
            JsonObject result = setup.ToJson();
            (result["realizations"], result["seed"], result["shard"], result["shards"]) = (simulation.Realizations, simulation.Seed, place.Index, place.Count);
            (result["launcher"], result["threads"], result["file"], result["skipped"]) = (place.Launcher, simulation.MaxDegreeOfParallelism, _file.Name, skipped);
            result.WriteTo(host.Output);
        }
        else
        {
            string origin = place.Launcher is null ? "" : $" (from {place.Launcher}, {Table.Count(simulation.MaxDegreeOfParallelism, "thread")})";
            host.Output.WriteLine($"Shard {place}{origin}: {(skipped ? $"skipped, since {_file.Name} is finished" : $"wrote {_file.Name}")}");
        }

        return ExitCode.Success;
    }

    private void Draw()
    {
        SimulationShard shard;
        using (var progress = new ProgressBar(host, $"shard {place}"))
        {
            shard = simulation.RunShard(place.Index, place.Count, progress, host.Cancellation);
        }

        // A job that was submitted twice finds the same shard there by now, and that one serves.
        string label = ShardLabel.Of(setup.Curves);
        if (!_file.TryCreate(shard, label) && !IsFinished() && !_file.TryCreate(shard, label))
        {
            throw new InputException($"cannot write {_file.Name}: another job is writing it too.");
        }
    }

    /// <summary>Whether the shard is there already. A damaged one is set aside, and any other file of its name is refused.</summary>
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

        string? difference = found.DifferenceFrom(simulation, place.Count) ?? (found.Index == place.Index ? null : Invariant($"it holds shard {found.Index}/{found.Count}"));
        return difference is null ? true : throw new InputException($"{_file.Name} is from another run: {difference}. Remove it, or give another --out.");
    }

    // Slurm tells part of an array that it is a whole, smaller one. Only the folder shows otherwise.
    private void CheckOtherCounts()
    {
        if (ShardFile.In(folder, host).FirstOrDefault(file => !file.Name.EndsWith(place.FileEnding, StringComparison.Ordinal)) is not { } other)
        {
            return;
        }

        if (place.Launcher is not null)
        {
            throw new InputException(Invariant(
                $"--shard auto found shard {place} from {place.Launcher}, but {other.Name} is not one of {place.Count}. Submit as many tasks as before, since finished shards are skipped; or give --shard I/K, or another --out."));
        }

        host.Tell(Invariant($"warning: {other.Name} is not from a run of {Table.Count(place.Count, "shard")}, so merge will refuse the folder as a whole."));
    }
}
