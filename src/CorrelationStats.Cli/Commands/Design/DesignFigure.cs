using OxyPlot;

namespace CorrelationStats.Cli;

/// <summary>Efficiency against input level, with the design's own level and the ends of its range marked.</summary>
internal static class DesignFigure
{
    // In dB. The axis reaches at least this far each side of the design's level.
    private const double LeastExtent = 10;

    // In dB. The axis reaches at least this far past each end of the input range, and stops at a multiple of it.
    private const double LevelMargin = 5;

    // The share of the curve's height that is left free above and below it.
    private const double EfficiencyMargin = 0.04;

    public static Figure Of(DesignReport report)
    {
        Correlator correlator = report.Design.Correlator;
        double[] ends = FiniteRangeEnds(report);
        double lowest = ends.Select(end => end - LevelMargin).Append(-LeastExtent).Min();
        double highest = ends.Select(end => end + LevelMargin).Append(LeastExtent).Max();
        double from = LevelMargin * Math.Floor(lowest / LevelMargin);
        double to = LevelMargin * Math.Ceiling(highest / LevelMargin);

        Group curve = Group.Black(Invariant($"{report.Design.Curve.Levels} levels, {report.Family}"));
        Group range = Group.Blue("Input range");
        double least = report.LeastEfficiency;
        List<Trace> traces =
        [
            Trace.Of(curve, "Efficiency", Stroke.HeavyLine, EfficiencyAt, from, to),
            new(curve, "As designed", Stroke.Outlines, [new(0, correlator.Efficiency)]),
            Trace.Horizontal(range, $"*η* = {Table.Number(100 * least, 6)}%", least, from, to),
        ];
        if (ends.Length > 0)
        {
            string label = string.Join(", ", ends.Select(end => Table.Fixed(end, 2).Replace('-', '−'))) + " dB";
            traces.Add(new(range, label, Stroke.Outlines, [.. ends.Select(end => new DataPoint(end, least))]));
        }

        var level = new Scale("Input level 20 log~10~ *σ* (dB)", from, to);
        return new("Weak-signal efficiency against input level", new Panel(level, EfficiencyScale(traces), traces));

        double EfficiencyAt(double decibels) => correlator.ForInput(Math.Pow(10, decibels / 20)).Efficiency;
    }

    /// <summary>The ends of the input range in dB, without one at σ = 0 or ∞.</summary>
    private static double[] FiniteRangeEnds(DesignReport report)
    {
        double[] sigmas = report.Range is { } range ? [range.Low, range.High] : [];
        return [.. sigmas.Select(DesignReport.Decibels).Where(double.IsFinite)];
    }

    private static Scale EfficiencyScale(List<Trace> traces)
    {
        double[] percent = [.. traces.SelectMany(trace => trace.Points).Select(point => 100 * point.Y)];
        double span = percent.Max() - percent.Min();
        double margin = EfficiencyMargin * span;

        // Whole percentages keep the labels short. The step gives about seven of them.
        double step = span switch { < 7 => 1, < 14 => 2, < 35 => 5, _ => 10 };
        double bottom = (step * Math.Floor(percent.Min() / step)) - margin;
        double top = (step * Math.Ceiling(percent.Max() / step)) + margin;
        return new("Weak-signal efficiency *η* (%)", bottom / 100, top / 100, step / 100) { Label = PercentLabel };
    }

    // Padding a label to the width of "100" moves the title of the axis clear.
    private static string PercentLabel(double efficiency)
    {
        bool roundsTo100 = efficiency >= 0.995;
        return (roundsTo100 ? "" : "  ") + Table.Fixed(Math.Abs(100 * efficiency), 0);
    }
}
