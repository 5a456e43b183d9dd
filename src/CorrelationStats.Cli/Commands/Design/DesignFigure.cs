using OxyPlot;

namespace CorrelationStats.Cli;

/// <summary>Efficiency against input level, with the design's own level and the ends of its input range marked.</summary>
internal static class DesignFigure
{
    // In dB: the least extent each side of the design's level, and the room beyond an end of the range.
    private const double Extent = 10, Room = 5;

    public static Figure Of(DesignReport report)
    {
        Correlator correlator = report.Design.Correlator;
        double[] ends = report.Range is { } range ? [.. new[] { range.Low, range.High }.Select(DesignReport.Decibels).Where(double.IsFinite)] : [];
        double from = Room * Math.Floor(ends.Select(end => end - Room).Append(-Extent).Min() / Room);
        double to = Room * Math.Ceiling(ends.Select(end => end + Room).Append(Extent).Max() / Room);
        Group curve = Group.Black(Invariant($"{report.Design.Curve.Levels} levels, {report.Family}")), floor = Group.Blue("Input range");
        List<Trace> traces =
        [
            Trace.Of(curve, "Efficiency", Stroke.HeavyLine, level => correlator.ForInput(Math.Pow(10, level / 20)).Efficiency, from, to),
            new(curve, "As designed", Stroke.Outlines, [new(0, correlator.Efficiency)]),
            new(floor, $"*η* = {Table.Number(100 * report.LeastEfficiency, 6)}%", Stroke.LightLine, [new(from, report.LeastEfficiency), new(to, report.LeastEfficiency)]),
        ];
        if (ends.Length > 0)
        {
            string label = string.Join(", ", ends.Select(end => Table.Fixed(end, 2).Replace('-', '−'))) + " dB";
            traces.Add(new(floor, label, Stroke.Outlines, [.. ends.Select(end => new DataPoint(end, report.LeastEfficiency))]));
        }

        return new("Weak-signal efficiency against input level", new Panel(new("Input level 20 log~10~ *σ* (dB)", from, to), EfficiencyScale(traces), traces));
    }

    // Whole percentages keep the labels short, and padding them to the width of 100 moves the title clear.
    private static Scale EfficiencyScale(List<Trace> traces)
    {
        double[] percent = [.. traces.SelectMany(trace => trace.Points).Select(point => 100 * point.Y)];
        double span = percent.Max() - percent.Min(), margin = 0.04 * span;
        double step = span switch { < 7 => 1, < 14 => 2, < 35 => 5, _ => 10 };
        return new("Weak-signal efficiency *η* (%)", (step * Math.Floor(percent.Min() / step) - margin) / 100, (step * Math.Ceiling(percent.Max() / step) + margin) / 100, step / 100)
        {
            Label = value => (value < 0.995 ? "  " : "") + Table.Fixed(Math.Abs(100 * value), 0),
        };
    }
}
