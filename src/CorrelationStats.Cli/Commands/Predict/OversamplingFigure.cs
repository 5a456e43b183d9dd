using OxyPlot;

namespace CorrelationStats.Cli;

/// <summary>
/// Weak-signal efficiency against oversampling, for the chosen curve and for two, three and four levels.
/// </summary>
internal static class OversamplingFigure
{
    // The axis reaches at least this factor, by which most of the gain is made.
    private const double LeastExtent = 4;

    // Enough for a smooth line, since the points crowd towards a factor of 1, where it bends most.
    private const int Segments = 24;

    // The axis of efficiency is ruled in steps of this many percent.
    private const double PercentStep = 10;

    public static Figure Of(Setup setup, double factor, IProgress<double> progress, CancellationToken cancellation)
    {
        double extent = Math.Max(factor, LeastExtent);
        Group chosen = Group.Black("This correlator");
        Group others = Group.Blue("For comparison");
        (Group Group, string Label, Correlator Correlator)[] lines =
        [
            (chosen, Levels(setup.Curves.Correlator), setup.Curves.Correlator),
            (others with { Dashes = [9, 2.5, 2, 2.5] }, "4 levels (vlba)", OfPreset("vlba")),
            (others, "3 levels (gbt3)", OfPreset("gbt3")),
            (others with { Dashes = [2, 3] }, "2 levels", Correlator.Quantized(CharacteristicCurve.TwoLevel)),
        ];
        lines = [.. lines.DistinctBy(line => (line.Correlator.X, line.Correlator.Y))];

        List<Trace> traces = [];
        foreach ((Group group, string label, Correlator correlator) in lines)
        {
            var points = new DataPoint[Segments + 1];
            for (int i = 0; i <= Segments; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                points[i] = Point(correlator, 1 + ((extent - 1) * Math.Pow((double)i / Segments, 2)));
                progress.Report((traces.Count + ((double)i / Segments)) / lines.Length);
            }

            traces.Add(new(group, label, Stroke.HeavyLine, points));
        }

        DataPoint marked = Point(setup.Curves.Correlator, factor);
        string mark = $"{Table.Fixed(marked.Y, 1)}% at {Table.Number(factor, 3)}×";
        traces.Add(new(chosen, mark, Stroke.Outlines, [marked]));

        double[] heights = [.. traces.SelectMany(trace => trace.Points).Select(point => point.Y)];
        var efficiency = new Scale(
            "Weak-signal efficiency *η* (%)",
            PercentStep * Math.Floor(heights.Min() / PercentStep),
            PercentStep * Math.Ceiling(heights.Max() / PercentStep),
            PercentStep);
        return new(
            $"Weak-signal efficiency against oversampling, for curve {setup.Curves}",
            new Panel(new Scale("Sample rate over the Nyquist rate, *β*"), efficiency, traces));

        DataPoint Point(Correlator correlator, double at) =>
            new(at, 100 * Prediction.Of(correlator, SignalPair.Oversampled(at, rho: 0), setup).SnrRatio);
    }

    private static Correlator OfPreset(string name) => Correlator.Quantized(CharacteristicCurve.Preset(name));

    private static string Levels(Correlator correlator)
    {
        if (!correlator.IsQuantized)
        {
            return "Unquantized";
        }

        string first = correlator.X.Levels == correlator.Y.Levels ? "" : Invariant($"{correlator.X.Levels} by ");
        return first + Table.Count(correlator.Y.Levels, "level");
    }
}
