using System.CommandLine;
using CorrelationStats.MonteCarlo;

namespace CorrelationStats.Cli;

/// <summary><c>corrstats merge</c>: joins shards, holding the realizations of only one at a time.</summary>
internal sealed class MergeCommand : ToolCommand
{
    private readonly Argument<string[]> _paths = new("PATH")
    {
        Arity = ArgumentArity.OneOrMore,
        Description =
            "Shards, or folders of .shard files. The statistics are those of a single run but for rounding: within "
            + "1e-12 of each value, or of the natural unit of a skewness, kurtosis or covariance. A statistic that is "
            + "nothing but rounding, such as the unquantized noise across a complex rho of magnitude 1, can differ.",
    };

    private readonly Option<string> _csv = RealizationsCsv.Option();
    private readonly Option<bool> _json = CommonOptions.Json();

    public MergeCommand()
        : base("merge", "Join the shards of a simulation, and compare it with theory.")
    {
        Add(_paths);
        AddOptions(_csv, _json);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "corrstats merge shards",
        "corrstats merge monday tuesday/shard-3-of-4.shard --csv realizations.csv --json",
    ];

    public override int Run(ParseResult arguments, Host host)
    {
        ShardFile[] files = [.. arguments.GetRequiredValue(_paths).SelectMany(path => Find(path, host))];
        RealizationsCsv? csv = RealizationsCsv.Prepare(arguments.GetValue(_csv), host);
        var filesByIndex = new SortedDictionary<int, ShardFile>();
        string label = "";
        SimulationResult result;
        using (var progress = new ProgressBar(host, Name))
        {
            // The first pass checks and joins the statistics. Only then does a second copy the realizations.
            int passes = csv is null ? 1 : 2;
            result = SimulationShard.Merge(ReadStatistics(progress.Part(0, passes)));
            csv?.Write(ReadRealizations(result.Simulation, progress.Part(1, passes)), result.Simulation.RealSamples);
        }

        Setup setup = ShardLabel.SetupOf(result.Simulation, label);
        if (setup is { Curves.Correlator.HasProductTable: true, Signals.IsWhite: false })
        {
            throw new InputException("these shards hold a table of products with coloured signals, which has no theory "
                + "to compare with. Join them with SimulationShard.Merge in the library.");
        }

        var theory = Prediction.Of(setup.Curves.Correlator, setup);
        return new SimulationReport(setup, result, theory).Conclude(host, arguments.GetValue(_json));

        // On the way, it notes which file holds which shard, and the label of the first.
        IEnumerable<SimulationShard> ReadStatistics(IProgress<double> progress)
        {
            foreach ((int done, ShardFile file) in files.Index())
            {
                progress.Report((double)done / files.Length);
                SimulationShard shard = Read(file, needsRealizations: csv is not null);
                filesByIndex[shard.Index] = file;
                if (shard.Index == 0)
                {
                    label = shard.Label;
                }

                yield return shard.WithoutRealizations();
            }
        }

        IEnumerable<RealizationBatch> ReadRealizations(Simulation merged, IProgress<double> progress)
        {
            foreach ((int index, ShardFile file) in filesByIndex)
            {
                progress.Report((double)index / files.Length);
                SimulationShard shard = Read(file, needsRealizations: true);
                bool isSameRun = shard.WithoutRealizations().DifferenceFrom(merged, files.Length) is null;
                if (shard.Index != index || !isSameRun)
                {
                    throw new InputException($"{file.Name} was replaced during the merge.");
                }

                yield return new(shard.QuantizedRealizations, shard.UnquantizedRealizations);
            }
        }
    }

    private static SimulationShard Read(ShardFile file, bool needsRealizations)
    {
        SimulationShard shard = file.Read();
        if (needsRealizations && !shard.Simulation.KeepRealizations)
        {
            throw new InputException(
                $"{file.Name} holds no realizations for --csv, since it was simulated without --keep.");
        }

        return shard;
    }

    /// <summary>The shard that a path names, or the shards in the folder that it names.</summary>
    private static ShardFile[] Find(string path, Host host)
    {
        if (path.Length == 0 || !Path.Exists(host.Resolve(path)))
        {
            // The parser takes a mistyped option for a path.
            throw new InputException(path.StartsWith('-')
                ? $"merge does not take '{path}'. See corrstats merge --help."
                : $"cannot read '{path}': there is no such file or folder.");
        }

        ShardFile[] files = Directory.Exists(host.Resolve(path)) ? [.. ShardFile.In(path, host)] : [new(path, host)];
        return files.Length > 0
            ? files
            : throw new InputException($"{path} holds no shards: no file there ends in {ShardFile.Extension}.");
    }
}
