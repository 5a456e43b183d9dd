using System.CommandLine;
using System.CommandLine.Parsing;
using System.Numerics;
using CorrelationStats.MonteCarlo;

namespace CorrelationStats.Cli;

/// <summary><c>corrstats simulate</c>: runs a whole simulation or one shard of it, or writes a recording.</summary>
internal sealed class SimulateCommand : ToolCommand
{
    // A kept realization is two complex numbers, the quantized and the unquantized.
    private const int BytesPerKeptRealization = 32;

    private readonly CurveOptions _curves = new();
    private readonly SignalOptions _signals = new();
    private readonly SimulationOptions _size = new();
    private readonly Option<bool> _real = CommonOptions.Real();

    private readonly Option<string> _vdif = CommonOptions.Text(
        "--vdif",
        "FILE",
        "Write the samples of one correlation as a VDIF recording, instead of correlating them. "
        + "--samples sets its length, and --realizations is refused. Any size takes constant memory and one thread. "
        + "VDIF stores no weights, so the analyze command that is printed has --weights if both curves share weights "
        + "that never descend and are not the defaults.");

    private readonly Option<string> _edv = CommonOptions.Text(
        "--edv",
        "0|1|3",
        "The extended data version of the --vdif headers; 0 if left out. 1 and 3 give the sample rate, so that other "
        + "programs open a short file without being told it. Prefer 3, on whose meaning they agree.");

    private readonly Option<string> _shard = CommonOptions.Text(
        "--shard",
        "I/K|auto",
        "Run only share I (from 0) of K, for merge to join. With auto, MPI or Slurm gives I and K.");

    private readonly Option<string> _out = CommonOptions.Text(
        "--out", "DIR", "The folder for the shard's file. A shard that is finished there is skipped.");

    private readonly Option<bool> _keep = CommonOptions.Flag(
        "--keep", "Keep every realization in the shard, at 32 bytes each, for merge --csv.");

    private readonly Option<string> _csv = RealizationsCsv.Option();
    private readonly Option<bool> _json = CommonOptions.Json();

    public SimulateCommand()
        : base("simulate", "Simulate a correlator, and compare it with theory; or write its samples as a recording.")
    {
        AddOptions([.. _curves.All, .. _signals.All, .. _size.All, _real]);
        AddOptions(_shard, _out, _keep, _csv, _vdif, _edv, _json);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "corrstats simulate --curve vlba --rho 0.9",
        "corrstats simulate --curve vlba --rho 0.99 --phase 45 --samples 1e4",
        "corrstats simulate --curve meerkat --sigma 20 --rho 0.5 --samples 1e3",
        "corrstats simulate --curve reduced:1,3 --rho -0.5 --samples 1e3 --realizations 1e5 --seed 7 --json",
        "corrstats simulate --curve vlba --rho 0.9 --oversample 2 --delay 0.5 --samples 1e3 --real",
        "corrstats simulate --curve vlba --rho 0.1 --samples 100 --realizations 1e6 --keep --shard 0/4 --out shards",
        "corrstats simulate --curve vlba --rho 0.3 --real --samples 3.2e6 --vdif noise.vdif --edv 3",
    ];

