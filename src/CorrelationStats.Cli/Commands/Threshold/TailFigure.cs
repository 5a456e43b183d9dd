using OxyPlot;

namespace CorrelationStats.Cli;

/// <summary>The tail of a correlation against the Gaussian's, on a logarithmic scale.</summary>
internal static class TailFigure
{
    // A correlation that takes discrete values is drawn as a staircase, unless its steps are too many to see.
    private const int MaxSteps = 400;

    // The axis of probability goes a fifth deeper than the false-alarm rate, and a decade more, as far as doubles do.
    private const double DepthFactor = 1.2;
    private const double MaxDecades = 300;
    private const double MaxTicks = 7;

    // The share of the width that is left free on the right.
    private const double RightMargin = 0.03;

    public static string Method(CorrelationDistribution distribution) => distribution.IsExact ? "Exact" : "Numerical";

    public static Figure Of(CorrelationDistribution distribution, Setup setup, double falseAlarm, double threshold)
    {
        double decades = Math.Min(Math.Ceiling(DepthFactor * -Math.Log10(falseAlarm)) + 1, MaxDecades);
        double leastTail = Math.Max(Math.Pow(10, -decades), ThresholdCommand.LeastProbability);

        // The axis ends where both tails have left the frame.
        double from = Math.Min(distribution.Mean, threshold);
        double end = Math.Max(distribution.Threshold(leastTail), distribution.GaussianThreshold(leastTail));
        double to = end > from ? end + (RightMargin * (end - from)) : from + 1;

        string title = Invariant($"Threshold *t*  (*N* = {setup.Samples}, *ρ* = {setup.Rho})").Replace('-', '−');
        var x = new Scale(title, from, to);
        string variable = setup.Real ? "*r*" : "Re *r*";
        var y = new Scale($"*P*({variable} > *t*)", -decades, 0, Math.Ceiling(decades / MaxTicks))
        {
            Label = power => power > -0.5 ? "1" : $"10^−{Table.Number(-power)}^",
        };

        Group exact = Group.Black(Method(distribution));
        Group gaussian = Group.Orange("Gaussian");
        double alarmHeight = Height(falseAlarm);
        bool showsSteps = distribution.Spacing * MaxSteps > to - from;
        Trace[] traces =
        [
            showsSteps
                ? new(exact, "Tail", Stroke.HeavyLine, [.. Staircase()])
                : Trace.Of(exact, "Tail", Stroke.HeavyLine, t => Height(distribution.Tail(t)), from, to),
            Trace.Of(gaussian, "Tail", Stroke.HeavyLine, t => Height(distribution.GaussianTail(t)), from, to),
            Trace.Horizontal(exact, label: null, alarmHeight, from, to),
            new(exact, "Threshold", Stroke.Outlines, [new(threshold, alarmHeight)]),
            new(gaussian, "Threshold", Stroke.Outlines, [new(distribution.GaussianThreshold(falseAlarm), alarmHeight)]),
        ];
        return new($"Tail of the correlation. {setup}", new Panel(x, y, traces));

        // A tail of 0 leaves through the bottom of the frame.
        double Height(double tail) => Math.Max(Math.Log10(tail), -2 * decades);

        // The threshold is one of the evenly spaced values of the correlation, so the others are counted from it.
        IEnumerable<DataPoint> Staircase()
        {
            double spacing = distribution.Spacing;
            double firstStep = Math.Floor((from - threshold) / spacing);
            for (int i = 0; i <= ((to - from) / spacing) + 1; i++)
            {
                double left = threshold + ((firstStep + i) * spacing);
                double height = Height(distribution.Tail(left + (spacing / 2)));
                yield return new(left, height);
                yield return new(left + spacing, height);
            }
        }
    }
}
