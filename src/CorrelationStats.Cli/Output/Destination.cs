namespace CorrelationStats.Cli;

/// <summary>Where an output path leads once its symbolic links are followed, and what kind of thing is there.</summary>
internal sealed class Destination
{
    // Linux gives up after as many.
    private const int MaxLinks = 40;

    private const string WindowsDevicePrefix = @"\\.\";

    public Destination(string path)
    {
        // Windows expands NUL, CON and the like to the device prefix.
        string full = Path.GetFullPath(path);
        RealPath = full.StartsWith(WindowsDevicePrefix, StringComparison.Ordinal) ? full : FollowLinks(full);
    }

    /// <summary>The full path, with no link left in it but one to an open descriptor. It need not exist.</summary>
    public string RealPath { get; }

    public string Folder => Path.GetDirectoryName(RealPath) ?? RealPath;

    /// <summary>Whether a pipe or a device may be there. Only opening it would tell, which a reader notices.</summary>
    /// <remarks>.NET does not give the type of a file, but pipes and devices have no length.</remarks>
    public bool MayBePipeOrDevice => IsAmongDevices || new FileInfo(RealPath) is { Exists: true, Length: 0 };

    private bool IsAmongDevices =>
        Folder == "/dev"
        || HoldsDescriptors(Folder)
        || RealPath.StartsWith(WindowsDevicePrefix, StringComparison.Ordinal);

    /// <summary>Opens the pipe or device; null if a regular file, or nothing, is there.</summary>
    /// <remarks>A named pipe opens only once it has a reader.</remarks>
    public FileStream? OpenIfPipeOrDevice()
    {
        if (!MayBePipeOrDevice)
        {
            return null;
        }

        var stream = new FileStream(RealPath, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        if (!stream.CanSeek || Folder == "/dev" || (stream.Length == 0 && !CanTruncate(stream)))
        {
            return stream;
        }

        stream.Dispose();

        // Replacing the file behind /dev/stdout would lose what else is written to it, or was before.
        return IsAmongDevices
            ? throw new IOException("it stands for a file that is already open. Give that file's own name.")
            : null;
    }

    // Only a regular file can be truncated, and an empty one loses nothing by it.
    private static bool CanTruncate(FileStream empty)
    {
        try
        {
            empty.SetLength(0);
            return true;
        }
        catch (Exception failure) when (failure is IOException or NotSupportedException)
        {
            return false;
        }
    }

    // The links in these folders lead to open descriptors, and their text, such as "pipe:[7]", is no path.
    private static bool HoldsDescriptors(string folder) =>
        folder.Split('/') is ["", "dev", "fd"] or ["", "proc", .., "fd"];

    // File.ResolveLinkTarget cancels ".." against the name before it, which is wrong if that name is itself a link.
    private static string FollowLinks(string fullPath)
    {
        string reached = "";
        var ahead = new Stack<string>();
        int links = 0;
        TurnTo(fullPath);
        while (ahead.TryPop(out string? name))
        {
            string next = Path.GetFullPath(Path.Combine(reached, name));
            bool isDescriptor = ahead.Count == 0 && HoldsDescriptors(reached);
            if (isDescriptor || new FileInfo(next).LinkTarget is not { } target)
            {
                reached = next;
            }
            else if (++links <= MaxLinks)
            {
                TurnTo(target);
            }
            else
            {
                throw new IOException($"the symbolic links of {fullPath} form a loop.");
            }
        }

        return Path.EndsInDirectorySeparator(fullPath) ? reached + Path.DirectorySeparatorChar : reached;

        void TurnTo(string path)
        {
            string root = Path.GetPathRoot(path) ?? "";
            reached = root == "" ? reached : root;
            string[] names = path[root.Length..].Split(
                [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries);
            for (int i = names.Length - 1; i >= 0; i--)
            {
                ahead.Push(names[i]);
            }
        }
    }
}
