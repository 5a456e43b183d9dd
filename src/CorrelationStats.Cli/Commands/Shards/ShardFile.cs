using CorrelationStats.MonteCarlo;

namespace CorrelationStats.Cli;

/// <summary>A shard on disk, under the name that the user knows it by.</summary>
internal sealed class ShardFile(string name, Host host)
{
    public const string Extension = ".shard";

    private readonly string _path = Path.GetFullPath(host.Resolve(name));

    public string Name => name;

    public bool Exists => Path.Exists(_path);

    private string Folder => Path.GetDirectoryName(_path)!;

    private string DraftPrefix => $".{Path.GetFileName(_path)}.";

    /// <summary>The shards in a folder, in order of name.</summary>
    /// <remarks>Hidden files are left out: they are drafts, or what another system keeps beside a file.</remarks>
    public static IEnumerable<ShardFile> In(string folder, Host host) =>
        Directory.EnumerateFiles(host.Resolve(folder), $"*{Extension}")
            .Select(path => Path.GetFileName(path))
            .Where(file => !file.StartsWith('.'))
            .Order(StringComparer.Ordinal)
            .Select(file => new ShardFile(Path.Combine(folder, file), host));

    /// <exception cref="InputException">
    /// The file is not a whole shard. For a damaged one, the inner exception is an <see cref="InvalidDataException"/>.
    /// </exception>
    public SimulationShard Read()
    {
        host.Cancellation.ThrowIfCancellationRequested();
        try
        {
            using FileStream stream = File.OpenRead(_path);
            return SimulationShard.Read(stream, name);
        }
        catch (Exception failure) when (failure is InvalidDataException or NotSupportedException)
        {
            throw new InputException(failure.Message, failure);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            string cause = Directory.Exists(_path) ? "it is a folder." : failure.Message;
            throw new InputException($"cannot read {name}: {cause}", failure);
        }
    }

    /// <summary>Makes the file appear whole; false if one of that name has appeared meanwhile, which stays.</summary>
    /// <remarks>
    /// Unlike that of <see cref="AtomicFile"/>, the draft is named for its shard, so that a rerun can remove it and
    /// spare those of running jobs.
    /// </remarks>
    public bool TryCreate(SimulationShard shard, string label)
    {
        string draft = Path.Combine(Folder, $"{DraftPrefix}{Guid.NewGuid():N}.tmp");
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
            {
                shard.WriteTo(stream, label);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, _path, overwrite: false);
            return true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            if (Exists)
            {
                return false;
            }

            string cause = failure.Message.Replace(draft, name, StringComparison.Ordinal);
            throw new InputException($"cannot write {name}: {cause}", failure);
        }
        finally
        {
            Remove(draft);
        }
    }

    /// <summary>Once the shard is whole, any draft of it is left from a killed job, or is no longer needed.</summary>
    public void RemoveDrafts() => Array.ForEach(Directory.GetFiles(Folder, $"{DraftPrefix}*.tmp"), Remove);

    /// <summary>Renames the file to one that merge passes over, and returns the new name.</summary>
    public string SetAside()
    {
        string ending = Path.Exists($"{_path}.damaged") ? $".{Guid.NewGuid():N}.damaged" : ".damaged";
        File.Move(_path, _path + ending);
        return name + ending;
    }

    private static void Remove(string draft)
    {
        try
        {
            File.Delete(draft);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // A draft that stays is never read.
        }
    }
}
