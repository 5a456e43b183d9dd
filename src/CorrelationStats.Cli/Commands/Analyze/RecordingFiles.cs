using CorrelationStats.Recordings;

namespace CorrelationStats.Cli;

/// <summary>Runs an analysis on the user's files, with progress, and words its refusals in the user's terms.</summary>
internal static class RecordingFiles
{
    public static RecordingReport Analyze(RecordingAnalysis analysis, string[] paths, Host host)
    {
        using FileStream? firstFile = Open(paths[0], host), secondFile = paths.Length > 1 ? Open(paths[1], host) : null;
        Stream first = firstFile ?? host.Input;
        Stream? second = paths.Length > 1 ? secondFile ?? host.Input : null;
        using var bar = new ProgressBar(host, "reading");
        var progress = new BytesRead(bar, second is null ? Length(first) : Length(first) + Length(second));
        try
        {
            return second is null ? analysis.Run(first, progress, host.Cancellation) : analysis.RunSideBySide(first, second, progress, host.Cancellation);
        }
        catch (InvalidDataException damage)
        {
            int file = second is not null && damage.Message.StartsWith("File 1: ", StringComparison.Ordinal) ? 1 : 0;
            throw new InputException($"{TextInput.Name(paths[file])}: {damage.Message.Replace($"File {file}: ", "", StringComparison.Ordinal)}", damage);
        }
        catch (ArgumentException refusal) when (refusal.ParamName == "weights")
        {
            throw new InputException($"--{InputException.Reason(refusal)}", refusal);
        }
    }

    private static FileStream? Open(string path, Host host) => path == "-" ? null : TextInput.Open(host, path);

    // A device can seek and yet claims to be empty.
    private static long? Length(Stream stream) => stream.CanSeek && stream.Length > 0 ? stream.Length : null;

    private sealed class BytesRead(ProgressBar bar, long? total) : IProgress<long>
    {
        public void Report(long value)
        {
            if (total is { } length)
            {
                bar.Report((double)value / length);
            }
            else
            {
                bar.ReportBytes(value);
            }
        }
    }
}
