using OxyPlot;

namespace CorrelationStats.Cli;

/// <summary>The biases and the noise against the phase of ρ, at one amplitude. Light lines hold the noise at its value for a real ρ.</summary>
internal static class PhaseFigure
{
    public static Figure Of(Setup setup, IProgress<double> progress, CancellationToken cancellation)
    {
        Correlator correlator = setup.Curves.Correlator;
        double amplitude = Math.Min(setup.Rho.Magnitude, 1);
        (int first, int last, int segments, int tick) = RepeatsEachQuadrant(correlator) ? (0, 90, 90, 15) : (-180, 180, 180, 90);
        List<(double Degrees, CorrelationStatistics Statistics)> points = [];
        for (int i = 0; i <= segments; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            double degrees = first + i * (last - first) / segments;
            points.Add((degrees, correlator.Statistics(ComplexRhoOptions.Polar(amplitude, degrees), setup.Samples)));
            progress.Report((i + 1.0) / (segments + 1));
        }

        string size = Table.Number(amplitude, 6);
        var phase = new Scale($"Phase of *ρ* (degrees), at |*ρ*| = {size}", first, last, tick);
        Group bias = Group.Black("Bias"), along = Group.Blue("Noise along"), across = Group.Orange("Noise across");
        CorrelationStatistics real = correlator.Statistics(amplitude, setup.Samples);
        return new(
            $"Bias and noise against phase, for curve {setup.Curves} at |ρ| = {size}",
            new Panel(phase, new("Amplitude bias (%)"), [Exact(bias, null, s => Tidy(100 * s.AmplitudeBias))]),
            new Panel(phase, new("Phase bias (degrees)"), [Exact(bias, null, s => Tidy(double.RadiansToDegrees(s.PhaseBias)))]),
            new Panel(phase, new("Noise along and across the signal, (2*N*)^1/2^ *σ*", Minimum: 0), [.. Noise(along, s => s.VarianceAlong), .. Noise(across, s => s.VarianceAcross)]));

        Trace Exact(Group group, string? label, Func<CorrelationStatistics, double> value) =>
            new(group, label, Stroke.HeavyLine, [.. points.Select(point => new DataPoint(point.Degrees, value(point.Statistics)))]);

        Trace[] Noise(Group group, Func<CorrelationStatistics, double> variance)
        {
            double Scaled(CorrelationStatistics statistics) => Math.Sqrt(2.0 * setup.Samples * variance(statistics));
            return [Exact(group, "Exact", Scaled), new(group, "At a real *ρ*", Stroke.LightLine, [new(first, Scaled(real)), new(last, Scaled(real))])];
        }
    }

    // Where there is no bias, the axis would otherwise be fitted to rounding errors.
    private static double Tidy(double bias) => Math.Round(bias, 10);

    /// <summary>Whether the product changes sign with either input, so that one quadrant shows everything.</summary>
    private static bool RepeatsEachQuadrant(Correlator correlator)
    {
        if (!correlator.IsQuantized)
        {
            return true;
        }

        int lastX = correlator.X.Levels - 1, lastY = correlator.Y.Levels - 1;
        return IsMirrored(correlator.X) && IsMirrored(correlator.Y) && Enumerable.Range(0, lastX + 1).All(i => Enumerable.Range(0, lastY + 1).All(j =>
            correlator.Product(i, j) == -correlator.Product(lastX - i, j) && correlator.Product(i, j) == -correlator.Product(i, lastY - j)));

        static bool IsMirrored(CharacteristicCurve curve) => curve.Thresholds.SequenceEqual(curve.Thresholds.Reverse().Select(threshold => -threshold));
    }
}
