using System.CommandLine;

namespace CorrelationStats.Cli;

internal sealed class PaperCommand : ToolCommand
{
    private readonly Option<string> _out = new("--out") { HelpName = "DIR", Description = "Folder for paper.csv and the figures.", DefaultValueFactory = _ => "." };

    // The experiment is about the spread of the correlation, and that takes two.
    private readonly SimulationOptions _size = new(leastRealizations: 2);
    private readonly Option<bool> _json = CommonOptions.Json();

    public PaperCommand()
        : base("paper", "Repeat the experiment of Gwinn's paper: a table, paper.csv and five figures.") =>
        AddOptions([_out, .. _size.All, _json]);

    public override IReadOnlyList<string> Examples => ["corrstats paper --out results", "corrstats paper --samples 1e4 --realizations 1024"];

    public override int Run(ParseResult arguments, Host host)
    {
        SimulationSize size = _size.Read(arguments);
        string typed = arguments.GetRequiredValue(_out);
        string folder = typed.Length > 0 ? host.Resolve(typed) : throw new InputException($"{_out.Name} is empty, but must name a folder.");
        AtomicFile.PrepareFolder(folder);

        PaperExperiment experiment;
        using (var progress = new ProgressBar(host, Name))
        {
            experiment = PaperExperiment.Run(size, progress, host.Cancellation);
        }

        // All is drawn before anything is written, so that an interruption does not mix this run's files with the last one's.
        (string Name, string Text)[] files =
        [
            ("paper.csv", PaperReport.Csv(experiment)),
            .. PaperFigures.Of(experiment).Select((figure, i) => (Invariant($"figure{i + 1}.svg"), SvgFigure.Draw(figure))),
        ];
        host.Cancellation.ThrowIfCancellationRequested();
        foreach ((string name, string text) in files)
        {
            AtomicFile.Write(Path.Combine(folder, name), text);
        }

        if (arguments.GetValue(_json))
        {
            PaperReport.ToJson(experiment).WriteTo(host.Output);
        }
        else
        {
            PaperReport.WriteTables(experiment, host.Output);
            host.Output.WriteLine($"Wrote {files[0].Name} and {files[1].Name} to {files[^1].Name} in {(typed == "." ? "this folder" : typed)}.");
        }

        return experiment.Verdict.Conclude(host);
    }
}
