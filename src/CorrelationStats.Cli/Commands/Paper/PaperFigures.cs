using OxyPlot;

namespace CorrelationStats.Cli;

/// <summary>The paper's five figures: lines for the series, open symbols for exact values, and crosses for the simulation.</summary>
internal static class PaperFigures
{
    private static readonly Scale Rho = new("Normalized covariance *ρ*", -0.025, 1.025, 0.2);
    private static readonly Group Unquantized = Group.Black("Unquantized");
    private static readonly Func<string, Group>[] Styles = [Group.Blue, Group.Orange];

    public static Figure[] Of(PaperExperiment experiment)
    {
        (string, int)[] noiseOrders = [("Second order", 2), ("Fourth order", 4)];
        return
        [
            Curve(experiment.Sweeps[1].Threshold!.Value),
            new("Mean correlation", Against(
                new("Mean correlation ⟨*r*⟩", -0.15, 5.6, 1),
                theory => theory.Mean.Real,
                point => point.Simulated.Mean.Real,
                [("Linear", 1), ("Cubic", 3)])),
            new(
                "Standard deviation of the real and imaginary parts of the correlation",
                Against(
                    new("(2*N*)^1/2^ *σ*(Re *r*)", -0.15, 6, 1),
                    theory => experiment.ScaledDeviation(theory.RealVariance),
                    point => experiment.ScaledDeviation(point.Simulated.RealVariance),
                    noiseOrders),
                Against(
                    new("(2*N*)^1/2^ *σ*(Im *r*)", -0.15, 6, 1),
                    theory => experiment.ScaledDeviation(theory.ImaginaryVariance),
                    point => experiment.ScaledDeviation(point.Simulated.ImaginaryVariance),
                    noiseOrders)),
            new("Signal-to-noise ratio", Against(
                new("Signal-to-noise ratio *R* / (2*N*)^1/2^"),
                theory => experiment.ScaledSnr(theory.Snr),
                point => experiment.ScaledSnr(point.Simulated.Snr),
                noiseOrders[1..])),
            new("Signal-to-noise ratio, quantized over unquantized", Against(
                new("Ratio of SNRs *R*~4~ / *R*~∞~"),
                theory => theory.SnrRatio,
                point => point.SimulatedSnrRatio,
                noiseOrders[1..],
                simulateUnquantized: false)),
        ];

        Panel Against(Scale y, Func<CorrelationStatistics, double> theory, Func<PaperPoint, double> simulated, (string Label, int Order)[] orders, bool simulateUnquantized = true)
        {
            long samples = experiment.Size.Samples;
            PaperSweep plain = experiment.Sweeps[0];
            List<Trace> traces = [Trace.Of(Unquantized, "Exact", Stroke.HeavyLine, rho => theory(plain.Correlator.Statistics(rho, samples)), 0, 1)];
            if (simulateUnquantized)
            {
                traces.Add(Crosses(Unquantized, plain));
            }

            foreach ((PaperSweep sweep, Func<string, Group> style) in experiment.Sweeps.Skip(1).Zip(Styles))
            {
                Group group = style(Title(sweep.Threshold!.Value));
                DataPoint end = new(1, theory(sweep.Correlator.Statistics(1, samples)));
                traces.Add(new(group, "Exact", Stroke.Outlines, [.. sweep.Points.Select(point => new DataPoint(point.Rho, theory(point.Exact))), end]));
                traces.Add(Crosses(group, sweep));
                foreach ((string label, int order) in orders)
                {
                    CorrelationSeries series = sweep.Correlator.Series(order);
                    Stroke stroke = order == orders[^1].Order ? Stroke.HeavyLine : Stroke.LightLine;
                    traces.Add(Trace.Of(group, label, stroke, rho => theory(series.Statistics(rho, samples)), 0, 1));
                }
            }

            return new(Rho, y, traces);

            Trace Crosses(Group group, PaperSweep sweep) =>
                new(group, "Simulated", Stroke.Crosses, [.. sweep.Points.Select(point => new DataPoint(point.Rho, simulated(point)))]);
        }
    }

    private static Figure Curve(double threshold)
    {
        const double Edge = 3.5;
        var curve = CharacteristicCurve.FourLevel(threshold, PaperExperiment.HighWeight);
        double[] edges = [-Edge, .. curve.Thresholds, Edge];
        DataPoint[] stairs = [.. curve.Weights.SelectMany((weight, i) => new DataPoint[] { new(edges[i], weight), new(edges[i + 1], weight) })];
        return new("Characteristic curve of four-level quantization", new Panel(
            new("Input *X*, in standard deviations", -Edge, Edge, 1) { Label = value => Tick(value, threshold, "*v*~0~") },
            new("Output *X̂*(*X*)", -Edge, Edge, 1) { Label = value => Tick(value, PaperExperiment.HighWeight, "*n*") },
            [
                new(Unquantized, "Identity", Stroke.LightLine, [new(-Edge, -Edge), new(Edge, Edge)]),
                new(Group.Blue(Title(threshold)) with { Dashes = null }, "Four levels", Stroke.HeavyLine, stairs),
            ]));

        static string Tick(double value, double named, string name) => (value < 0 ? "−" : "") + (Math.Abs(value) == named ? name : Table.Number(Math.Abs(value)));
    }

    private static string Title(double threshold) => Invariant($"*v*~0~ = {threshold}, *n* = {PaperExperiment.HighWeight}");
}
