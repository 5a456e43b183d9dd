using System.Diagnostics;
using System.Runtime.Versioning;

namespace CorrelationStats.Cli.Tests;

[UnsupportedOSPlatform("windows")]
public sealed class DestinationTests : IDisposable
{
    private const string Simulate = "simulate --curve two --rho 0 --samples 100";

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [UnixFact]
    public void TheTargetOfALinkIsWrittenWhetherOrNotItExists()
    {
        File.CreateSymbolicLink(_sandbox.PathOf("first"), "second");
        File.CreateSymbolicLink(_sandbox.PathOf("second"), _sandbox.PathOf("target"));
        foreach (string text in new[] { "created", "replaced" })
        {
            AtomicFile.Write(_sandbox.PathOf("first"), text);

            File.ReadAllText(_sandbox.PathOf("target")).Should().Be(text);
            new FileInfo(_sandbox.PathOf("first")).LinkTarget.Should().Be("second");
        }
    }

    [UnixFact]
    public void ALinkInALinkedFolderIsFollowedFromWhereItReallyLies()
    {
        Directory.CreateDirectory(_sandbox.PathOf("data/run"));
        Directory.CreateSymbolicLink(_sandbox.PathOf("latest"), "data/run");
        File.CreateSymbolicLink(_sandbox.PathOf("data/run/out"), "../target");

        AtomicFile.Write(_sandbox.PathOf("latest/out"), "text");

        File.ReadAllText(_sandbox.PathOf("data/target")).Should().Be("text");
    }

    [UnixFact]
    public void ALoopOfLinksIsRefused()
    {
        File.CreateSymbolicLink(_sandbox.PathOf("loop"), "loop");

        _sandbox.Run($"{Simulate} --csv loop").ShouldBeRefused("form a loop");
        _sandbox.Run($"{Simulate} --vdif loop").ShouldBeRefused("form a loop");
    }

    [UnixFact]
    public void AFileKeepsItsModeAndSoDoesItsDraft()
    {
        string path = _sandbox.PathOf("result");
        foreach ((string octal, string old) in new[] { ("600", "old"), ("600", ""), ("666", "old"), ("440", "old") })
        {
            var mode = (UnixFileMode)Convert.ToInt32(octal, 8);
            File.WriteAllText(path, old);
            File.SetUnixFileMode(path, mode);

            AtomicFile.Write(path, stream =>
            {
                stream.Write("new"u8);
                stream.Flush();
                _sandbox.Files.Select(file => File.GetUnixFileMode(_sandbox.PathOf(file))).Should().Equal(mode, mode);
                File.ReadAllText(path).Should().Be(old);
            });

            (File.GetUnixFileMode(path), File.ReadAllText(path)).Should().Be((mode, "new"));
        }
    }

    [UnixFact]
    public async Task ANamedPipeGetsWhatAFileWouldAndStaysAPipe()
    {
        string pipe = _sandbox.PathOf("pipe");
        using (var mkfifo = Process.Start("mkfifo", [pipe]))
        {
            await mkfifo.WaitForExitAsync();
        }

        foreach (string line in new[] { $"{Simulate} --realizations 100 --csv", $"{Simulate} --vdif" })
        {
            Task<byte[]> reader = Task.Run(() => File.ReadAllBytes(pipe));
            _sandbox.Run($"{line} pipe").Code.Should().Be(0);
            _sandbox.Run($"{line} file").Code.Should().Be(0);

            (await reader.WaitAsync(TimeSpan.FromMinutes(1))).Should().Equal(File.ReadAllBytes(_sandbox.PathOf("file")));
            new FileInfo(pipe).Length.Should().Be(0);
        }
    }

    [UnixFact]
    public void AnOpenFileIsNotReplacedThroughItsDescriptor()
    {
        using FileStream log = File.Open(_sandbox.PathOf("log"), FileMode.Create, FileAccess.Write, FileShare.ReadWrite);
        log.Write("earlier"u8);
        log.Flush();

        _sandbox.Run($"{Simulate} --vdif /dev/fd/{log.SafeFileHandle.DangerousGetHandle()}").ShouldBeRefused("already open");
        new FileInfo(_sandbox.PathOf("log")).Length.Should().Be(7);
    }

    // Only opened, so that a fault here cannot replace the device.
    [Fact]
    public void TheNullDeviceIsWrittenThrough()
    {
        using FileStream? device = new Destination(OperatingSystem.IsWindows() ? "NUL" : "/dev/null").OpenIfPipeOrDevice();

        device.Should().NotBeNull();
    }

    private sealed class UnixFactAttribute : FactAttribute
    {
        public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Needs Unix links, pipes and modes." : null;
    }
}
