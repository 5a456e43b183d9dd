using System.Runtime.InteropServices;

namespace CorrelationStats.Benchmarks;

/// <summary>The checkout, and a temporary folder that is removed even when the run is interrupted.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("corrstats-benchmarks-").FullName;
    private readonly PosixSignalRegistration[] _signals;

    public Workspace() => _signals = Array.ConvertAll(
        [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP], signal => PosixSignalRegistration.Create(signal, _ => Remove()));

    public static string Source(string path)
    {
        for (DirectoryInfo? folder = new(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "CorrelationStats.sln")))
            {
                return Path.Combine(folder.FullName, path);
            }
        }

        throw new InvalidOperationException($"{path} is needed, but {AppContext.BaseDirectory} is not inside the checkout");
    }

    public string Temporary(string name) => Path.Combine(_folder, name);

    public void Dispose()
    {
        Remove();
        Array.ForEach(_signals, signal => signal.Dispose());
    }

    private void Remove()
    {
        if (Directory.Exists(_folder))
        {
            Directory.Delete(_folder, recursive: true);
        }
    }
}
