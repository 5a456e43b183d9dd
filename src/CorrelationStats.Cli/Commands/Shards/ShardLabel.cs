using CorrelationStats.MonteCarlo;

namespace CorrelationStats.Cli;

/// <summary>Carries the curves' names, as they were typed, from <c>simulate</c> to <c>merge</c>.</summary>
/// <remarks>A shard's label has one line for each name, or a single line if both inputs have the same curve.</remarks>
internal static class ShardLabel
{
    public static string Of(CurveChoice curves)
    {
        string x = curves.X.Text.ReplaceLineEndings(" ");
        string y = curves.Y.Text.ReplaceLineEndings(" ");
        return curves.X == curves.Y ? x : $"{x}\n{y}";
    }

    public static Setup SetupOf(Simulation simulation, string label)
    {
        // A shard that was written through the library may have no label.
        Correlator correlator = simulation.Correlator;
        string[] names = label.Length > 0 ? label.Split('\n', 2) : DefaultNames(correlator);
        var x = new NamedCurve(names[0], correlator);
        var y = new NamedCurve(names[^1], correlator);
        return new(new CurveChoice(x, y, correlator), simulation.Rho, simulation.Samples, simulation.RealSamples);
    }

    private static string[] DefaultNames(Correlator correlator) => correlator.IsQuantized
        ? [Table.Count(correlator.X.Levels, "level"), Table.Count(correlator.Y.Levels, "level")]
        : ["unquantized"];
}
