using OxyPlot;

namespace CorrelationStats.Cli;

/// <summary>The tail of a correlation against the Gaussian's, on a logarithmic scale.</summary>
internal static class TailFigure
{
    private const int MaxSteps = 400;

    public static string Method(CorrelationDistribution distribution) => distribution.IsExact ? "Exact" : "Numerical";

    public static Figure Of(CorrelationDistribution distribution, Setup setup, double falseAlarm, double threshold)
    {
        double decades = Math.Min(Math.Ceiling(1.2 * -Math.Log10(falseAlarm)) + 1, 300), least = Math.Max(Math.Pow(10, -decades), 1e-300);
        double from = Math.Min(distribution.Mean, threshold), to = Math.Max(distribution.Threshold(least), distribution.GaussianThreshold(least));
        to = to > from ? to + (0.03 * (to - from)) : from + 1;

        Group exact = Group.Black(Method(distribution)), gaussian = Group.Orange("Gaussian");
        double gaussianThreshold = distribution.GaussianThreshold(falseAlarm);
        string part = setup.Real ? "*r*" : "Re *r*";
        var x = new Scale(Invariant($"Threshold *t*  (*N* = {setup.Samples}, *ρ* = {setup.Rho})").Replace('-', '−'), from, to);
        var y = new Scale($"*P*({part} > *t*)", -decades, 0, Math.Ceiling(decades / 7))
        {
            Label = power => power > -0.5 ? "1" : $"10^−{Table.Number(-power)}^",
        };
        return new($"Tail of the correlation. {setup}", new Panel(x, y,
        [
            distribution.Spacing * MaxSteps > to - from
                ? new(exact, "Tail", Stroke.HeavyLine, [.. Staircase()])
                : Trace.Of(exact, "Tail", Stroke.HeavyLine, t => Height(distribution.Tail(t)), from, to),
            Trace.Of(gaussian, "Tail", Stroke.HeavyLine, t => Height(distribution.GaussianTail(t)), from, to),
            new(exact, null, Stroke.LightLine, [new(from, Height(falseAlarm)), new(to, Height(falseAlarm))]),
            new(exact, "Threshold", Stroke.Outlines, [new(threshold, Height(falseAlarm))]),
            new(gaussian, "Threshold", Stroke.Outlines, [new(gaussianThreshold, Height(falseAlarm))]),
        ]));

        // A tail of 0 leaves through the bottom of the frame.
        double Height(double tail) => Math.Max(Math.Log10(tail), -2 * decades);

        // The threshold is a point of the lattice, so the others are counted from it.
        IEnumerable<DataPoint> Staircase()
        {
            double spacing = distribution.Spacing, first = Math.Floor((from - threshold) / spacing);
            for (int i = 0; i <= (to - from) / spacing + 1; i++)
            {
                double left = threshold + ((first + i) * spacing), height = Height(distribution.Tail(left + (spacing / 2)));
                yield return new(left, height);
                yield return new(left + spacing, height);
            }
        }
    }
}
