using System.CommandLine;
using System.Numerics;
using System.Text.Json.Nodes;

namespace CorrelationStats.Cli;

internal sealed class PredictCommand : ToolCommand
{
    private readonly CurveOptions _curves = new();
    private readonly RhoOption _rho = new();
    private readonly CountOption<long> _samples = CommonOptions.Samples();
    private readonly Option<bool> _real = CommonOptions.Real();
    private readonly CountOption<int> _order = new("--order", "K", "Use the series in rho, cut after this power, not the exact integrals.", least: 1);
    private readonly Option<bool> _json = CommonOptions.Json();

    public PredictCommand()
        : base("predict", "Mean, noise and SNR of a correlation, from theory.")
    {
        _samples.Required = true;
        AddOptions(_curves.X, _curves.Y, _rho, _samples, _real, _order, _json);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "corrstats predict --curve four:1,3 --rho 0.5 --samples 1e5",
        "corrstats predict --curve vlba --curve-y two --rho -0.01 --samples 64e6 --real --json",
    ];

    public override int Run(ParseResult arguments, Host host)
    {
        var setup = new Setup(_curves.Read(arguments, host), _rho.Read(arguments), _samples.Read(arguments), arguments.GetValue(_real));
        int? order = _order.ReadIfGiven(arguments);
        Correlator correlator = setup.Curves.Correlator;
        CorrelationSeries? series = order is null ? null : correlator.Series(order.Value);

        Entry[] entries =
        [
            .. setup.Real
                ? Entries(series?.RealSampleStatistics(setup.Rho, setup.Samples) ?? correlator.RealSampleStatistics(setup.Rho, setup.Samples))
                : Entries(series?.Statistics(setup.Rho, setup.Samples) ?? correlator.Statistics(setup.Rho, setup.Samples)),
            new("efficiency", "Weak-signal efficiency", correlator.Efficiency),
        ];
        if (series is not null && entries.Any(entry => double.IsNaN(entry.Value.Real)))
        {
            host.Tell(Invariant($"warning: the series of order {order} gives a negative variance here. Raise --order, or leave it out."));
        }

        if (arguments.GetValue(_json))
        {
            JsonObject json = setup.ToJson();
            json["order"] = order;
            foreach (Entry entry in entries)
            {
                json[entry.Key] = entry.IsComplex ? Json.Complex(entry.Value) : entry.Value.Real;
            }

            json.WriteTo(host.Output);
        }
        else
        {
            host.Output.WriteLine(setup);
            host.Output.WriteLine();
            ToTable(entries, order is null ? "Exact" : Invariant($"Order {order}")).WriteTo(host.Output);
        }

        return ExitCode.Success;
    }

    private static Entry[] Entries(CorrelationStatistics statistics) =>
    [
        new("mean", "Mean", statistics.Mean, IsComplex: true),
        new("signal", "Signal", statistics.Signal, IsComplex: true),
        new("realVariance", "Variance, real part", statistics.RealVariance),
        new("imaginaryVariance", "Variance, imaginary part", statistics.ImaginaryVariance),
        new("realImaginaryCovariance", "Covariance of the parts", statistics.RealImaginaryCovariance),
        new("meanSquaredMagnitude", "Mean squared magnitude", statistics.MeanSquaredMagnitude),
        new("meanSquare", "Mean square", statistics.MeanSquare, IsComplex: true),
        new("snr", "SNR", statistics.Snr),
        new("phaseSnr", "Phase SNR", statistics.PhaseSnr),
        new("phaseError", "Phase error (radians)", statistics.PhaseError),
        new("snrRatio", "SNR / unquantized", statistics.SnrRatio),
        new("phaseSnrRatio", "Phase SNR / unquantized", statistics.PhaseSnrRatio),
    ];

    private static Entry[] Entries(RealStatistics statistics) =>
    [
        new("mean", "Mean", statistics.Mean),
        new("signal", "Signal", statistics.Signal),
        new("variance", "Variance", statistics.Variance),
        new("snr", "SNR", statistics.Snr),
        new("snrRatio", "SNR / unquantized", statistics.SnrRatio),
    ];

    private static Table ToTable(Entry[] entries, string method)
    {
        var table = new Table("Quantity", method);
        foreach (Entry entry in entries)
        {
            table.Add(entry.Label, Table.Number(entry.Value.Real) + (entry.Value.Imaginary == 0 ? "" : ImaginaryPart(entry.Value.Imaginary)));
        }

        return table;

        static string ImaginaryPart(double value) => $"{(value < 0 ? "" : "+")}{Table.Number(value)}i";
    }

    private sealed record Entry(string Key, string Label, Complex Value, bool IsComplex = false);
}
