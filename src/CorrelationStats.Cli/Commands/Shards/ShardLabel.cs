using CorrelationStats.MonteCarlo;

namespace CorrelationStats.Cli;

/// <summary>Carries the curves' names, as they were typed, and their σ from <c>simulate</c> to <c>merge</c>.</summary>
/// <remarks>A shard's label has one line for each name, or a single line if both inputs have the same curve.</remarks>
internal static class ShardLabel
{
    public static string Of(CurveChoice curves)
    {
        string x = curves.X.ToString().ReplaceLineEndings(" ");
        string y = curves.Y.ToString().ReplaceLineEndings(" ");
        return curves.X == curves.Y ? x : $"{x}\n{y}";
    }

    public static Setup SetupOf(Simulation simulation, string label)
    {
        // A shard that was written through the library may have no label.
        Correlator correlator = simulation.Correlator;
        string[] names = label.Length > 0 ? label.Split('\n', 2) : DefaultNames(correlator);
        NamedCurve x = Parse(names[0], correlator);
        NamedCurve y = Parse(names[^1], correlator);
        return new(new CurveChoice(x, y, correlator), simulation.Rho, simulation.Samples, simulation.RealSamples);
    }

    // The σ is only for the report: the shard's correlator already has it in its thresholds.
    private static NamedCurve Parse(string line, Correlator correlator)
    {
        int mark = line.LastIndexOf(NamedCurve.SigmaMark, StringComparison.Ordinal);
        return mark >= 0
            && Numbers.TryReal(line[(mark + NamedCurve.SigmaMark.Length)..], out double sigma)
            && double.IsFinite(sigma)
            ? new(line[..mark], correlator) { Sigma = sigma }
            : new(line, correlator);
    }

    private static string[] DefaultNames(Correlator correlator) => correlator.IsQuantized
        ? [Table.Count(correlator.X.Levels, "level"), Table.Count(correlator.Y.Levels, "level")]
        : ["unquantized"];
}
