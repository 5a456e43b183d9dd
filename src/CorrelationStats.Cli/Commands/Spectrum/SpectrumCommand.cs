using System.CommandLine;
using CorrelationStats.Recordings;

namespace CorrelationStats.Cli;

/// <summary><c>corrstats spectrum</c>: the corrected spectra of recorded streams, and the delay of each pair.</summary>
internal sealed class SpectrumCommand : ToolCommand
{
    public const string ChannelsOption = "--channels";

    // The library's limits, repeated so that a refusal can name the option.
    public const int MostChannels = SpectraReader.MaxChannels;
    private const int FewestChannels = 4;

    private const int DefaultChannels = 1024;

    private readonly RecordingOptions _recordings = new();

    private readonly Option<string> _channels = CommonOptions.Text(
        ChannelsOption,
        "L",
        Invariant($"Spectral channels: an even number from {FewestChannels} to {MostChannels}, by default ")
        + Invariant($"{DefaultChannels}. Delays are found out to L/2 samples, or L/4 complex ones."));

    private readonly Option<string> _window = CommonOptions.Text(
        "--window",
        "hann|uniform",
        "The weights of the lags. With hann, the default, a line leaks little into distant channels. "
        + "With uniform the channels are narrower, but a sharp line rings across the band.");

    private readonly Option<string> _csv = CommonOptions.Text(
        "--csv", "FILE", "Write every channel as CSV. For one pair or stream, --spectra can read the file.");

    private readonly Option<string> _plot = CommonOptions.Text(
        "--plot",
        "FILE",
        "Draw the spectra, their errors and the uncorrected spectra as SVG: "
        + $"the first 8 pairs or 32 streams, or with {RecordingOptions.AllOption} every one.");

    private readonly Option<bool> _json = CommonOptions.Json();

    public SpectrumCommand()
        : base("spectrum", "Spectra of VDIF streams, corrected for quantization, with errors and delays.")
    {
        Add(_recordings.Files);
        AddOptions([_channels, _window, _csv, _plot, .. _recordings.All, _json]);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "corrstats spectrum scan.vdif --pair 2:0,3:0 --plot spectra.svg",
        "corrstats spectrum maser.vdif --channels 16384 --window uniform --csv spectra.csv",
        "corrstats spectrum east.vdif west.vdif --pair 0:2:0,1:2:0 --frame-rate 1600 --json",
    ];

    public override int Run(ParseResult arguments, Host host)
    {
        RecordingRequest request = _recordings.Read(arguments, host);
        int channels = ReadChannels(arguments);
        string window = _window.ReadChoice(arguments, "hann", "uniform") ?? "hann";
        string? csvPath = PrepareOutput(_csv, arguments, request, host);
        string? plotPath = PrepareOutput(_plot, arguments, request, host);
        if (csvPath is not null && plotPath is not null && IsSameFile(csvPath, plotPath))
        {
            throw new InputException($"{_csv.Name} and {_plot.Name} name the same file, but each needs its own.");
        }

        var spectrometer = new RecordingSpectrometer(channels)
        {
            Analysis = request.Analysis,
            Window = Enum.Parse<LagWindow>(window, ignoreCase: true),
        };
        RecordingSpectra result =
            RecordingFiles.Read(request.Paths, spectrometer.Run, spectrometer.RunSideBySide, host);
        Findings findings = request.With(result.Report);
        NamedSpectra[] all = NamedSpectra.AllOf(result, request.Names);
        if (arguments.GetValue(_json))
        {
            SpectrumJson.Write(all, channels, window, host.Output);
        }
        else
        {
            SpectrumSummary.Write(findings, all, host.Output);
        }

        // On a terminal the warnings then come last, where they are seen.
        host.Output.Flush();
        SpectrumWarnings.Tell(findings, all, channels, host);

        NamedSpectra[] measured = Array.FindAll(all, spectra => spectra.Estimate is not null);
        bool wantsFile = csvPath is not null || plotPath is not null;
        if (wantsFile && measured.Length == 0)
        {
            throw new InputException("there is no spectrum to write.");
        }

        if (!wantsFile && measured.Length > 0 && !arguments.GetValue(_json))
        {
            host.Tell($"for the channels themselves, give {_plot.Name} FILE, {_csv.Name} FILE or {_json.Name}.");
        }

        if (csvPath is not null)
        {
            AtomicFile.Write(csvPath, file => SpectrumCsv.Write(file, measured, window, host));
        }

        if (plotPath is not null)
        {
            Plot(plotPath, measured, request.ShowsAll, host);
        }

        return ExitCode.Success;
    }

    private static void Plot(string path, NamedSpectra[] measured, bool showsAll, Host host)
    {
        NamedSpectra[] drawn = showsAll ? measured : [.. measured.Take(SpectrumFigure.Room(measured))];
        AtomicFile.Write(path, SvgFigure.Draw(SpectrumFigure.Of(drawn)));
        if (drawn.Length < measured.Length)
        {
            host.Tell(Invariant($"warning: the plot shows the first {drawn.Length} of {measured.Length} ")
                + $"{drawn[0].Kind}s; {RecordingOptions.AllOption} draws every one.");
        }
    }

    /// <summary>
    /// Refuses at once a path that would otherwise fail only after the reading, or destroy a recording.
    /// </summary>
    private static string? PrepareOutput(
        Option<string> option, ParseResult arguments, RecordingRequest request, Host host)
    {
        if (option.ReadFilePath(arguments, host) is not { } path)
        {
            return null;
        }

        AtomicFile.Prepare(path);
        if (Array.Find(request.Paths, IsOverwritten) is { } recording)
        {
            throw new InputException($"{option.Name} would overwrite the recording {recording}.");
        }

        return path;

        bool IsOverwritten(string input) => File.Exists(host.Resolve(input)) && IsSameFile(host.Resolve(input), path);
    }

    private static bool IsSameFile(string first, string second) =>
        new Destination(first).RealPath == new Destination(second).RealPath;

    private int ReadChannels(ParseResult arguments)
    {
        if (arguments.GetValue(_channels) is not { } text)
        {
            return DefaultChannels;
        }

        return Numbers.TryReal(text, out double count) && count is >= FewestChannels and <= MostChannels
            && double.IsEvenInteger(count)
            ? (int)count
            : throw new InputException($"{ChannelsOption} is '{text}', but must be an even number "
                + Invariant($"from {FewestChannels} to {MostChannels}."));
    }
}
