using System.CommandLine;
using System.Numerics;
using System.Text.Json.Nodes;

namespace CorrelationStats.Cli;

/// <summary><c>corrstats predict</c>: the statistics of a correlation, exactly or from the series in ρ.</summary>
internal sealed class PredictCommand : ToolCommand
{
    private readonly CurveOptions _curves = new();
    private readonly SignalOptions _signals = new();
    private readonly CountOption<long> _samples = CommonOptions.Samples();
    private readonly Option<bool> _real = CommonOptions.Real();

    private readonly CountOption<int> _order = new(
        "--order",
        "K",
        "Use the series in rho, cut after this power, not the exact integrals. "
        + "It needs a real rho and independent samples, and gives no skewness, kurtosis or plot.",
        least: 1);

    private readonly Option<string> _plot = CommonOptions.Text(
        "--plot",
        "FILE",
        "Draw the biases and the noise against phase, at this |rho|, as SVG: "
        + "91 points over a quadrant for antisymmetric curves, and otherwise 181 round the circle. "
        + "With --oversample, draw the efficiency against oversampling instead, beside two, three and four levels.");

    private readonly Option<bool> _json = CommonOptions.Json();

    public PredictCommand()
        : base("predict", "Mean, noise, bias and SNR of a correlation, from theory.")
    {
        _samples.Required = true;
        AddOptions([.. _curves.All, .. _signals.All, _samples, _real, _order, _plot, _json]);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "corrstats predict --curve four:1,3 --rho 0.5 --samples 1e5",
        "corrstats predict --curve vlba --rho 0.3+0.4i --samples 100",
        "corrstats predict --curve vlba --rho 0.9 --phase 30 --samples 1e5 --plot phase.svg",
        "corrstats predict --curve mwa --sigma 2 --sigma-y 3.1 --rho 0.1 --samples 2e4",
        "corrstats predict --curve vlba --curve-y two --rho -0.01 --samples 64e6 --real --json",
        "corrstats predict --curve vlba --rho 0.5 --oversample 4 --samples 1e6 --real --plot oversampling.svg",
        "corrstats predict --curve vlba --rho 0.9 --delay 0.25 --samples 1e5",
    ];

