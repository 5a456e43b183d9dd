using System.CommandLine;
using System.CommandLine.Parsing;
using CorrelationStats.MonteCarlo;

namespace CorrelationStats.Cli;

internal sealed class SimulateCommand : ToolCommand
{
    private readonly CurveOptions _curves = new();
    private readonly ComplexRhoOptions _rho = new();
    private readonly SimulationOptions _size = new();
    private readonly Option<bool> _real = CommonOptions.Real();
    private readonly Option<string> _vdif = new("--vdif") { HelpName = "FILE", Description = "Write the samples of one correlation as a VDIF recording, instead of correlating them." };
    private readonly Option<bool> _json = CommonOptions.Json();

    public SimulateCommand()
        : base("simulate", "Simulate a correlator, and compare it with theory; or write its samples as a recording.") =>
        AddOptions([_curves.X, _curves.Y, _rho.Rho, _rho.Phase, .. _size.All, _real, _vdif, _json]);

    public override IReadOnlyList<string> Examples =>
    [
        "corrstats simulate --curve vlba --rho 0.9",
        "corrstats simulate --curve vlba --rho 0.99 --phase 45 --samples 1e4",
        "corrstats simulate --curve reduced:1,3 --rho -0.5 --samples 1e3 --realizations 1e5 --seed 7 --json",
        "corrstats simulate --curve vlba --rho 0.3 --real --samples 3.2e6 --vdif noise.vdif",
    ];

    public override int Run(ParseResult arguments, Host host)
    {
        SimulationSize size = _size.Read(arguments);
        bool real = arguments.GetValue(_real);
        var setup = new Setup(_curves.Read(arguments, host), _rho.Read(arguments, real), size.Samples, real);
        if (arguments.GetValue(_vdif) is { } file)
        {
            return arguments.GetResult("--realizations") is OptionResult { Implicit: false }
                ? throw new InputException("a recording holds one realization, so --vdif cannot go with --realizations. Give its length with --samples.")
                : Record(new(setup, size.Seed, file), arguments.GetValue(_json), host);
        }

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

    private int Record(SimulatedRecording recording, bool json, Host host)
    {
        using (var progress = new ProgressBar(host, Name))
        {
            recording.Write(host, progress);
        }

        if (json)
        {
            recording.ToJson().WriteTo(host.Output);
        }
        else
        {
            recording.WriteTo(host.Output);
        }

        return ExitCode.Success;
    }
}
