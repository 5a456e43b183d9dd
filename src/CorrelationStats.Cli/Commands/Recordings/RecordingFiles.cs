using CorrelationStats.Recordings;

namespace CorrelationStats.Cli;

/// <summary>Runs an analysis on the user's files, with progress, and words its errors in the user's terms.</summary>
internal static class RecordingFiles
{
    public delegate T OneReader<out T>(Stream recording, IProgress<long> progress, CancellationToken cancellation);

    public delegate T TwoReader<out T>(
        Stream first, Stream second, IProgress<long> progress, CancellationToken cancellation);

    public static T Read<T>(string[] paths, OneReader<T> readOne, TwoReader<T> readTwo, Host host)
    {
        bool hasSecond = paths.Length > 1;
        using FileStream? firstFile = OpenUnlessStandardInput(paths[0], host);
        using FileStream? secondFile = hasSecond ? OpenUnlessStandardInput(paths[1], host) : null;
        Stream first = firstFile ?? host.Input;
        Stream? second = hasSecond ? secondFile ?? host.Input : null;
        long? totalBytes = second is null ? Length(first) : Length(first) + Length(second);
        using var bar = new ProgressBar(host, "reading");
        var progress = new BytesRead(bar, totalBytes);
        try
        {
            return second is null
                ? readOne(first, progress, host.Cancellation)
                : readTwo(first, second, progress, host.Cancellation);
        }
        catch (InvalidDataException damage)
        {
            // The library knows the files only by number, which gives way to the path.
            int file = hasSecond && damage.Message.StartsWith("File 1: ", StringComparison.Ordinal) ? 1 : 0;
            string cause = damage.Message.Replace($"File {file}: ", "", StringComparison.Ordinal);
            throw new InputException($"{TextInput.Name(paths[file])}: {cause}", damage);
        }
        catch (ArgumentException refusal) when (refusal.ParamName is "weights" or "channels")
        {
            // The message starts with the parameter's name, which is also the option's.
            throw new InputException($"--{InputException.Reason(refusal)}", refusal);
        }
    }

    private static FileStream? OpenUnlessStandardInput(string path, Host host) =>
        path == "-" ? null : TextInput.Open(host, path);

    // A device can seek and yet claims to be empty.
    private static long? Length(Stream stream) => stream.CanSeek && stream.Length > 0 ? stream.Length : null;

    /// <summary>Shows the fraction read if the total is known, and otherwise the bytes.</summary>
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
