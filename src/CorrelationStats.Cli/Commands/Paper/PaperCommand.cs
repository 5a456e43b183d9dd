using System.CommandLine;

namespace CorrelationStats.Cli;

/// <summary><c>corrstats paper</c>: repeats the simulations of Gwinn (2004), and draws its figures.</summary>
internal sealed class PaperCommand : ToolCommand
{
    private readonly Option<string> _out = new("--out")
    {
        HelpName = "DIR",
        Description =
            "Folder for paper.csv and the figures. They cover four levels with thresholds 1 and 0.602 and high weight "
            + "3, at rho = 0, 0.1, ... 0.9 and 0.99. Figure 1 is the curve, 2 the mean, 3 the noise of each part, "
            + "4 the SNR, and 5 its ratio to the unquantized SNR.",
        DefaultValueFactory = _ => ".",
    };

    // The experiment is about the spread of the correlation, which takes at least two realizations.
    private readonly SimulationOptions _size = new(leastRealizations: 2);
    private readonly Option<bool> _json = CommonOptions.Json();

    public PaperCommand()
        : base("paper", "Repeat the experiment of Gwinn's paper: a table, paper.csv and five figures.") =>
        AddOptions([_out, .. _size.All, _json]);

    public override IReadOnlyList<string> Examples =>
        ["corrstats paper --out results", "corrstats paper --samples 1e4 --realizations 1024"];

    public override int Run(ParseResult arguments, Host host)
    {
        SimulationSize size = _size.Read(arguments);
        string typed = arguments.GetRequiredValue(_out);
        if (typed.Length == 0)
        {
            throw new InputException($"{_out.Name} is empty, but must name a folder.");
        }

        string folder = host.Resolve(typed);
        AtomicFile.PrepareFolder(folder);

        PaperExperiment experiment;
        using (var progress = new ProgressBar(host, Name))
        {
            experiment = PaperExperiment.Run(size, progress, host.Cancellation);
        }

        // All is drawn before anything is written, so that an interruption does not leave files of two runs mixed.
        List<(string Name, string Text)> files = [("paper.csv", PaperReport.Csv(experiment))];
        foreach ((int index, Figure figure) in new PaperFigures(experiment).All().Index())
        {
            files.Add((Invariant($"figure{index + 1}.svg"), SvgFigure.Draw(figure)));
        }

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
            string place = typed == "." ? "this folder" : typed;
            host.Output.WriteLine($"Wrote {files[0].Name} and {files[1].Name} to {files[^1].Name} in {place}.");
        }

        return experiment.Verdict.Conclude(host);
    }
}
