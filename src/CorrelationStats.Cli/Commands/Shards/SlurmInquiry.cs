using System.ComponentModel;
using System.Diagnostics;

namespace CorrelationStats.Cli;

/// <summary>Finds out what the variables of a Slurm job cannot tell about it.</summary>
internal static class SlurmInquiry
{
    // Three times Slurm's default MessageTimeout, after which squeue gives up by itself.
    private static readonly TimeSpan _patience = TimeSpan.FromSeconds(30);

    /// <summary>Whether a job is a task of an array; null if <c>squeue</c> is missing or does not say.</summary>
    /// <param name="jobId">The job's own id.</param>
    /// <param name="searchPath">The value of PATH.</param>
    public static bool? IsArrayTask(string jobId, string? searchPath)
    {
        string? squeue = searchPath?.Split(Path.PathSeparator)
            .Where(Path.IsPathRooted)
            .Select(folder => Path.Combine(folder, "squeue"))
            .FirstOrDefault(File.Exists);
        if (squeue is null)
        {
            return null;
        }

        // %K is the job's index in its array.
        return OutputOf(squeue, ["--noheader", "--all", $"--jobs={jobId}", "--format=%K"])?.Trim() switch
        {
            "N/A" => false,
            var index when int.TryParse(index, out _) => true,
            _ => null,
        };
    }

    /// <summary>Whether a process had a variable when it started; false if that cannot be seen.</summary>
    public static bool StartedWith(int processId, string name)
    {
        try
        {
            return File.ReadAllText(Invariant($"/proc/{processId}/environ")).Split('\0')
                .Any(setting => setting.StartsWith($"{name}=", StringComparison.Ordinal));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    /// <summary>The short output of a program; null if it fails, cannot start or takes too long.</summary>
    private static string? OutputOf(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            using Process process = Process.Start(start)!;
            if (!process.WaitForExit(_patience))
            {
                process.Kill();
                return null;
            }

            return process.ExitCode == 0 ? process.StandardOutput.ReadToEnd() : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
