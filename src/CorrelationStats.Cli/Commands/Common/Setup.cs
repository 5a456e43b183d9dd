using System.Numerics;
using System.Text.Json.Nodes;

namespace CorrelationStats.Cli;

/// <summary>The correlation that a command was asked about, which its output repeats so that a saved result explains itself.</summary>
internal sealed record Setup(CurveChoice Curves, Complex Rho, long Samples, bool Real)
{
    public JsonObject ToJson() => new()
    {
        ["curve"] = Curves.X.Text,
        ["curveY"] = Curves.Y.Text,
        ["rho"] = Rho.Imaginary == 0 ? Rho.Real : Json.Complex(Rho),
        ["samples"] = Samples,
        ["realSamples"] = Real,
    };

    public override string ToString() =>
        Invariant($"Curve {Curves}, rho = {(Rho.Imaginary == 0 ? Invariant($"{Rho.Real}") : Table.Number(Rho))}, {Table.Count(Samples, Real ? "real sample" : "complex sample")}");
}
