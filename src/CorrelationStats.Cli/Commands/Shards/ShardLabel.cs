using CorrelationStats.MonteCarlo;

namespace CorrelationStats.Cli;

/// <summary>Carries the curves' names, as they were typed, from <c>simulate</c> to the report of <c>merge</c>: one a line.</summary>
internal static class ShardLabel
{
    public static string Of(CurveChoice curves) =>
        curves.X == curves.Y ? curves.X.Text.ReplaceLineEndings(" ") : $"{curves.X.Text.ReplaceLineEndings(" ")}\n{curves.Y.Text.ReplaceLineEndings(" ")}";

    public static Setup SetupOf(Simulation simulation, string label)
    {
        Correlator correlator = simulation.Correlator;
        string[] names = label.Length > 0 ? label.Split('\n', 2)
            : correlator.IsQuantized ? [Table.Count(correlator.X.Levels, "level"), Table.Count(correlator.Y.Levels, "level")]
            : ["unquantized"];
        return new(new(new(names[0], correlator), new(names[^1], correlator), correlator), simulation.Rho, simulation.Samples, simulation.RealSamples);
    }
}