    public override int Run(ParseResult arguments, Host host)
    {
        CheckOutputs(arguments);
        ShardPlace? place = arguments.GetValue(_shard) is { } shard ? ShardPlace.Parse(shard, host) : null;
        SimulationSize size = _size.Read(arguments, place?.Threads);
        bool real = arguments.GetValue(_real);
        CurveChoice curves = _curves.Read(arguments, host);
        (Complex rho, SignalChoice? signals) = _signals.Read(arguments, curves, real, host);
        var setup = new Setup(curves, rho, size.Samples, real) { Signals = signals };
        bool json = arguments.GetValue(_json);
        if (arguments.GetValue(_vdif) is { } file)
        {
            if (arguments.GetResult("--realizations") is OptionResult { Implicit: false })
            {
                throw new InputException("a recording holds one realization, so --vdif cannot go with --realizations. "
                    + "Give its length with --samples.");
            }

            Record(new SimulatedRecording(setup, size.Seed, file, ReadEdv(arguments)), json, host);
            setup.Curves.WarnOfAssumedSigma(host);
            return ExitCode.Success;
        }

        // Theory first: if ρ is beyond its limit, the refusal should not wait for the run. A shard reports no
        // theory, so it is spared the sum over the lags.
        var theory = Prediction.Of(curves.Correlator, place is null ? setup : setup with { Signals = null });
        bool keep = arguments.GetValue(_keep) || arguments.GetValue(_csv) is not null;
        if (keep)
        {
            CheckMemory(size.Realizations / (place?.Count ?? 1), host);
        }

        Simulation simulation = size.Of(setup.Curves.Correlator, setup.Pair, setup.Real, keep);
        setup.Curves.WarnOfAssumedSigma(host);
        if (place is not null)
        {
            return new ShardJob(setup, simulation, place, arguments.GetRequiredValue(_out), host).Run(json);
        }

        RealizationsCsv? csv = RealizationsCsv.Prepare(arguments.GetValue(_csv), host);
        SimulationResult result;
        using (var progress = new ProgressBar(host, Name))
        {
            result = simulation.Run(progress, host.Cancellation);
        }

        csv?.Write([new(result.Quantized.Realizations, result.Unquantized.Realizations)], setup.Real);
        return new SimulationReport(setup, result, theory).Conclude(host, json);
    }

    // The system may grant more than it has, and kill the process only when the run has filled it.
    private static void CheckMemory(long kept, Host host)
    {
        // More than an array holds is the library's to refuse.
        if (kept <= Array.MaxLength && kept * BytesPerKeptRealization > host.MemoryBytes)
        {
            const long Megabyte = 1_000_000;
            throw new InputException(
                Invariant($"keeping {kept} realizations takes {kept * BytesPerKeptRealization / Megabyte} MB, ")
                + Invariant($"but there are {host.MemoryBytes / Megabyte} MB of memory. ")
                + "Keep fewer, or split the run into more shards, with --shard and --keep, for merge --csv.");
        }
    }

    private int ReadEdv(ParseResult arguments) => arguments.GetValue(_edv) switch
    {
        null or "0" => 0,
        "1" => 1,
        "3" => 3,
        var text => throw new InputException($"{_edv.Name} is '{text}', but must be 0, 1 or 3."),
    };

    private void CheckOutputs(ParseResult arguments)
    {
        bool vdif = arguments.GetValue(_vdif) is not null;
        bool shard = arguments.GetValue(_shard) is not null;
        bool csv = arguments.GetValue(_csv) is not null;
        bool keep = arguments.GetValue(_keep);
        string? folder = arguments.GetValue(_out);
        RefuseIf(
            vdif && (shard || csv || keep),
            "a recording holds samples, not realizations, so --vdif cannot go with --shard, --keep or --csv.");
        RefuseIf(!vdif && arguments.GetValue(_edv) is not null, "--edv is for a recording, so it needs --vdif FILE.");
        RefuseIf(shard && string.IsNullOrEmpty(folder), "--shard needs --out DIR, the folder that the shards go in.");
        RefuseIf(
            !shard && folder is not null, "--out is the folder for shards, so it needs --shard I/K or --shard auto.");
        RefuseIf(shard && csv, "--csv cannot go with --shard. Give --keep here, and --csv to merge.");
        RefuseIf(
            keep && !shard && !csv, "--keep needs a place for the realizations: add --csv FILE, or --shard and --out.");

        static void RefuseIf(bool conflicts, string message)
        {
            if (conflicts)
            {
                throw new InputException(message);
            }
        }
    }

    private void Record(SimulatedRecording recording, bool json, Host host)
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
    }
}
