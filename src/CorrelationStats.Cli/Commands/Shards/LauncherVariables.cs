namespace CorrelationStats.Cli;

/// <summary>Reads the environment variables of MPI and Slurm. An empty one counts as not set.</summary>
/// <param name="lookUp">Gives the value of a variable, or null.</param>
internal sealed class LauncherVariables(Func<string, string?> lookUp)
{
    public string? Text(string name) => lookUp(name) is { Length: > 0 } text ? text : null;

    public bool IsSet(string name) => Text(name) is not null;

    /// <summary>A number that the shard depends on, so that a bad one is refused; null if it is not set.</summary>
    public int? Number(string name, int least = 0) =>
        Text(name) is { } text ? Numbers.Whole($"--shard auto: {name}", text, least) : null;

    /// <summary>A count that the run can do without; null unless it is a whole number from 1.</summary>
    public int? CountIfValid(string name) => int.TryParse(Text(name), out int count) && count > 0 ? count : null;
}
