using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace CorrelationStats.Cli;

/// <summary>Draws a <see cref="Figure"/> as SVG. The legend lies under the panels, and hides nothing.</summary>
internal static class SvgFigure
{
    private const string Font = "Times New Roman, Liberation Serif, Times, serif";
    private const EdgeRenderingMode Smooth = EdgeRenderingMode.PreferGeometricAccuracy;

    // Lengths are in SVG pixels.
    private const double FontSize = 16;
    private const double PanelWidth = 520;
    private const double PanelHeight = 410;
    private const double LegendColumn = 160;
    private const double LegendRow = 20;
    private const double LegendFontSize = 15;

    // The piece of line in the legend, and the gap between it and its label.
    private const double SampleLength = 36;
    private const double SampleGap = 8;

    // The rows that the legend needs beyond its entries: one for the headings, and the space around it.
    private const double LegendExtraRows = 1.6;

    private static readonly OxyThickness Margins = new(left: 62, top: 12, right: 16, bottom: 52);

    public static string Draw(Figure figure)
    {
        IGrouping<string, Trace>[] legend =
        [
            .. figure.Panels
                .SelectMany(panel => panel.Traces)
                .Where(trace => trace.Label is not null)
                .DistinctBy(trace => (trace.Group.Title, trace.Label))
                .GroupBy(trace => trace.Group.Title),
        ];
        double legendRows = legend.Length == 0 ? 0 : legend.Max(column => column.Count()) + LegendExtraRows;
        double width = PanelWidth * figure.Panels.Length;
        double height = PanelHeight + (LegendRow * legendRows);

        // The PDF context only measures text, which it can do with no fonts installed.
        using var stream = new MemoryStream();
        using var canvas = new SvgRenderContext(
            stream,
            width,
            height,
            isDocument: true,
            new PdfRenderContext(width, height, OxyColors.White),
            OxyColors.White,
            useVerticalTextAlignmentWorkaround: true);
        foreach ((int index, Panel panel) in figure.Panels.Index())
        {
            IPlotModel model = Model(panel);
            model.Update(updateData: true);
            model.Render(canvas, new OxyRect(index * PanelWidth, 0, PanelWidth, PanelHeight));

            // OxyPlot catches its own errors, and would draw the message in place of the plot.
            if (((PlotModel)model).GetLastPlotException() is { } failure)
            {
                throw new InvalidOperationException($"Could not draw '{figure.Title}'.", failure);
            }
        }

        double left = (width + Margins.Left - Margins.Right - (legend.Length * LegendColumn)) / 2;
        foreach ((int index, IGrouping<string, Trace> column) in legend.Index())
        {
            DrawLegendColumn(canvas, column, left + (index * LegendColumn));
        }

        canvas.Complete();
        canvas.Flush();
        return Finish(stream.ToArray(), figure.Title, width, height);
    }

    private static PlotModel Model(Panel panel)
    {
        var model = new PlotModel
        {
            DefaultFont = Font,
            DefaultFontSize = FontSize,
            Padding = new OxyThickness(0),
            PlotMargins = Margins,
            EdgeRenderingMode = Smooth,
            Axes = { Axis(panel.X, AxisPosition.Bottom), Axis(panel.Y, AxisPosition.Left) },
        };
        foreach (Trace trace in panel.Traces)
        {
            Pen pen = Pen.Of(trace);
            model.Series.Add(new LineSeries
            {
                ItemsSource = trace.Points.Select(GapIfNotFinite).ToArray(),
                Color = trace.Group.Colour,
                StrokeThickness = pen.Marker == MarkerType.None ? pen.Width : 0,
                Dashes = pen.Dashes,
                MarkerType = pen.Marker,
                MarkerSize = pen.MarkerSize,
                MarkerFill = OxyColors.Transparent,
                MarkerStroke = trace.Group.Colour,
                MarkerStrokeThickness = pen.Width,
                EdgeRenderingMode = Smooth,
            });
        }

        return model;
    }

    private static DataPoint GapIfNotFinite(DataPoint point) => double.IsFinite(point.Y) ? point : DataPoint.Undefined;

