using OxyPlot;

namespace CorrelationStats.Cli;

/// <summary>
/// Cuts a long spectrum down to what a panel can show, without losing a line that is one channel wide.
/// </summary>
/// <remarks>The channels are split into runs of neighbours. Each run keeps its extremes, never its mean.</remarks>
internal static class Thinning
{
    // About one run for each pixel of a panel's width.
    private const int LineRuns = 440;

    // A dot is a few pixels wide, and takes far more of the file than a point of a line.
    private const int DotRuns = 260;

    /// <summary>The lowest and the highest point of each run, in order.</summary>
    public static DataPoint[] Extremes(IReadOnlyList<double> x, double[] y) =>
    [
        .. Runs(y.Length, LineRuns)
            .SelectMany(run => new[] { run.MinBy(k => y[k]), run.MaxBy(k => y[k]) }.Distinct().Order())
            .Select(k => new DataPoint(x[k], y[k])),
    ];

    /// <summary>The edge of the area between two curves: along the top, and back along the bottom.</summary>
    public static DataPoint[] Outline(IReadOnlyList<double> x, double[] bottom, double[] top) =>
    [
        .. Highest(top, LineRuns).Select(k => new DataPoint(x[k], top[k])),
        .. Runs(bottom.Length, LineRuns)
            .Select(run => run.MinBy(k => bottom[k]))
            .Reverse()
            .Select(k => new DataPoint(x[k], bottom[k])),
    ];

    /// <summary>The channels to draw as dots: the strongest of each run.</summary>
    public static int[] Strongest(double[] strength) => [.. Highest(strength, DotRuns)];

    private static IEnumerable<int> Highest(double[] values, int runs) =>
        Runs(values.Length, runs).Select(run => run.MaxBy(k => values[k]));

    private static IEnumerable<IGrouping<long, int>> Runs(int channels, int most) =>
        Enumerable.Range(0, channels).GroupBy(channel => (long)channel * most / channels);
}
