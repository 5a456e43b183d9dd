using System.CommandLine;

namespace CorrelationStats.Cli;

internal sealed class DesignCommand : ToolCommand
{
    private const double UsualShare = 0.99;

    private readonly CountOption<int> _levels = new("--levels", "M", "Levels: 2 to 256 for weak signals, 2 to 16 with --rho.", least: 2) { Required = true };
    private readonly Option<string> _rho = Text("--rho", "R", "Design for this real rho, between -1 and 1, not for weak signals.");
    private readonly Option<string> _aim = Text("--aim", "A", "snr (the default), phase (phase SNR) or error (of the corrected rho).");
    private readonly Option<string> _family = Text("--family", "F", "free (the default), uniform, fixed (the default with --weights) or reduced (four levels).");
    private readonly Option<string> _weights = Text("--weights", "W", "For fixed and reduced: every weight, or the positive ones, such as 1,3.");
    private readonly Option<string> _efficiency = Text("--efficiency", "E", "The least efficiency of the input range; by default 99% of the design's.");
    private readonly Option<string> _out = Text("--out", "FILE", "Save the curve as JSON, for --curve.");
    private readonly Option<string> _plot = Text("--plot", "FILE", "Draw efficiency against input level, as SVG.");
    private readonly Option<bool> _json = CommonOptions.Json();

    public DesignCommand()
        : base("design", "The best quantizer, and the input levels it can take.") =>
        AddOptions(_levels, _rho, _aim, _family, _weights, _efficiency, _out, _plot, _json);

    public override IReadOnlyList<string> Examples =>
    [
        "corrstats design --levels 4",
        "corrstats design --levels 16 --family uniform --efficiency 0.98 --plot range.svg",
        "corrstats design --levels 4 --weights 1,3 --rho 0.9 --aim error --out best.json",
    ];

    public override int Run(ParseResult arguments, Host host)
    {
        string family = Choice(arguments, _family, "free", "uniform", "fixed", "reduced") ?? (arguments.GetValue(_weights) is null ? "free" : "fixed");
        string aim = Choice(arguments, _aim, "snr", "phase", "error") ?? "snr";
        string? curvePath = FilePath(arguments, _out, host), plotPath = FilePath(arguments, _plot, host);
        if (curvePath is not null && family == "reduced")
        {
            throw new InputException($"{_out.Name} cannot save the reduced correlator, which is no curve. Give its threshold and weight as --curve reduced:V0,N.");
        }

        if (curvePath is not null && curvePath == plotPath)
        {
            throw new InputException($"{_out.Name} and {_plot.Name} name the same file, but each needs its own.");
        }

        QuantizerDesign design = Design(arguments, family, aim switch { "snr" => DesignAim.Snr, "phase" => DesignAim.PhaseSnr, _ => DesignAim.CorrectedError });
        var report = new DesignReport(design, family, aim, Real(arguments, _efficiency) ?? UsualShare * design.Correlator.Efficiency);
        host.Cancellation.ThrowIfCancellationRequested();
        if (curvePath is not null)
        {
            CurveFile.Write(curvePath, design.Curve);
        }

        if (plotPath is not null)
        {
            AtomicFile.Write(plotPath, SvgFigure.Draw(DesignFigure.Of(report)));
        }

        if (arguments.GetValue(_json))
        {
            report.ToJson().WriteTo(host.Output);
        }
        else
        {
            report.WriteTo(host.Output);
        }

        return ExitCode.Success;
    }

    private QuantizerDesign Design(ParseResult arguments, string family, DesignAim aim)
    {
        int levels = _levels.Read(arguments);
        double rho = Real(arguments, _rho) ?? 0;
        return (family, Weights(arguments, levels)) switch
        {
            ("free", null) => QuantizerDesign.Free(levels, rho, aim),
            ("uniform", null) => QuantizerDesign.Uniform(levels, rho, aim),
            ("fixed", { } weights) => QuantizerDesign.FixedWeights(weights, rho, aim),
            ("reduced", [var low, -1, 1, var high]) when low == -high => QuantizerDesign.ReducedFourLevel(high, rho, aim),
            ("reduced", _) => throw new InputException($"{_family.Name} reduced needs {_levels.Name} 4 and {_weights.Name} 1,N, such as 1,3."),
            ("fixed", _) => throw new InputException($"{_family.Name} fixed needs {_weights.Name}, such as 1,3."),
            _ => throw new InputException($"{_family.Name} {family} chooses its own weights, so it does not take {_weights.Name}."),
        };
    }

    private double[]? Weights(ParseResult arguments, int levels)
    {
        if (arguments.GetValue(_weights) is not { } text)
        {
            return null;
        }

        double[] given = Array.ConvertAll(text.Split(','), item => Numbers.Real($"{_weights.Name} {text}: a value", item));
        return given.Length == levels ? given
            : given.Length == levels / 2 ? [.. Enumerable.Reverse(given).Select(weight => -weight), .. new double[levels % 2], .. given]
            : throw new InputException(Invariant($"{_weights.Name} has {Table.Count(given.Length, "value")}, but {levels} levels need all {levels}, or the positive {levels / 2}."));
    }

    private static Option<string> Text(string name, string placeholder, string description) => new(name) { HelpName = placeholder, Description = description };

    private static double? Real(ParseResult arguments, Option<string> option) => arguments.GetValue(option) is { } text ? Numbers.Real(option.Name, text) : null;

    private static string? Choice(ParseResult arguments, Option<string> option, params string[] choices) =>
        arguments.GetValue(option) is not { } text ? null
        : Array.Find(choices, choice => choice.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException($"{option.Name} is '{text}', but must be one of {string.Join(", ", choices)}.");

    private static string? FilePath(ParseResult arguments, Option<string> option, Host host) => arguments.GetValue(option) switch
    {
        null => null,
        var text when text is "" or "-" || Directory.Exists(host.Resolve(text)) => throw new InputException($"{option.Name} is '{text}', but must name a file."),
        var text => Path.GetFullPath(host.Resolve(text)),
    };
}
