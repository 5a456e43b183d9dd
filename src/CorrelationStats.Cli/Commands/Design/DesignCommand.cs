using System.CommandLine;

namespace CorrelationStats.Cli;

/// <summary><c>corrstats design</c>: finds the best thresholds and weights for a number of levels.</summary>
internal sealed class DesignCommand : ToolCommand
{
    // Without --efficiency, the input range is that over which at most 1% of the design's efficiency is lost.
    private const double DefaultEfficiencyShare = 0.99;

    private readonly CountOption<int> _levels = new(
        "--levels", "M", "Levels: 2 to 256 for weak signals, 2 to 16 with --rho.", least: 2)
    {
        Required = true,
    };

    private readonly Option<string> _rho = CommonOptions.Text(
        "--rho", "R", "Design for this real rho, between -1 and 1, not for weak signals.");

    private readonly Option<string> _aim = CommonOptions.Text(
        "--aim", "A", "snr (the default), phase (phase SNR) or error (of the corrected rho).");

    private readonly Option<string> _family = CommonOptions.Text(
        "--family", "F", "free (the default), uniform, fixed (the default with --weights) or reduced (four levels).");

    private readonly Option<string> _weights = CommonOptions.Text(
        "--weights", "W", "For fixed and reduced: every weight, or the positive ones, such as 1,3.");

    private readonly Option<string> _efficiency = CommonOptions.Text(
        "--efficiency", "E", "The least efficiency of the input range; by default 99% of the design's.");

    private readonly Option<string> _out = CommonOptions.Text("--out", "FILE", "Save the curve as JSON, for --curve.");

    private readonly Option<string> _plot = CommonOptions.Text(
        "--plot", "FILE", "Draw efficiency against input level, as SVG.");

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
        string defaultFamily = arguments.GetValue(_weights) is null ? "free" : "fixed";
        string family = _family.ReadChoice(arguments, "free", "uniform", "fixed", "reduced") ?? defaultFamily;
        string aim = _aim.ReadChoice(arguments, "snr", "phase", "error") ?? "snr";
        string? curvePath = _out.ReadFilePath(arguments, host);
        string? plotPath = _plot.ReadFilePath(arguments, host);
        if (curvePath is not null && family == "reduced")
        {
            throw new InputException($"{_out.Name} cannot save the reduced correlator, which is no curve. "
                + "Give its threshold and weight as --curve reduced:V0,N.");
        }

        if (curvePath is not null && curvePath == plotPath)
        {
            throw new InputException($"{_out.Name} and {_plot.Name} name the same file, but each needs its own.");
        }

        QuantizerDesign design = Design(arguments, family, AimNamed(aim));
        double leastEfficiency = ReadReal(arguments, _efficiency)
            ?? DefaultEfficiencyShare * design.Correlator.Efficiency;
        var report = new DesignReport(design, family, aim, leastEfficiency);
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
        double rho = ReadReal(arguments, _rho) ?? 0;
        return (family, ReadWeights(arguments, levels)) switch
        {
            ("free", null) => QuantizerDesign.Free(levels, rho, aim),
            ("uniform", null) => QuantizerDesign.Uniform(levels, rho, aim),
            ("fixed", { } weights) => QuantizerDesign.FixedWeights(weights, rho, aim),
            ("reduced", [var low, -1, 1, var high]) when low == -high =>
                QuantizerDesign.ReducedFourLevel(high, rho, aim),
            ("reduced", _) => throw new InputException(
                $"{_family.Name} reduced needs {_levels.Name} 4 and {_weights.Name} 1,N, such as 1,3."),
            ("fixed", _) => throw new InputException($"{_family.Name} fixed needs {_weights.Name}, such as 1,3."),
            _ => throw new InputException(
                $"{_family.Name} {family} chooses its own weights, so it does not take {_weights.Name}."),
        };
    }

    private double[]? ReadWeights(ParseResult arguments, int levels)
    {
        if (arguments.GetValue(_weights) is not { } text)
        {
            return null;
        }

        string name = $"{_weights.Name} {text}: a value";
        double[] given = Array.ConvertAll(text.Split(','), item => Numbers.Real(name, item));
        if (given.Length == levels)
        {
            return given;
        }

        if (given.Length != levels / 2)
        {
            throw new InputException($"{_weights.Name} has {Table.Count(given.Length, "value")}, "
                + Invariant($"but {levels} levels need all {levels}, or the positive {levels / 2}."));
        }

        // The positive weights are mirrored, around a weight of 0 if the number of levels is odd.
        IEnumerable<double> negative = Enumerable.Reverse(given).Select(weight => -weight);
        double[] middle = int.IsOddInteger(levels) ? [0] : [];
        return [.. negative, .. middle, .. given];
    }

    private static DesignAim AimNamed(string aim) => aim switch
    {
        "snr" => DesignAim.Snr,
        "phase" => DesignAim.PhaseSnr,
        _ => DesignAim.CorrectedError,
    };

    private static double? ReadReal(ParseResult arguments, Option<string> option) =>
        arguments.GetValue(option) is { } text ? Numbers.Real(option.Name, text) : null;
}
