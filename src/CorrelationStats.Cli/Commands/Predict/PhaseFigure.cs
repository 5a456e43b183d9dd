using OxyPlot;

namespace CorrelationStats.Cli;

/// <summary>The biases and the noise against the phase of ρ, at one amplitude. Light lines hold the noise at its value for a real ρ.</summary>
internal static class PhaseFigure
{
    private const double Negligible = 1e-10;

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
        Group along = Group.Blue("Noise along"), across = Group.Orange("Noise across");
        CorrelationStatistics real = correlator.Statistics(amplitude, setup.Samples);
        Trace[] noise = [.. Noise(along, s => s.VarianceAlong), .. Noise(across, s => s.VarianceAcross)];

        // An axis fitted to nearly constant noise would need labels of many digits.
        double highest = noise.Max(trace => trace.Points.Max(point => point.Y));
        bool isFlat = noise.Min(trace => trace.Points.Min(point => point.Y)) > 0.98 * highest;
        return new(
            $"Bias and noise against phase, for curve {setup.Curves} at |ρ| = {size}",
            Bias("Amplitude bias", "%", s => 100 * s.AmplitudeBias),
            Bias("Phase bias", "degrees", s => double.RadiansToDegrees(s.PhaseBias)),
            new Panel(phase, new("Noise (2*N*)^1/2^ *σ*", isFlat ? 0 : double.NaN, isFlat ? 2 * highest : double.NaN), noise));

        // A small bias has its power of ten in the title, which keeps the labels short. Rounding errors alone are drawn as 0.
        Panel Bias(string name, string unit, Func<CorrelationStatistics, double> value)
        {
            double largest = points.Select(point => Math.Abs(value(point.Statistics))).Where(double.IsFinite).DefaultIfEmpty().Max();
            int power = largest is >= 0.5 or < Negligible ? 0 : -(int)Math.Floor(Math.Log10(2 * largest));
            double factor = largest < Negligible ? 0 : double.Exp10(power);
            string title = power == 0 ? $"{name} ({unit})" : Invariant($"{name} (10^−{power}^ {unit})");
            return new(phase, new(title), [Exact(Group.Black(name), null, s => factor * value(s))]);
        }

        Trace Exact(Group group, string? label, Func<CorrelationStatistics, double> value) =>
            new(group, label, Stroke.HeavyLine, [.. points.Select(point => new DataPoint(point.Degrees, value(point.Statistics)))]);

        Trace[] Noise(Group group, Func<CorrelationStatistics, double> variance)
        {
            double Scaled(CorrelationStatistics statistics) => Math.Sqrt(2.0 * setup.Samples * variance(statistics));
            return [Exact(group, "Exact", Scaled), new(group, "At a real *ρ*", Stroke.LightLine, [new(first, Scaled(real)), new(last, Scaled(real))])];
        }
    }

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
