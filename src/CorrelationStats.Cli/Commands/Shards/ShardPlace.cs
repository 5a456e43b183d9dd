namespace CorrelationStats.Cli;

/// <summary>The value of <c>--shard</c>: share I of K.</summary>
internal sealed record ShardPlace(int Index, int Count)
{
    /// <summary>What gave I and K; null if the user did.</summary>
    public string? Launcher { get; init; }

    /// <summary>This process's part of the cores: all of them, unless a launcher tells otherwise.</summary>
    public int? Threads { get; init; }

    /// <summary>Padded, so that a listing shows the shards in order.</summary>
    public string FileName
    {
        get
        {
            int digits = Invariant($"{Count}").Length;
            return $"shard-{Invariant($"{Index}").PadLeft(digits, '0')}{FileEnding}";
        }
    }

    /// <summary>What the names of all K files end with.</summary>
    public string FileEnding => Invariant($"-of-{Count}{ShardFile.Extension}");

    public static ShardPlace Parse(string text, Host host)
    {
        var launchers = new Launchers(host.Variable, Environment.ProcessorCount) { Warn = host.Tell };
        if (text.Equals("auto", StringComparison.OrdinalIgnoreCase))
        {
            return launchers.Find();
        }

        if (text.Split('/') is not [var first, var second])
        {
            throw new InputException($"--shard is '{text}', but must be I/K, such as 0/4, or auto.");
        }

        int index = Numbers.Whole($"--shard {text}: I", first, least: 0);
        int count = Numbers.Whole($"--shard {text}: K", second, least: 1);
        if (index >= count)
        {
            throw new InputException(
                Invariant($"--shard is '{text}', but I counts from 0, so it must be at most {count - 1}."));
        }

        return new(index, count) { Threads = launchers.ThreadsOfGivenShard() };
    }

    public override string ToString() => Invariant($"{Index}/{Count}");
}
