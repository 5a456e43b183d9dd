using System.CommandLine;
using CorrelationStats.MonteCarlo;

namespace CorrelationStats.Cli;

internal sealed class SimulateCommand : ToolCommand
{
    private readonly CurveOptions _curves = new();
    private readonly ComplexRhoOptions _rho = new();
    private readonly SimulationOptions _size = new();
    private readonly Option<bool> _real = CommonOptions.Real();
    private readonly Option<bool> _json = CommonOptions.Json();

    public SimulateCommand()
        : base("simulate", "Simulate a correlator, and compare it with theory.") =>
        AddOptions([_curves.X, _curves.Y, _rho.Rho, _rho.Phase, .. _size.All, _real, _json]);

    public override IReadOnlyList<string> Examples =>
    [
        "corrstats simulate --curve vlba --rho 0.9",
        "corrstats simulate --curve vlba --rho 0.99 --phase 45 --samples 1e4",
        "corrstats simulate --curve reduced:1,3 --rho -0.5 --samples 1e3 --realizations 1e5 --seed 7 --json",
    ];

    public override int Run(ParseResult arguments, Host host)
    {
        SimulationSize size = _size.Read(arguments);
        bool real = arguments.GetValue(_real);
        var setup = new Setup(_curves.Read(arguments, host), _rho.Read(arguments, real), size.Samples, real);

        // Theory first: if ρ is beyond its limit, the refusal should not wait for the run.
        CorrelationStatistics theory = setup.Curves.Correlator.Statistics(setup.Rho, setup.Samples);
        SimulationResult result;
        using (var progress = new ProgressBar(host, Name))
        {
            result = size.Of(setup.Curves.Correlator, setup.Rho, setup.Real).Run(progress, host.Cancellation);
        }

        var report = new SimulationReport(setup, result, theory);
        if (arguments.GetValue(_json))
        {
            report.ToJson().WriteTo(host.Output);
        }
        else
        {
            report.WriteTo(host.Output);
        }

        return report.Verdict.Conclude(host);
    }
}
