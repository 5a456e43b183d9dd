using System.CommandLine;
using CorrelationStats.MonteCarlo;

namespace CorrelationStats.Cli;

/// <summary>Joins shards, holding the realizations of only one at a time.</summary>
internal sealed class MergeCommand : ToolCommand
{
    private readonly Argument<string[]> _paths = new("PATH") { Arity = ArgumentArity.OneOrMore, Description = "Shards, or folders that hold them." };
    private readonly Option<string> _csv = RealizationsCsv.Option();
    private readonly Option<bool> _json = CommonOptions.Json();

    public MergeCommand()
        : base("merge", "Join the shards of a simulation, and compare it with theory.")
    {
        Add(_paths);
        AddOptions(_csv, _json);
    }

    public override IReadOnlyList<string> Examples => ["corrstats merge shards", "corrstats merge monday tuesday/shard-3-of-4.shard --csv realizations.csv --json"];

    public override int Run(ParseResult arguments, Host host)
    {
        ShardFile[] files = [.. arguments.GetRequiredValue(_paths).SelectMany(path => Find(path, host))];
        RealizationsCsv? csv = RealizationsCsv.Prepare(arguments.GetValue(_csv), host);
        var byIndex = new SortedDictionary<int, ShardFile>();
        string label = "";
        SimulationResult result;
        using (var progress = new ProgressBar(host, Name))
        {
            IProgress<double> reading = progress.Part(0, csv is null ? 1 : 2), writing = progress.Part(1, 2);
            result = SimulationShard.Merge(files.Select((file, done) =>
            {
                reading.Report((double)done / files.Length);
                SimulationShard shard = Read(file, mustKeep: csv is not null);
                (byIndex[shard.Index], label) = (file, shard.Index == 0 ? shard.Label : label);
                return shard.WithoutRealizations();
            }));
            csv?.Write(
                byIndex.Select(entry =>
                {
                    writing.Report((double)entry.Key / files.Length);
                    SimulationShard shard = Read(entry.Value, mustKeep: true);
                    return shard.Index == entry.Key && shard.WithoutRealizations().DifferenceFrom(result.Simulation, files.Length) is null
                        ? (shard.QuantizedRealizations, shard.UnquantizedRealizations)
                        : throw new InputException($"{entry.Value.Name} was replaced during the merge.");
                }),
                result.Simulation.RealSamples);
        }

        Setup setup = ShardLabel.SetupOf(result.Simulation, label);
        return new SimulationReport(setup, result, setup.Curves.Correlator.Statistics(setup.Rho, setup.Samples)).Conclude(host, arguments.GetValue(_json));
    }

    private static SimulationShard Read(ShardFile file, bool mustKeep)
    {
        SimulationShard shard = file.Read();
        return mustKeep && !shard.Simulation.KeepRealizations
            ? throw new InputException($"{file.Name} holds no realizations for --csv, since it was simulated without --keep.")
            : shard;
    }

    private static ShardFile[] Find(string path, Host host)
    {
        if (path.Length == 0 || !Path.Exists(host.Resolve(path)))
        {
            throw new InputException(path.StartsWith('-') ? $"merge does not take '{path}'. See corrstats merge --help." : $"cannot read '{path}': there is no such file or folder.");
        }

        ShardFile[] files = Directory.Exists(host.Resolve(path)) ? [.. ShardFile.In(path, host)] : [new(path, host)];
        return files.Length > 0 ? files : throw new InputException($"{path} holds no shards: no file there ends in {ShardFile.Extension}.");
    }
}
