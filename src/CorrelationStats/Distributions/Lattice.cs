namespace CorrelationStats;

/// <summary>The values that a mean of <paramref name="Count"/> products can take: <paramref name="Origin"/> plus whole steps of Span/Count.</summary>
/// <param name="Origin">One of the products.</param>
/// <param name="Span">The step between products.</param>
/// <param name="Count">The number of products.</param>
/// <param name="Slack">How far below a point a threshold may have been rounded.</param>
internal readonly record struct Lattice(double Origin, double Span, double Count, double Slack)
{
    private const long MaxSteps = 1 << 20;

    /// <summary>Null if the products have no lattice, or if doubles cannot tell its points apart.</summary>
    public static Lattice? Of(DiscreteLaw law, double count) =>
        law.Span / count > 1e-13 * law.Size ? new(law.Mode, law.Span, count, 4e-15 * law.Size) : null;

    /// <summary>The greatest common divisor of the differences of ascending values, up to their rounding; 0 if there is none.</summary>
    public static double SpanOf(double[] values)
    {
        double range = values[^1] - values[0], tolerance = 1e-15 * Math.Max(values[^1], -values[0]) / range;
        long steps = 1;
        for (int i = 1; i < values.Length && steps <= MaxSteps; i++)
        {
            // A value that rounding would join to its neighbour has no point of its own.
            steps = values[i] - values[i - 1] < range / (2 * MaxSteps)
                ? long.MaxValue
                : MathNet.Numerics.Euclid.LeastCommonMultiple(steps, Denominator((values[i] - values[0]) / range, tolerance));
        }

        return steps <= MaxSteps ? range / steps : 0;
    }

    /// <summary>With whole or half-integer weights only the division rounds, as it does in the user's own mean.</summary>
    public double Point(double index) => Math.FusedMultiplyAdd(index, Span, Count * Origin) / Count;

    /// <summary>The index of the last point that does not exceed a threshold.</summary>
    public double IndexAt(double threshold)
    {
        double nearest = Math.Round((threshold - Origin) * Count / Span);
        return Point(nearest) <= threshold + Math.Min(Slack + 1e-15 * Math.Abs(threshold), 0.25 * Span / Count) ? nearest : nearest - 1;
    }

    // That of the first convergent of the continued fraction to come within the tolerance.
    private static long Denominator(double fraction, double tolerance)
    {
        double before = 0, denominator = 1, rest = fraction;
        while (denominator <= MaxSteps && Math.Abs(Math.FusedMultiplyAdd(fraction, denominator, -Math.Round(fraction * denominator))) > tolerance * denominator)
        {
            rest = 1 / (rest - Math.Floor(rest));
            (before, denominator) = (denominator, Math.Floor(rest) * denominator + before);
        }

        return denominator <= MaxSteps ? (long)denominator : MaxSteps + 1;
    }
}
