using System.Numerics;
using System.Text.Json.Nodes;

namespace CorrelationStats.Cli;

/// <summary>Signals with a spectrum or a delay, and how the user described them.</summary>
/// <remarks>Only a shard that was written through the library has no description.</remarks>
internal sealed record SignalChoice(SignalPair Pair)
{
    /// <summary>The value of <c>--oversample</c>.</summary>
    public double? Oversampling { get; init; }

    /// <summary>The value of <c>--spectra</c>.</summary>
    public string? SpectraFile { get; init; }

    /// <summary>The value of <c>--rho</c>: the correlation at each frequency, before any delay.</summary>
    public Complex? Coherence { get; init; }

    /// <summary>Makes signals with the same powers and no correlation. Their SNR ratio is the efficiency.</summary>
    public Func<SignalPair>? Uncorrelated { get; init; }

    public bool IsWhite => AreWhite(Pair);

    public static bool AreWhite(SignalPair pair) => pair.Equals(SignalPair.White(pair.Rho));

    public JsonObject ToJson() => new()
    {
        ["oversample"] = Oversampling,
        ["spectra"] = SpectraFile,
        ["coherence"] = Coherence is { } coherence ? Json.RealOrComplex(coherence) : null,
        ["delay"] = Pair.Delay,
    };

    /// <summary>Such as "oversampled 2 times, coherence 0.5, x delayed by 0.25".</summary>
    public override string ToString()
    {
        List<string> parts = [Band()];
        if (Coherence is { } coherence && Table.Number(coherence) != Table.Number(Pair.Rho))
        {
            parts.Add($"coherence {Table.Number(coherence)}");
        }

        if (Pair.Delay != 0)
        {
            parts.Add(Invariant($"x delayed by {Pair.Delay}"));
        }

        return string.Join(", ", parts);
    }

    private string Band() => this switch
    {
        { SpectraFile: { } file } => $"spectra from {TextInput.Name(file)}",
        { Oversampling: { } factor } => Invariant($"oversampled {factor} times"),
        _ => AreWhite(Pair.Delayed(-Pair.Delay)) ? "white" : "coloured",
    };
}
