using System.Numerics;
using OxyPlot;

namespace CorrelationStats.Cli;

/// <summary>The amplitude bias, the phase bias and the noise against the phase of ρ, at one amplitude.</summary>
internal sealed class PhaseFigure
{
    // A bias that stays below this, in the unit of its axis, is rounding error, and is drawn as 0.
    private const double NegligibleBias = 1e-10;

    // Noise that stays above this share of its peak is drawn on an axis from 0. A fitted axis would need long labels.
    private const double FlatNoiseShare = 0.98;

    private static readonly PhaseRange OneQuadrant = new(First: 0, Last: 90, Step: 1, TickStep: 15);
    private static readonly PhaseRange WholeCircle = new(First: -180, Last: 180, Step: 2, TickStep: 90);

    private readonly Setup _setup;
    private readonly Correlator _correlator;
    private readonly double _amplitude;
    private readonly PhaseRange _range;
    private readonly List<(double Degrees, CorrelationStatistics Statistics)> _points = [];

    private PhaseFigure(Setup setup)
    {
        _setup = setup;
        _correlator = setup.Curves.Correlator;
        _amplitude = Math.Min(setup.Rho.Magnitude, 1);
        _range = RepeatsEachQuadrant(_correlator) ? OneQuadrant : WholeCircle;
    }

    private string AmplitudeText => Table.Number(_amplitude, 6);

    private Scale PhaseScale =>
        new($"Phase of *ρ* (degrees), at |*ρ*| = {AmplitudeText}", _range.First, _range.Last, _range.TickStep);

    public static Figure Of(Setup setup, IProgress<double> progress, CancellationToken cancellation)
    {
        var figure = new PhaseFigure(setup);
        figure.ComputePoints(progress, cancellation);
        return new(
            $"Bias and noise against phase, for curve {setup.Curves} at |ρ| = {figure.AmplitudeText}",
            figure.BiasPanel("Amplitude bias", "%", statistics => 100 * statistics.AmplitudeBias),
            figure.BiasPanel("Phase bias", "degrees", statistics => double.RadiansToDegrees(statistics.PhaseBias)),
            figure.NoisePanel());
    }

    /// <summary>Whether the product changes sign with either input, so that one quadrant shows everything.</summary>
    private static bool RepeatsEachQuadrant(Correlator correlator)
    {
        if (!correlator.IsQuantized)
        {
            return true;
        }

        int lastX = correlator.X.Levels - 1;
        int lastY = correlator.Y.Levels - 1;
        for (int i = 0; i <= lastX; i++)
        {
            for (int j = 0; j <= lastY; j++)
            {
                double product = correlator.Product(i, j);
                if (product != -correlator.Product(lastX - i, j) || product != -correlator.Product(i, lastY - j))
                {
                    return false;
                }
            }
        }

        return HasSymmetricThresholds(correlator.X) && HasSymmetricThresholds(correlator.Y);
    }

    private static bool HasSymmetricThresholds(CharacteristicCurve curve) =>
        curve.Thresholds.SequenceEqual(curve.Thresholds.Reverse().Select(threshold => -threshold));

    private void ComputePoints(IProgress<double> progress, CancellationToken cancellation)
    {
        int count = ((_range.Last - _range.First) / _range.Step) + 1;
        for (int degrees = _range.First; degrees <= _range.Last; degrees += _range.Step)
        {
            cancellation.ThrowIfCancellationRequested();
            Complex rho = ComplexRhoOptions.Polar(_amplitude, degrees);
            _points.Add((degrees, _correlator.Statistics(rho, _setup.Samples)));
            progress.Report((double)_points.Count / count);
        }
    }

    private Panel BiasPanel(string name, string unit, Func<CorrelationStatistics, double> bias)
    {
        double largest = _points
            .Select(point => Math.Abs(bias(point.Statistics)))
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Max();

        // A small bias is scaled to lie from 0.5 to 5, with the power of ten in the title, to keep the labels short.
        int power = largest is >= 0.5 or < NegligibleBias ? 0 : -(int)Math.Floor(Math.Log10(2 * largest));
        double factor = largest < NegligibleBias ? 0 : double.Exp10(power);
        string title = power == 0 ? $"{name} ({unit})" : Invariant($"{name} (10^−{power}^ {unit})");
        Trace trace = Line(Group.Black(name), label: null, statistics => factor * bias(statistics));
        return new(PhaseScale, new Scale(title), [trace]);
    }

    private Panel NoisePanel()
    {
        const string Title = "Noise (2*N*)^1/2^ *σ*";
        CorrelationStatistics atRealRho = _correlator.Statistics(_amplitude, _setup.Samples);
        Trace[] traces =
        [
            .. NoiseTraces(Group.Blue("Noise along"), statistics => statistics.VarianceAlong, atRealRho),
            .. NoiseTraces(Group.Orange("Noise across"), statistics => statistics.VarianceAcross, atRealRho),
        ];
        double[] heights = [.. traces.SelectMany(trace => trace.Points).Select(point => point.Y)];
        bool isFlat = heights.Min() > FlatNoiseShare * heights.Max();
        return new(PhaseScale, isFlat ? new Scale(Title, 0, 2 * heights.Max()) : new Scale(Title), traces);
    }

    /// <summary>The noise against phase, and a light line that holds it at its value for a real ρ.</summary>
    private Trace[] NoiseTraces(
        Group group, Func<CorrelationStatistics, double> variance, CorrelationStatistics atRealRho)
    {
        return
        [
            Line(group, "Exact", Scaled),
            Trace.Horizontal(group, "At a real *ρ*", Scaled(atRealRho), _range.First, _range.Last),
        ];

        // A standard deviation times √(2N) does not depend on N.
        double Scaled(CorrelationStatistics statistics) => Math.Sqrt(2.0 * _setup.Samples * variance(statistics));
    }

    private Trace Line(Group group, string? label, Func<CorrelationStatistics, double> value)
    {
        DataPoint[] points = [.. _points.Select(point => new DataPoint(point.Degrees, value(point.Statistics)))];
        return new(group, label, Stroke.HeavyLine, points);
    }

    /// <summary>The phases that are drawn, in degrees.</summary>
    private sealed record PhaseRange(int First, int Last, int Step, int TickStep);
}
