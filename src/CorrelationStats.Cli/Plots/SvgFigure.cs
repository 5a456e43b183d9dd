using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Annotations;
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
    private const double HeadingHeight = 24;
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
        double headingHeight = figure.Panels.Any(panel => panel.Heading is not null) ? HeadingHeight : 0;
        double rowHeight = headingHeight + PanelHeight;
        double legendTop = rowHeight * Math.Ceiling((double)figure.Panels.Length / figure.Columns);
        double width = PanelWidth * figure.Columns;
        double height = legendTop + (LegendRow * legendRows);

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
            (int row, int column) = Math.DivRem(index, figure.Columns);
            var area = new OxyRect(column * PanelWidth, (row * rowHeight) + headingHeight, PanelWidth, PanelHeight);
            if (panel.Heading is { } heading)
            {
                Write(canvas, heading, new(area.Left + Margins.Left, area.Top - 2), FontSize);
            }

            IPlotModel model = Model(panel);
            model.Update(updateData: true);
            model.Render(canvas, area);

            // OxyPlot catches its own errors, and would draw the message in place of the plot.
            if (((PlotModel)model).GetLastPlotException() is { } failure)
            {
                throw new InvalidOperationException($"Could not draw '{figure.Title}'.", failure);
            }
        }

        double left = (width + Margins.Left - Margins.Right - (legend.Length * LegendColumn)) / 2;
        foreach ((int index, IGrouping<string, Trace> column) in legend.Index())
        {
            DrawLegendColumn(canvas, column, left + (index * LegendColumn), legendTop);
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
            if (trace.Stroke == Stroke.Band)
            {
                var band = new PolygonAnnotation
                {
                    Fill = pen.Colour,
                    StrokeThickness = 0,
                    Layer = AnnotationLayer.BelowAxes,
                    EdgeRenderingMode = Smooth,
                };
                band.Points.AddRange(trace.Points);
                model.Annotations.Add(band);
                continue;
            }

            model.Series.Add(new LineSeries
            {
                ItemsSource = trace.Points.Select(GapIfNotFinite).ToArray(),
                Color = pen.Colour,
                StrokeThickness = pen.Marker == MarkerType.None ? pen.Width : 0,
                Dashes = pen.Dashes,
                MarkerType = pen.Marker,
                MarkerSize = pen.MarkerSize,
                MarkerFill = pen.Fill,
                MarkerStroke = pen.Colour,
                MarkerStrokeThickness = pen.Width,
                EdgeRenderingMode = Smooth,
            });
        }

        return model;
    }

    private static DataPoint GapIfNotFinite(DataPoint point) => double.IsFinite(point.Y) ? point : DataPoint.Undefined;

    private static Axis Axis(Scale scale, AxisPosition position)
    {
        Axis axis = scale.IsLogarithmic ? new LogarithmicAxis() : new LinearAxis();
        axis.Position = position;
        axis.Title = scale.Title;
        axis.TitleFontSize = FontSize + 1;
        axis.AxisTitleDistance = position == AxisPosition.Left ? 15 : 10;
        axis.ClipTitle = false;
        axis.Minimum = scale.Minimum;
        axis.Maximum = scale.Maximum;
        axis.MajorStep = scale.Step;
        axis.MinimumPadding = 0.04;
        axis.MaximumPadding = 0.04;
        axis.TickStyle = TickStyle.Inside;
        axis.MinorTickSize = scale.Label is null || scale.IsLogarithmic ? 3 : 0;
        axis.LabelFormatter = scale.Label ?? (value => TickLabel(value, position));
        return axis;
    }

    private static string TickLabel(double value, AxisPosition position)
    {
        // OxyPlot gives the minus sign no width; two spaces stand in for it, and keep the title clear of the labels.
        string minus = position == AxisPosition.Left ? "  −" : "−";
        return Table.Number(value).Replace("-", minus, StringComparison.Ordinal);
    }

    // OxyPlot's legend belongs to one panel, and cannot put each group under its own heading.
    private static void DrawLegendColumn(
        SvgRenderContext canvas, IGrouping<string, Trace> column, double left, double top)
    {
        double y = top + (0.7 * LegendRow);
        Write(canvas, column.Key, new(left, y - 2), LegendFontSize);
        foreach (Trace trace in column)
        {
            y += LegendRow;
            Pen pen = Pen.Of(trace);
            if (pen.Marker == MarkerType.None)
            {
                ScreenPoint[] ends = [new(left, y), new(left + SampleLength, y)];
                canvas.DrawLine(ends, pen.Colour, pen.Width, Smooth, pen.Dashes, LineJoin.Round);
            }
            else
            {
                var centre = new ScreenPoint(left + (SampleLength / 2), y);
                canvas.DrawMarker(centre, pen.Marker, null, pen.MarkerSize, pen.Fill, pen.Colour, pen.Width, Smooth);
            }

            Write(canvas, trace.Label!, new(left + SampleLength + SampleGap, y - 2), LegendFontSize);
        }
    }

    private static void Write(SvgRenderContext canvas, string text, ScreenPoint start, double size) => canvas.DrawText(
        start,
        text,
        OxyColors.Black,
        Font,
        size,
        FontWeights.Normal,
        rotate: 0,
        HorizontalAlignment.Left,
        VerticalAlignment.Middle,
        maxSize: null);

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
}