    private static LinearAxis Axis(Scale scale, AxisPosition position) => new()
    {
        Position = position,
        Title = scale.Title,
        TitleFontSize = FontSize + 1,
        AxisTitleDistance = position == AxisPosition.Left ? 15 : 10,
        ClipTitle = false,
        Minimum = scale.Minimum,
        Maximum = scale.Maximum,
        MajorStep = scale.Step,
        MinimumPadding = 0.04,
        MaximumPadding = 0.04,
        TickStyle = TickStyle.Inside,
        MinorTickSize = scale.Label is null ? 3 : 0,
        LabelFormatter = scale.Label ?? (value => TickLabel(value, position)),
    };

    private static string TickLabel(double value, AxisPosition position)
    {
        // OxyPlot gives the minus sign no width; two spaces stand in for it, and keep the title clear of the labels.
        string minus = position == AxisPosition.Left ? "  −" : "−";
        return Table.Number(value).Replace("-", minus, StringComparison.Ordinal);
    }

    // OxyPlot's legend belongs to one panel, and cannot put each group under its own heading.
    private static void DrawLegendColumn(SvgRenderContext canvas, IGrouping<string, Trace> column, double left)
    {
        OxyColor colour = column.First().Group.Colour;
        double y = PanelHeight + (0.7 * LegendRow);
        Write(column.Key, left);
        foreach (Trace trace in column)
        {
            y += LegendRow;
            Pen pen = Pen.Of(trace);
            if (pen.Marker == MarkerType.None)
            {
                ScreenPoint[] ends = [new(left, y), new(left + SampleLength, y)];
                canvas.DrawLine(ends, colour, pen.Width, Smooth, pen.Dashes, LineJoin.Round);
            }
            else
            {
                var centre = new ScreenPoint(left + (SampleLength / 2), y);
                canvas.DrawMarker(
                    centre, pen.Marker, null, pen.MarkerSize, OxyColors.Transparent, colour, pen.Width, Smooth);
            }

            Write(trace.Label!, left + SampleLength + SampleGap);
        }

        void Write(string text, double x) => canvas.DrawText(
            new(x, y - 2),
            text,
            OxyColors.Black,
            Font,
            LegendFontSize,
            FontWeights.Normal,
            rotate: 0,
            HorizontalAlignment.Left,
            VerticalAlignment.Middle,
            maxSize: null);
    }

    /// <summary>Typesets the text of OxyPlot's drawing, and gives it a title and a background.</summary>
    private static string Finish(byte[] drawing, string title, double width, double height)
    {
        using var stream = new MemoryStream(drawing);
        XElement svg = XElement.Load(stream);
        XNamespace space = svg.Name.Namespace;
        foreach (XElement text in svg.Descendants(space + "text").ToArray())
        {
            Typesetter.Set(text);
        }

        // A view box lets the figure scale; a white ground keeps it legible on a dark page.
        svg.SetAttributeValue("viewBox", Invariant($"0 0 {width} {height}"));
        svg.AddFirst(
            new XElement(space + "title", title),
            new XElement(
                space + "rect",
                new XAttribute("width", width),
                new XAttribute("height", height),
                new XAttribute("fill", "white")));
        return svg.ToString(SaveOptions.DisableFormatting) + "\n";
    }

    private readonly record struct Pen(
        double Width, double[]? Dashes = null, MarkerType Marker = MarkerType.None, double MarkerSize = 0)
    {
        public static Pen Of(Trace trace) => trace.Stroke switch
        {
            Stroke.LightLine => Line(0.8, trace.Group),
            Stroke.HeavyLine => Line(1.9, trace.Group),
            Stroke.Outlines => new(1.1, Marker: trace.Group.Outline, MarkerSize: 5),
            _ => new(1.2, Marker: trace.Group.Cross, MarkerSize: 4.2),
        };

        // OxyPlot measures dashes in line widths; a group's pattern should look the same, light or heavy.
        private static Pen Line(double width, Group group) =>
            new(width, group.Dashes?.Select(dash => dash / width).ToArray());
    }
}
