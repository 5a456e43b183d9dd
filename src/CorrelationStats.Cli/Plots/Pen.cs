using OxyPlot;

namespace CorrelationStats.Cli;

/// <summary>How a trace looks, both in its panel and in the legend. Lengths are in SVG pixels.</summary>
internal readonly record struct Pen(
    OxyColor Colour, double Width, double[]? Dashes = null, MarkerType Marker = MarkerType.None, double MarkerSize = 0)
{
    // The share of white in the colour of bands and error bars, against which the line itself must stand out.
    private const double Paleness = 0.7;

    /// <summary>The inside of a marker.</summary>
    public OxyColor Fill { get; private init; } = OxyColors.Transparent;

    public static Pen Of(Trace trace)
    {
        Group group = trace.Group;
        OxyColor pale = OxyColor.Interpolate(group.Colour, OxyColors.White, Paleness);
        return trace.Stroke switch
        {
            Stroke.LightLine => Line(0.8, group),
            Stroke.HeavyLine => Line(1.9, group),
            Stroke.Band => new(pale, Width: 10),
            Stroke.Bars => new(pale, Width: 2),
            Stroke.Dots => new(group.Colour, Width: 0, Marker: group.Outline, MarkerSize: 2) { Fill = group.Colour },
            Stroke.Outlines => new(group.Colour, Width: 1.1, Marker: group.Outline, MarkerSize: 5),
            _ => new(group.Colour, Width: 1.2, Marker: group.Cross, MarkerSize: 4.2),
        };
    }

    // OxyPlot measures dashes in line widths; a group's pattern should look the same, light or heavy.
    private static Pen Line(double width, Group group) =>
        new(group.Colour, width, group.Dashes?.Select(dash => dash / width).ToArray());
}
