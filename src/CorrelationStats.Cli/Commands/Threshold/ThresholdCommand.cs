using System.CommandLine;
using System.Text.Json.Nodes;

namespace CorrelationStats.Cli;

/// <summary><c>corrstats threshold</c>: the level that a correlation exceeds with a given probability.</summary>
internal sealed class ThresholdCommand : ToolCommand
{
    // Close to the smallest double that has full precision.
    public const double LeastProbability = 1e-300;

    private readonly CurveOptions _curves = new();
    private readonly CountOption<long> _samples = CommonOptions.Samples();

    private readonly Option<string> _falseAlarm = new("--false-alarm")
    {
        HelpName = "A",
        Required = true,
        Description = "The chance that the real part may exceed the threshold.",
    };

    private readonly RhoOption _rho = new() { Required = false, DefaultValueFactory = _ => "0" };
    private readonly Option<bool> _real = CommonOptions.Real();
    private readonly Option<bool> _json = CommonOptions.Json();

    private readonly Option<string> _plot = CommonOptions.Text(
        "--plot", "FILE", "Draw the tail and the Gaussian's as SVG.");

    public ThresholdCommand()
        : base("threshold", "The detection threshold for a false-alarm rate, beside the Gaussian one.")
    {
        _samples.Required = true;
        AddOptions([.. _curves.All, _samples, _falseAlarm, _rho, _real, _json, _plot]);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "corrstats threshold --curve four:1,3 --samples 100 --false-alarm 1e-9",
        "corrstats threshold --curve chime --sigma 2 --samples 100 --false-alarm 1e-9",
        "corrstats threshold --curve vlba --samples 200 --false-alarm 1e-6 --rho 0.5 --real --plot tail.svg",
    ];

    public override int Run(ParseResult arguments, Host host)
    {
        var setup = new Setup(
            _curves.Read(arguments, host), _rho.Read(arguments), _samples.Read(arguments), arguments.GetValue(_real));
        string text = arguments.GetRequiredValue(_falseAlarm);
        if (!Numbers.TryReal(text, out double falseAlarm) || falseAlarm is < LeastProbability or >= 1)
        {
            throw new InputException(
                $"{_falseAlarm.Name} is '{text}', but must be at least 1e-300 and below 1, such as 1e-9.");
        }

        Correlator correlator = setup.Curves.Correlator;
        double rho = setup.Rho.Real;
        CorrelationDistribution distribution = setup.Real
            ? correlator.RealSampleDistribution(rho, setup.Samples)
            : correlator.Distribution(rho, setup.Samples);
        double threshold = distribution.Threshold(falseAlarm);
        double gaussian = distribution.GaussianThreshold(falseAlarm);
        if (arguments.GetValue(_plot) is { } file)
        {
            Figure figure = TailFigure.Of(distribution, setup, falseAlarm, threshold);
            AtomicFile.Write(host.Resolve(file), SvgFigure.Draw(figure));
        }

        setup.Curves.WarnOfAssumedSigma(host);
        if (arguments.GetValue(_json))
        {
            JsonObject json = setup.ToJson();
            json["falseAlarm"] = falseAlarm;
            json["threshold"] = threshold;
            json["tail"] = distribution.Tail(threshold);
            json["gaussianThreshold"] = gaussian;
            json["tailAtGaussianThreshold"] = distribution.Tail(gaussian);
            json["mean"] = distribution.Mean;
            json["variance"] = distribution.Variance;
            json["skewness"] = distribution.Skewness;
            json["excessKurtosis"] = distribution.ExcessKurtosis;
            json["spacing"] = distribution.Spacing;
            json["isExact"] = distribution.IsExact;
            json.WriteTo(host.Output);
        }
        else
        {
            var table = new Table("Distribution", "Threshold", "True false-alarm rate");
            string method = TailFigure.Method(distribution);
            table.Add(method, Table.Number(threshold), Table.Number(distribution.Tail(threshold), 4));
            table.Add("Gaussian", Table.Number(gaussian), Table.Number(distribution.Tail(gaussian), 4));
            host.Output.WriteLine($"{setup}, false-alarm rate {Table.Number(falseAlarm)}");
            host.Output.WriteLine();
            table.WriteTo(host.Output);
        }

        return ExitCode.Success;
    }
}
