using System.CommandLine;
using CorrelationStats.Recordings;

namespace CorrelationStats.Cli;

/// <summary><c>corrstats analyze</c>: reads one or two recordings, and reports on their streams and pairs.</summary>
internal sealed class AnalyzeCommand : ToolCommand
{
    private readonly RecordingOptions _recordings = new();
    private readonly Option<bool> _json = CommonOptions.Json();

    public AnalyzeCommand()
        : base("analyze", "Sampler health and the correlation of streams in VDIF recordings.")
    {
        Add(_recordings.Files);
        AddOptions([.. _recordings.All, _json]);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "corrstats analyze scan.vdif --pair 2:0,3:0",
        "corrstats analyze east.vdif west.vdif --pair 0:2:0,1:2:0 --frame-rate 1600 --json",
        "corrstats analyze tile.vdif --twos-complement",
    ];

    public override int Run(ParseResult arguments, Host host)
    {
        RecordingRequest request = _recordings.Read(arguments, host);
        RecordingAnalysis analysis = request.Analysis;
        RecordingReport report = RecordingFiles.Read(request.Paths, analysis.Run, analysis.RunSideBySide, host);
        Print(request.With(report), arguments.GetValue(_json), host);
        return ExitCode.Success;
    }

    private static void Print(Findings findings, bool json, Host host)
    {
        if (json)
        {
            AnalysisJson.Write(findings, host.Output);
        }
        else
        {
            FileListing.Write(findings, host.Output);
            StreamTables.Write(findings, host.Output, withStates: true);
            PairTable.Write(findings, host.Output);
        }

        // On a terminal the warnings then come last, where they are seen.
        host.Output.Flush();
        AnalysisWarnings.Tell(findings, host);
    }
}
