namespace CorrelationStats.Cli;

/// <summary>Writes a file so that it appears whole or not at all; an older one stays until then.</summary>
/// <remarks>
/// A symbolic link stays, and its target is written. An older file's mode is kept. A pipe or a device cannot be
/// replaced, so it gets the bytes as they come.
/// </remarks>
internal static class AtomicFile
{
    public static void Write(string path, string text) => Write(path, stream => stream.Write(Host.Utf8.GetBytes(text)));

    public static void Write(string path, Action<Stream> write) => At(path, destination =>
    {
        using FileStream? pipeOrDevice = destination.OpenIfPipeOrDevice();
        if (pipeOrDevice is null)
        {
            Replace(destination, write);
        }
        else
        {
            write(pipeOrDevice);
        }
    });

    /// <summary>Prepares the folder that a file will be written in. A pipe or a device needs none.</summary>
    public static void Prepare(string path) => At(path, destination =>
    {
        if (!destination.MayBePipeOrDevice)
        {
            PrepareFolder(destination.Folder);
        }
    });

    /// <summary>Creates a folder and tries a file in it, so that a long run does not fail at its very end.</summary>
    public static void PrepareFolder(string folder)
    {
        string draft = DraftIn(folder);
        try
        {
            Directory.CreateDirectory(folder);
            File.Create(draft, bufferSize: 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            string cause = File.Exists(folder)
                ? "it is a file, not a folder."
                : failure.Message.Replace(draft, folder, StringComparison.Ordinal);
            throw new InputException($"cannot write to {folder}: {cause}", failure);
        }
    }

    private static void At(string path, Action<Destination> action)
    {
        try
        {
            action(new Destination(path));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"cannot write {path}: {failure.Message}", failure);
        }
    }

    private static void Replace(Destination destination, Action<Stream> write)
    {
        string target = destination.RealPath;
        string draft = DraftIn(destination.Folder);
        try
        {
            using (FileStream stream = CreateDraft(draft, target))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, target, overwrite: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // The user knows nothing of the draft, so the message names the target.
            throw new IOException(failure.Message.Replace(draft, target, StringComparison.Ordinal), failure);
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    /// <summary>
    /// Creates the draft with its target's permissions, so that private data are never open to others.
    /// </summary>
    private static FileStream CreateDraft(string draft, string target)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (OperatingSystem.IsWindows() || !File.Exists(target))
        {
            return new FileStream(draft, options);
        }

        UnixFileMode mode = File.GetUnixFileMode(target) & ~(UnixFileMode.SetUser | UnixFileMode.SetGroup);
        options.UnixCreateMode = mode;
        var stream = new FileStream(draft, options);
        try
        {
            // The umask may have taken bits away. A file system that has no modes would refuse a needless change.
            if (File.GetUnixFileMode(stream.SafeFileHandle) != mode)
            {
                File.SetUnixFileMode(stream.SafeFileHandle, mode);
            }

            return stream;
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    // A rename is atomic only within one file system, so the draft lies beside its target.
    private static string DraftIn(string folder) =>
        Path.GetFullPath(Path.Combine(folder, $".corrstats-{Guid.NewGuid():N}.tmp"));
}
