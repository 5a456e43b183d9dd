namespace CorrelationStats.Benchmarks;

/// <summary>The command line of the comparison with the peers.</summary>
internal sealed record Options(string[] Words, string? Tool, bool Large, bool Dry)
{
    public const string Usage = """
        With no arguments, or with these, times CorrelationStats beside its peers and prints Markdown tables.
          --only WORD...  the rows that match every word: a table (targets, widths, growth), a topic (simulation,
                          normals, statistics, correction, likelihood, packed, analyze, spectrum)
                          or a part of the row's name
          --tool PATH     another build of corrstats, an executable or a .dll
          --large         also analyzes a 10 GB recording, and takes the spectra of a 2 GB one
          --dry           one short batch and small recordings: shows that all runs, but the figures mean nothing
        Other arguments, such as --filter '*Packed*', are BenchmarkDotNet's, and run the suite alone.

        """;

    public static IReadOnlyList<string> Names { get; } = ["--only", "--tool", "--large", "--dry"];

    /// <summary>Every time, ours or a peer's, is that of the best of this many batches.</summary>
    public int Batches => Dry ? 1 : 15;

    public double BatchSeconds => Dry ? 0.005 : 0.1;

    /// <summary>The last two arguments of every program that times something.</summary>
    public string[] Timing => [$"{Batches}", $"{BatchSeconds}"];

    public static Options Parse(string[] args)
    {
        var options = new Options([], null, false, false);
        for (int i = 0; i < args.Length;)
        {
            string name = args[i];
            string[] values = [.. args.Skip(i + 1).TakeWhile(value => !value.StartsWith("--", StringComparison.Ordinal))];
            i += 1 + values.Length;
            options = (name, values) switch
            {
                ("--only", [_, ..]) => options with { Words = [.. options.Words, .. values] },
                ("--tool", [var path]) => options with { Tool = File.Exists(path) ? Path.GetFullPath(path) : throw new UsageException($"--tool is {path}, but there is no such file.") },
                ("--large", []) => options with { Large = true },
                ("--dry", []) => options with { Dry = true },
                _ => throw new UsageException($"Cannot use '{string.Join(' ', [name, .. values])}' in a comparison with the peers."),
            };
        }

        return options;
    }

    public bool Selects(string row) => Words.All(word => row.Contains(word, StringComparison.OrdinalIgnoreCase));
}

/// <summary>A command line that cannot be followed.</summary>
internal sealed class UsageException(string message) : Exception(message);
