using System.Text;
using Microsoft.Win32.SafeHandles;

namespace CorrelationStats.Cli;

/// <summary>The streams, folder and environment that a command runs with.</summary>
/// <remarks>Commands never use the process's own, so several can run at once inside a test process.</remarks>
internal sealed record Host(Stream Input, TextWriter Output, TextWriter Error, string WorkingDirectory)
{
    /// <summary>The buffer of text readers and writers, large enough that system calls are few.</summary>
    public const int TextBufferSize = 1 << 14;

    public static readonly Encoding Utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    /// <summary>Whether a line on standard error can be redrawn.</summary>
    public bool ErrorIsTerminal { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>The most memory that the process can have: the machine's, or the limit of its container.</summary>
    public long MemoryBytes { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>The value of an environment variable; null if it is not set.</summary>
    public Func<string, string?> Variable { get; init; } = _ => null;

    public static Host OfProcess(CancellationToken cancellation) => new(
        Console.OpenStandardInput(),
        new StreamWriter(OpenOutput(), Utf8, TextBufferSize),
        new StreamWriter(Console.OpenStandardError(), Utf8) { AutoFlush = true },
        WorkingDirectory: "")
    {
        ErrorIsTerminal = !Console.IsErrorRedirected,
        Cancellation = cancellation,
        Variable = Environment.GetEnvironmentVariable,
    };

    /// <summary>Where a path given by the user lies.</summary>
    public string Resolve(string path) => Path.Combine(WorkingDirectory, path);

    /// <summary>Tells the user something in one line of standard error.</summary>
    public void Tell(string message) => Error.WriteLine($"corrstats: {message.ReplaceLineEndings(" ")}");

    // The console's own stream swallows a broken pipe, and a command would write on with nobody reading.
    // Files stay with it, because a FileStream does not advance the offset that it shares with the shell.
    private static Stream OpenOutput()
    {
        if (!OperatingSystem.IsWindows() && Console.IsOutputRedirected)
        {
            var pipe = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            if (!pipe.CanSeek)
            {
                return pipe;
            }

            pipe.Dispose();
        }

        return Console.OpenStandardOutput();
    }
}