    public override int Run(ParseResult arguments, Host host)
    {
        bool real = arguments.GetValue(_real);
        long samples = _samples.Read(arguments);
        int? order = _order.ReadIfGiven(arguments);
        string? plot = arguments.GetValue(_plot);
        if (order is not null && _signals.FirstGiven(arguments) is { } given)
        {
            throw new InputException(
                $"the series holds only for independent samples, so {_order.Name} cannot go with {given}.");
        }

        CurveChoice curves = _curves.Read(arguments, host);
        (Complex rho, SignalChoice? signals) = _signals.Read(arguments, curves, real, host);
        var setup = new Setup(curves, rho, samples, real) { Signals = signals };
        if (order is not null && (rho.Imaginary != 0 || plot is not null))
        {
            string other = plot is null ? "a complex one" : _plot.Name;
            throw new InputException($"the series holds only at a real rho, so {_order.Name} cannot go with {other}.");
        }

        if (plot is not null)
        {
            CheckPlot(setup, arguments);
        }

        Correlator correlator = setup.Curves.Correlator;
        CorrelationSeries? series = order is null ? null : correlator.Series(order.Value);
        bool hasShape = !real && series is null && signals is null or { IsWhite: true };
        Entry[] entries =
        [
            .. StatisticsEntries(setup, series),
            .. hasShape && Shape(setup, host) is { } shape ? Entries(shape) : [],
            new("efficiency", "Weak-signal efficiency", Efficiency(setup)),
        ];
        if (series is not null && entries.Any(entry => double.IsNaN(entry.Value.Real)))
        {
            host.Tell(Invariant($"warning: the series of order {order} gives a negative variance here. ")
                + "Raise --order, or leave it out.");
        }

        if (plot is not null)
        {
            Draw(setup, plot, host);
        }

        setup.Curves.WarnOfAssumedSigma(host);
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

    private static Entry[] StatisticsEntries(Setup setup, CorrelationSeries? series)
    {
        if (series is not null)
        {
            return setup.Real
                ? Entries(series.RealSampleStatistics(setup.Rho.Real, setup.Samples))
                : Entries(series.Statistics(setup.Rho.Real, setup.Samples));
        }

        var exact = Prediction.Of(setup.Curves.Correlator, setup);
        Entry[] entries = exact.OfRealSamples is { } real ? Entries(real) : Entries(exact.OfComplexSamples!);
        return setup.Signals is null
            ? entries
            : [.. entries, new("effectiveSamples", "Effective samples", exact.EffectiveSamples)];
    }

    /// <summary>
    /// The SNR over that of no quantizer, for signals of the same spectra that are barely correlated.
    /// </summary>
    private static double Efficiency(Setup setup) => setup.Signals is { IsWhite: false, Uncorrelated: { } uncorrelated }
        ? Prediction.Of(setup.Curves.Correlator, uncorrelated(), setup).SnrRatio
        : setup.Curves.Correlator.Efficiency;

    /// <summary>The skewness and kurtosis; null where a real ρ is too near ±1 for them.</summary>
    private static CorrelationShape? Shape(Setup setup, Host host)
    {
        try
        {
            return setup.Curves.Correlator.Shape(setup.Rho, setup.Samples);
        }
        catch (ArgumentOutOfRangeException limit)
        {
            host.Tell($"warning: no skewness or kurtosis: {InputException.Reason(limit)}");
            return null;
        }
    }

    private void CheckPlot(Setup setup, ParseResult arguments)
    {
        string? conflict = setup switch
        {
            { Signals: null, Real: true } => $"real samples have no phase, so {_real.Name}",
            { Signals.Oversampling: null } =>
                $"the plot against phase is of independent samples, so {_signals.FirstGiven(arguments)}",
            { Signals: not null, Curves.Correlator.HasProductTable: true } =>
                $"the plot against oversampling needs two curves, so '{setup.Curves}'",
            _ => null,
        };
        if (conflict is not null)
        {
            throw new InputException($"{conflict} cannot go with {_plot.Name}.");
        }
    }

    private void Draw(Setup setup, string path, Host host)
    {
        using var progress = new ProgressBar(host, Name);
        Figure figure = setup.Signals?.Oversampling is { } factor
            ? OversamplingFigure.Of(setup, factor, progress, host.Cancellation)
            : PhaseFigure.Of(setup, progress, host.Cancellation);
        AtomicFile.Write(host.Resolve(path), SvgFigure.Draw(figure));
    }

    private static Entry[] Entries(CorrelationShape shape) =>
    [
        new("realSkewness", "Skewness, real part", shape.RealSkewness),
        new("imaginarySkewness", "Skewness, imaginary part", shape.ImaginarySkewness),
        new("realExcessKurtosis", "Excess kurtosis, real part", shape.RealExcessKurtosis),
        new("imaginaryExcessKurtosis", "Excess kurtosis, imaginary part", shape.ImaginaryExcessKurtosis),
    ];

    private static Entry[] Entries(CorrelationStatistics statistics) =>
    [
        new("mean", "Mean", statistics.Mean, IsComplex: true),
        new("signal", "Signal", statistics.Signal, IsComplex: true),
        new("amplitudeBias", "Amplitude bias", statistics.AmplitudeBias),
        new("phaseBias", "Phase bias (radians)", statistics.PhaseBias),
        new("realVariance", "Variance, real part", statistics.RealVariance),
        new("imaginaryVariance", "Variance, imaginary part", statistics.ImaginaryVariance),
        new("realImaginaryCovariance", "Covariance of the parts", statistics.RealImaginaryCovariance),
        new("varianceAlong", "Variance along the signal", statistics.VarianceAlong),
        new("varianceAcross", "Variance across the signal", statistics.VarianceAcross),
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
            table.Add(entry.Label, Table.Number(entry.Value));
        }

        return table;
    }

    /// <summary>One quantity, under its key in the JSON and its label in the table.</summary>
    private sealed record Entry(string Key, string Label, Complex Value, bool IsComplex = false);
}
