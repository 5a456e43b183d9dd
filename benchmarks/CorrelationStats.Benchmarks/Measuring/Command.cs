using System.ComponentModel;
using System.Diagnostics;

namespace CorrelationStats.Benchmarks;

/// <summary>Runs other programs.</summary>
internal static class Command
{
    private static readonly TimeSpan s_limit = TimeSpan.FromMinutes(15);

    /// <summary>The <c>dotnet</c> that started this program, if one did.</summary>
    public static string Dotnet { get; } = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";

    /// <summary>The standard output of a program that must succeed.</summary>
    public static string Run(string[] command, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach ((string name, string value) in environment)
        {
            start.Environment[name] = value;
        }

        using Process process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(s_limit))
        {
            process.Kill(entireProcessTree: true);
            throw new InvalidOperationException($"`{string.Join(' ', command)}` did not end in {s_limit.TotalMinutes} minutes");
        }

        return process.ExitCode == 0
            ? output.Result.Trim()
            : throw new InvalidOperationException($"`{string.Join(' ', command)}` exited with {process.ExitCode}: {$"{error.Result}\n{output.Result}".Trim()}");
    }

    /// <summary>Skips the measurement, naming the Debian package, unless <paramref name="probe"/> succeeds.</summary>
    public static void Need(string name, string package, params string[] probe)
    {
        try
        {
            Run(probe);
        }
        catch (Exception error) when (error is Win32Exception or InvalidOperationException)
        {
            throw new SkippedException($"{name} is not installed (Debian package {package})");
        }
    }
}
