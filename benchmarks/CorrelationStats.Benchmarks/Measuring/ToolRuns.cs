using System.Diagnostics;
using System.Globalization;

namespace CorrelationStats.Benchmarks;

/// <summary>Whole runs of <c>corrstats analyze</c> and <c>spectrum</c> on a cached two-bit recording, and of <c>cat</c> on the same file.</summary>
internal sealed class ToolRuns
{
    // A run of spectrum takes many seconds, over which its time has evened out already.
    private const int SpectrumRuns = 3;

    private readonly Options _options;
    private readonly Workspace _workspace;
    private readonly Lazy<string[]> _tool;
    private readonly Dictionary<double, Lazy<(Measurement Analyze, Measurement Cat)>> _results = [];

    public ToolRuns(Options options, Workspace workspace) => (_options, _workspace, _tool) = (options, workspace, new(FindTool));

    public CorrectRuns Correct => new(_options, _workspace, arguments => Nanoseconds([.. _tool.Value, .. arguments]));

    public Lazy<Measurement> Analyze(double gigabytes) => new(() => Both(gigabytes).Analyze);

    public Lazy<Measurement> Cat(double gigabytes) => new(() => Both(gigabytes).Cat);

    /// <summary>The processor time for one pair of samples.</summary>
    public Lazy<Measurement> Spectrum(double gigabytes) => new(() => MeasureSpectrum(gigabytes));

    // The shell's redirection spares both programs a pipe.
    private static double Nanoseconds(string[] command)
    {
        long start = Stopwatch.GetTimestamp();
        Command.Run(["/bin/sh", "-c", "exec \"$@\" >/dev/null", "sh", .. command]);
        return Stopwatch.GetElapsedTime(start).TotalNanoseconds;
    }

    private (Measurement Analyze, Measurement Cat) Both(double gigabytes)
    {
        _results.TryAdd(gigabytes, new(() => Measure(gigabytes)));
        return _results[gigabytes].Value;
    }

    private string[] FindTool()
    {
        string path = _options.Tool
            ?? Command.Run([Command.Dotnet, "build", Workspace.Source("src/CorrelationStats.Cli"), "-c", "Release", "-t:Build", "--getProperty:TargetPath"]);
        return path.EndsWith(".dll", StringComparison.OrdinalIgnoreCase) ? [Command.Dotnet, path] : [path];
    }

    private (Measurement Analyze, Measurement Cat) Measure(double gigabytes) => WithRecording(gigabytes, file =>
    {
        string[] analyze = [.. _tool.Value, "analyze", file, "--pair", "0:0,1:0"];
        long bytes = Usage(analyze).PeakBytes;
        (double Analyze, double Cat)[] runs = [.. Enumerable.Range(0, _options.Batches).Select(_ => (Nanoseconds(analyze), Nanoseconds(["cat", file])))];
        return (new Measurement(runs.Min(run => run.Analyze), Bytes: bytes), new Measurement(runs.Min(run => run.Cat)));
    });

    private Measurement MeasureSpectrum(double gigabytes) => WithRecording(gigabytes, file =>
    {
        string[] spectrum = [.. _tool.Value, "spectrum", file, "--pair", "0:0,1:0"];
        (double Nanoseconds, long PeakBytes)[] runs = [.. Enumerable.Range(0, Math.Min(_options.Batches, SpectrumRuns)).Select(_ => Usage(spectrum))];
        long pairs = Pairs(gigabytes);
        return new Measurement(runs.Min(run => run.Nanoseconds) / pairs, pairs, runs.Max(run => run.PeakBytes));
    });

    /// <summary>The processor time of all threads, the kernel's included, and the peak resident memory.</summary>
    private (double Nanoseconds, long PeakBytes) Usage(string[] command)
    {
        string report = _workspace.Temporary("usage");
        Command.Run(["time", "-f", "%U %S %M", "-o", report, .. command]);
        double[] figures = [.. File.ReadAllText(report).Split(' ').Select(figure => double.Parse(figure, CultureInfo.InvariantCulture))];
        return (1e9 * (figures[0] + figures[1]), 1024 * (long)figures[2]);
    }

    // Two threads of two bits: a pair of samples takes half a byte.
    private long Pairs(double gigabytes) => (long)(gigabytes * (_options.Dry ? 2e7 : 2e9));

    private T WithRecording<T>(double gigabytes, Func<string, T> measure)
    {
        if (gigabytes > 1 && !_options.Large)
        {
            throw new SkippedException($"the {gigabytes} GB recording is made only with --large");
        }

        Command.Need("cat", "coreutils", "/bin/sh", "-c", "cat /dev/null");
        Command.Need("GNU time", "time", "time", "-f", "%M", "cat", "/dev/null");
        string file = _workspace.Temporary("noise.vdif");
        try
        {
            Command.Run([.. _tool.Value, "simulate", "--curve", "vlba", "--rho", "0.3", "--real", "--samples", $"{Pairs(gigabytes)}", "--vdif", file]);
            using (var written = new FileStream(file, FileMode.Open, FileAccess.ReadWrite))
            {
                // Otherwise the kernel would write the file back while it is timed.
                written.Flush(flushToDisk: true);
            }

            return measure(file);
        }
        finally
        {
            File.Delete(file);
        }
    }
}
