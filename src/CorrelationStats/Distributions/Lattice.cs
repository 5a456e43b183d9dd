using MathNet.Numerics;

namespace CorrelationStats;

/// <summary>The evenly spaced values that a mean of products can take: Origin + index·Span/Count.</summary>
/// <remarks>Whole weights, and multiples of them, give a lattice. An index is a whole number in a double.</remarks>
/// <param name="Origin">One of the products.</param>
/// <param name="Span">The greatest common divisor of the differences between products.</param>
/// <param name="Count">The number of products in the mean.</param>
/// <param name="Tolerance">How far below a point a threshold may lie, through rounding, and still count as it.</param>
internal readonly record struct Lattice(double Origin, double Span, double Count, double Tolerance)
{
    // Products that range over more steps than this count as having no lattice. Without a limit, any set of doubles
    // would have one.
    private const long MaxSteps = 1 << 20;

    // Relative to the size of a product: its own rounding, that of a mean of products, and the least spacing at which
    // the points are still well clear of both.
    private const double Rounding = 1e-15;
    private const double RoundingOfMean = 4e-15;
    private const double LeastSpacing = 1e-13;

    /// <summary>Null if the products have no lattice, or if doubles cannot tell its points apart.</summary>
    public static Lattice? Of(DiscreteProductDistribution product, double count) =>
        product.LatticeSpan / count > LeastSpacing * product.MeanMagnitude
            ? new Lattice(product.Mode, product.LatticeSpan, count, RoundingOfMean * product.MeanMagnitude)
            : null;

    /// <summary>The greatest common divisor of the differences of ascending values; 0 if there is none.</summary>
    /// <remarks>
    /// Each value lies some fraction of the way from the first to the last. If all these fractions are rational, to
    /// within rounding, the least common multiple of their denominators is the number of steps in the range.
    /// </remarks>
    public static double SpanOf(double[] values)
    {
        double range = values[^1] - values[0];
        double tolerance = Rounding * Math.Max(values[^1], -values[0]) / range;
        long steps = 1;
        for (int i = 1; i < values.Length; i++)
        {
            // Two values within half of the finest step cannot each have a point of their own.
            if (values[i] - values[i - 1] < range / (2 * MaxSteps))
            {
                return 0;
            }

            double fraction = (values[i] - values[0]) / range;
            steps = Euclid.LeastCommonMultiple(steps, Denominator(fraction, tolerance));
            if (steps > MaxSteps)
            {
                return 0;
            }
        }

        return range / steps;
    }

    /// <summary>The value of the mean at an index.</summary>
    /// <remarks>With whole or half-integer weights only the division rounds, as in the user's own mean.</remarks>
    public double Point(double index) => Math.FusedMultiplyAdd(index, Span, Count * Origin) / Count;

    /// <summary>The index of the last point that does not exceed a threshold by more than rounding.</summary>
    public double IndexAtOrBelow(double threshold)
    {
        double nearest = Math.Round((threshold - Origin) * Count / Span);
        double quarterStep = 0.25 * Span / Count;
        double allowance = Math.Min(Tolerance + Rounding * Math.Abs(threshold), quarterStep);
        return Point(nearest) <= threshold + allowance ? nearest : nearest - 1;
    }

    // The denominator of the first convergent of the continued fraction that comes within the tolerance, or more than
    // MaxSteps if there is none so small. The denominators follow qₙ = aₙ·qₙ₋₁ + qₙ₋₂, for the partial quotients aₙ.
    private static long Denominator(double fraction, double tolerance)
    {
        double previous = 0;
        double denominator = 1;
        double remainder = fraction;
        while (denominator <= MaxSteps && DistanceFromWhole(fraction, denominator) > tolerance * denominator)
        {
            remainder = 1 / (remainder - Math.Floor(remainder));
            double next = Math.Floor(remainder) * denominator + previous;
            previous = denominator;
            denominator = next;
        }

        return denominator <= MaxSteps ? (long)denominator : MaxSteps + 1;
    }

    // How far a·b is from the nearest whole number, without the rounding of a·b.
    private static double DistanceFromWhole(double a, double b) =>
        Math.Abs(Math.FusedMultiplyAdd(a, b, -Math.Round(a * b)));
}
