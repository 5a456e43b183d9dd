using OxyPlot;

namespace CorrelationStats.Cli;

/// <summary>Panels side by side over one legend. All text is <see cref="Typesetter"/> markup.</summary>
internal sealed record Figure(string Title, params Panel[] Panels)
{
    /// <summary>The number of panels in a row. By default all are in one.</summary>
    public int Columns { get; init; } = Panels.Length;
}

/// <summary>One pair of axes, with what is drawn on them.</summary>
internal sealed record Panel(Scale X, Scale Y, IReadOnlyList<Trace> Traces)
{
    /// <summary>A line of text above the panel.</summary>
    public string? Heading { get; init; }
}

/// <summary>An axis. A range or step left at NaN is fitted to the data.</summary>
internal sealed record Scale(
    string Title, double Minimum = double.NaN, double Maximum = double.NaN, double Step = double.NaN)
{
    /// <summary>The label of a tick, where a number will not do.</summary>
    public Func<double, string>? Label { get; init; }

    public bool IsLogarithmic { get; init; }
}

/// <summary>A line or a set of markers.</summary>
/// <remarks>The legend has a column for each group, and leaves out a trace with no label.</remarks>
internal sealed record Trace(Group Group, string? Label, Stroke Stroke, IReadOnlyList<DataPoint> Points)
{
    // Each segment is then two or three pixels wide, and the line looks smooth.
    private const int Segments = 200;

    /// <summary>A smooth function, drawn from one end to the other.</summary>
    public static Trace Of(
        Group group, string? label, Stroke stroke, Func<double, double> function, double from, double to)
    {
        var points = new DataPoint[Segments + 1];
        for (int i = 0; i <= Segments; i++)
        {
            double x = double.Lerp(from, to, (double)i / Segments);
            points[i] = new DataPoint(x, function(x));
        }

        return new(group, label, stroke, points);
    }

    /// <summary>A light horizontal line, to compare other traces with.</summary>
    public static Trace Horizontal(Group group, string? label, double y, double from, double to) =>
        new(group, label, Stroke.LightLine, [new(from, y), new(to, y)]);
}

/// <summary>Traces that belong together.</summary>
/// <remarks>Groups differ in dashes and symbols as well as colour, so that they can be printed in grey.</remarks>
internal sealed record Group(string Title, OxyColor Colour, double[]? Dashes, MarkerType Outline, MarkerType Cross)
{
    public static Group Black(string title) => new(title, OxyColors.Black, null, MarkerType.Square, MarkerType.Star);

    public static Group Blue(string title) =>
        new(title, OxyColor.FromRgb(0, 84, 159), [7, 3], MarkerType.Circle, MarkerType.Cross);

    public static Group Orange(string title) =>
        new(title, OxyColor.FromRgb(204, 85, 0), [9, 2.5, 2, 2.5], MarkerType.Diamond, MarkerType.Plus);
}

/// <summary>How the points of a trace are drawn.</summary>
internal enum Stroke
{
    LightLine,
    HeavyLine,

    /// <summary>A pale area. The points go round its edge.</summary>
    Band,

    /// <summary>Pale error bars, each from one point to the next, with an undefined point between bars.</summary>
    Bars,

    /// <summary>Small filled symbols, for points that may be crowded.</summary>
    Dots,

    /// <summary>Open symbols, large enough to show a cross inside.</summary>
    Outlines,
    Crosses,
}
