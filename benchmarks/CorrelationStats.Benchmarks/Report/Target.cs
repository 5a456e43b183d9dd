namespace CorrelationStats.Benchmarks;

/// <summary>What a row must reach. The ratio is the peer's time over ours, so more is better.</summary>
internal sealed record Target(string Text, double? LeastRatio = null, long? MostBytes = null)
{
    public static Target None { get; } = new("none");

    public static Target Faster(double ratio) => new($"≥ {ratio}×", ratio);

    public static Target CostsAtMost(double times) => new($"≥ {1 / times:G3}× ({times} times the cost)", 1 / times);

    public Target WithoutAllocation() => this with { Text = $"{Text}, no allocation", MostBytes = 0 };

    public Target Under(int megabytes) => this with { Text = $"{(LeastRatio is null ? "" : $"{Text}, ")}under {megabytes} MB", MostBytes = megabytes * 1_000_000L - 1 };

    public string Verdict(double? ratio, long? bytes) =>
        this == None ? Figures.Missing
        : ratio < LeastRatio || bytes > MostBytes ? "**no**"
        : (LeastRatio is not null && ratio is null) || (MostBytes is not null && bytes is null) ? "not measured"
        : "yes";
}
