using System.Numerics;
using System.Text.Json.Nodes;

namespace CorrelationStats.Cli;

/// <summary>The correlation that a command was asked about.</summary>
/// <param name="Curves">The curves of the two inputs.</param>
/// <param name="Rho">The normalized covariance of the inputs, at lag 0.</param>
/// <param name="Samples">The samples in one correlation.</param>
/// <param name="Real">Whether the samples are real. This says nothing about ρ.</param>
/// <remarks>Every output repeats it, so that a saved result explains itself.</remarks>
internal sealed record Setup(CurveChoice Curves, Complex Rho, long Samples, bool Real)
{
    /// <summary>The signals, if they were given a spectrum or a delay.</summary>
    public SignalChoice? Signals { get; init; }

    public SignalPair Pair => Signals?.Pair ?? SignalPair.White(Rho);

    public JsonObject ToJson()
    {
        var json = new JsonObject { ["curve"] = Curves.X.Text, ["curveY"] = Curves.Y.Text };
        if (Curves.HasSigma)
        {
            json["sigma"] = Curves.X.Sigma ?? 1;
            json["sigmaY"] = Curves.Y.Sigma ?? 1;
        }

        json["rho"] = Json.RealOrComplex(Rho);
        if (Signals is not null)
        {
            json["signals"] = Signals.ToJson();
        }

        json["samples"] = Samples;
        json["realSamples"] = Real;
        return json;
    }

    public override string ToString()
    {
        string rho = Rho.Imaginary == 0 && Signals is null ? Invariant($"{Rho.Real}") : Table.Number(Rho);
        string signals = Signals is null ? "" : $" ({Signals})";
        string samples = Table.Count(Samples, Real ? "real sample" : "complex sample");
        return $"Curve {Curves}, rho = {rho}{signals}, {samples}";
    }
}
