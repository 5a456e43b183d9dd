using OxyPlot;

namespace CorrelationStats.Cli;

/// <summary>The five figures of Gwinn (2004).</summary>
/// <remarks>Lines show the series in ρ, open symbols the exact values, and crosses the simulation.</remarks>
internal sealed class PaperFigures(PaperExperiment experiment)
{
    // In units of σ: the axes of the characteristic curve reach just past its outer weight.
    private const double CurveExtent = 3.5;

    private static readonly Scale RhoScale = new("Normalized covariance *ρ*", -0.025, 1.025, 0.2);
    private static readonly Group Unquantized = Group.Black("Unquantized");
    private static readonly Func<string, Group>[] QuantizedStyles = [Group.Blue, Group.Orange];
    private static readonly SeriesOrder SecondOrder = new("Second order", 2);
    private static readonly SeriesOrder FourthOrder = new("Fourth order", 4);

    private long Samples => experiment.Size.Samples;

    public Figure[] All() => [CurveFigure(), MeanFigure(), NoiseFigure(), SnrFigure(), SnrRatioFigure()];

    private static string GroupTitle(double threshold) =>
        Invariant($"*v*~0~ = {threshold}, *n* = {PaperExperiment.HighWeight}");

    /// <summary>The label of a tick, with <paramref name="symbol"/> in place of the value that it stands for.</summary>
    private static string Tick(double value, double symbolValue, string symbol)
    {
        string sign = value < 0 ? "−" : "";
        return sign + (Math.Abs(value) == symbolValue ? symbol : Table.Number(Math.Abs(value)));
    }

    private Figure CurveFigure()
    {
        double threshold = experiment.Sweeps[1].Threshold!.Value;
        var curve = CharacteristicCurve.FourLevel(threshold, PaperExperiment.HighWeight);
        double[] edges = [-CurveExtent, .. curve.Thresholds, CurveExtent];
        List<DataPoint> stairs = [];
        foreach ((int level, double weight) in curve.Weights.Index())
        {
            stairs.Add(new(edges[level], weight));
            stairs.Add(new(edges[level + 1], weight));
        }

        var input = new Scale("Input *X*, in standard deviations", -CurveExtent, CurveExtent, 1)
        {
            Label = value => Tick(value, threshold, "*v*~0~"),
        };
        var output = new Scale("Output *X̂*(*X*)", -CurveExtent, CurveExtent, 1)
        {
            Label = value => Tick(value, PaperExperiment.HighWeight, "*n*"),
        };
        DataPoint[] diagonal = [new(-CurveExtent, -CurveExtent), new(CurveExtent, CurveExtent)];
        Trace[] traces =
        [
            new(Unquantized, "Identity", Stroke.LightLine, diagonal),
            new(Group.Blue(GroupTitle(threshold)) with { Dashes = null }, "Four levels", Stroke.HeavyLine, stairs),
        ];
        return new("Characteristic curve of four-level quantization", new Panel(input, output, traces));
    }

    // Gwinn (2004), eq. 25, and its series, eq. 40.
    private Figure MeanFigure() => new("Mean correlation", PanelAgainstRho(
        new Scale("Mean correlation ⟨*r*⟩", -0.15, 5.6, 1),
        theory => theory.Mean.Real,
        point => point.Simulated.Mean.Real,
        [new("Linear", 1), new("Cubic", 3)]));

    // Gwinn (2004), eq. 35, and its series, eq. 43.
    private Figure NoiseFigure() => new(
        "Standard deviation of the real and imaginary parts of the correlation",
        PanelAgainstRho(
            new Scale("(2*N*)^1/2^ *σ*(Re *r*)", -0.15, 6, 1),
            theory => experiment.ScaledDeviation(theory.RealVariance),
            point => experiment.ScaledDeviation(point.Simulated.RealVariance),
            [SecondOrder, FourthOrder]),
        PanelAgainstRho(
            new Scale("(2*N*)^1/2^ *σ*(Im *r*)", -0.15, 6, 1),
            theory => experiment.ScaledDeviation(theory.ImaginaryVariance),
            point => experiment.ScaledDeviation(point.Simulated.ImaginaryVariance),
            [SecondOrder, FourthOrder]));

    // Gwinn (2004), eq. 45, and eq. 19 for unquantized signals.
    private Figure SnrFigure() => new("Signal-to-noise ratio", PanelAgainstRho(
        new Scale("Signal-to-noise ratio *R* / (2*N*)^1/2^"),
        theory => experiment.ScaledSnr(theory.Snr),
        point => experiment.ScaledSnr(point.Simulated.Snr),
        [FourthOrder]));

    // Gwinn (2004), eq. 46. The unquantized simulation would only be divided by itself.
    private Figure SnrRatioFigure() => new("Signal-to-noise ratio, quantized over unquantized", PanelAgainstRho(
        new Scale("Ratio of SNRs *R*~4~ / *R*~∞~"),
        theory => theory.SnrRatio,
        point => point.SimulatedSnrRatio,
        [FourthOrder],
        showsUnquantizedSimulation: false));

    /// <summary>One quantity for every correlator. The last of the orders is drawn with a heavy line.</summary>
    private Panel PanelAgainstRho(
        Scale y,
        Func<CorrelationStatistics, double> theory,
        Func<PaperPoint, double> simulated,
        SeriesOrder[] orders,
        bool showsUnquantizedSimulation = true)
    {
        PaperSweep unquantized = experiment.Sweeps[0];
        List<Trace> traces =
            [Line(Unquantized, "Exact", Stroke.HeavyLine, rho => unquantized.Correlator.Statistics(rho, Samples))];
        if (showsUnquantizedSimulation)
        {
            traces.Add(Crosses(Unquantized, unquantized));
        }

        foreach ((PaperSweep sweep, Func<string, Group> style) in experiment.Sweeps.Skip(1).Zip(QuantizedStyles))
        {
            Group group = style(GroupTitle(sweep.Threshold!.Value));
            traces.Add(ExactSymbols(group, sweep));
            traces.Add(Crosses(group, sweep));
            foreach (SeriesOrder order in orders)
            {
                CorrelationSeries series = sweep.Correlator.Series(order.Power);
                Stroke stroke = order == orders[^1] ? Stroke.HeavyLine : Stroke.LightLine;
                traces.Add(Line(group, order.Label, stroke, rho => series.Statistics(rho, Samples)));
            }
        }

        return new(RhoScale, y, traces);

        Trace Line(Group group, string label, Stroke stroke, Func<double, CorrelationStatistics> statisticsAt) =>
            Trace.Of(group, label, stroke, rho => theory(statisticsAt(rho)), from: 0, to: 1);

        // The theory goes on to ρ = 1, where nothing is simulated.
        Trace ExactSymbols(Group group, PaperSweep sweep)
        {
            IEnumerable<DataPoint> points = sweep.Points.Select(point => new DataPoint(point.Rho, theory(point.Exact)));
            var end = new DataPoint(1, theory(sweep.Correlator.Statistics(1, Samples)));
            return new(group, "Exact", Stroke.Outlines, [.. points, end]);
        }

        Trace Crosses(Group group, PaperSweep sweep)
        {
            DataPoint[] points = [.. sweep.Points.Select(point => new DataPoint(point.Rho, simulated(point)))];
            return new(group, "Simulated", Stroke.Crosses, points);
        }
    }

    /// <summary>A series cut after this power of ρ, with its label in the legend.</summary>
    private sealed record SeriesOrder(string Label, int Power);
}
