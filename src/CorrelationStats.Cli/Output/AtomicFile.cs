namespace CorrelationStats.Cli;

/// <summary>Writes a file so that it appears whole or not at all; an older one stays until then.</summary>
internal static class AtomicFile
{
    public static void Write(string path, string text) => Write(path, stream => stream.Write(Host.Utf8.GetBytes(text)));

    public static void Write(string path, Action<Stream> write)
    {
        string draft = DraftIn(FolderOf(path));
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // The user knows nothing of the draft, so the message names the target.
            string cause = failure.Message.Replace(draft, path, StringComparison.Ordinal);
            throw new InputException($"cannot write {path}: {cause}", failure);
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    /// <summary>The folder that a file goes in. A device is refused, since the file would replace it.</summary>
    public static string FolderOf(string path) => Path.GetDirectoryName(Path.GetFullPath(path)) switch
    {
        "/dev" or "/dev/fd" => throw new InputException($"cannot write {path}: it is a device, not a file."),
        var folder => folder ?? path,
    };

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

    // A rename is atomic only within one file system, so the draft lies beside its target.
    private static string DraftIn(string folder) =>
        Path.GetFullPath(Path.Combine(folder, $".corrstats-{Guid.NewGuid():N}.tmp"));
}
