using System.Diagnostics;
using System.Globalization;

namespace CorrelationStats.Benchmarks;

/// <summary>Whole runs of <c>corrstats analyze</c> on a cached two-bit recording, and of <c>cat</c> on the same file.</summary>
internal sealed class ToolRuns
{
    private readonly Options _options;
    private readonly Workspace _workspace;
    private readonly Lazy<string[]> _tool;
    private readonly Dictionary<double, Lazy<(Measurement Analyze, Measurement Cat)>> _results = [];

    public ToolRuns(Options options, Workspace workspace) => (_options, _workspace, _tool) = (options, workspace, new(FindTool));

    public CorrectRuns Correct => new(_options, _workspace, arguments => Nanoseconds([.. _tool.Value, .. arguments]));

    public Lazy<Measurement> Analyze(double gigabytes) => new(() => Both(gigabytes).Analyze);

    public Lazy<Measurement> Cat(double gigabytes) => new(() => Both(gigabytes).Cat);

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

    private (Measurement Analyze, Measurement Cat) Measure(double gigabytes)
    {
        if (gigabytes > 1 && !_options.Large)
        {
            throw new SkippedException($"the {gigabytes} GB recording is made only with --large");
        }

        Command.Need("cat", "coreutils", "/bin/sh", "-c", "cat /dev/null");
        Command.Need("GNU time", "time", "time", "-f", "%M", "cat", "/dev/null");
        string file = _workspace.Temporary("noise.vdif"), peak = _workspace.Temporary("peak");
        try
        {
            // Two threads of two bits: a pair of samples takes half a byte.
            long samples = (long)(gigabytes * (_options.Dry ? 2e7 : 2e9));
            Command.Run([.. _tool.Value, "simulate", "--curve", "vlba", "--rho", "0.3", "--real", "--samples", $"{samples}", "--vdif", file]);
            using (var written = new FileStream(file, FileMode.Open, FileAccess.ReadWrite))
            {
                // Otherwise the kernel would write the file back while it is timed.
                written.Flush(flushToDisk: true);
            }

            string[] analyze = [.. _tool.Value, "analyze", file, "--pair", "0:0,1:0"];
            Command.Run(["time", "-f", "%M", "-o", peak, .. analyze]);
            (double Analyze, double Cat)[] runs = [.. Enumerable.Range(0, _options.Batches).Select(_ => (Nanoseconds(analyze), Nanoseconds(["cat", file])))];
            long bytes = 1024 * long.Parse(File.ReadAllText(peak), CultureInfo.InvariantCulture);
            return (new(runs.Min(run => run.Analyze), Bytes: bytes), new(runs.Min(run => run.Cat)));
        }
        finally
        {
            File.Delete(file);
        }
    }
}
