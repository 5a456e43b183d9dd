using MathNet.Numerics;

namespace CorrelationStats;

/// <summary>Pearson's test of whether state counts come from a Gaussian input through the nominal thresholds.</summary>
/// <remarks>Neighbouring levels are pooled until each group expects five samples. Immutable.</remarks>
public sealed class GoodnessOfFit
{
    // Below this many expected samples a group's term no longer follows the χ² distribution.
    private const double FewestExpected = 5;

    private GoodnessOfFit(double chiSquared, int degreesOfFreedom, double misplacedFraction) =>
        (ChiSquared, DegreesOfFreedom, MisplacedFraction) = (chiSquared, degreesOfFreedom, misplacedFraction);

    /// <summary>
    /// Σ (observed − expected)²/expected over the groups; at least 0, and about <see cref="DegreesOfFreedom"/> for a
    /// good fit.
    /// </summary>
    public double ChiSquared { get; }

    /// <summary>The number of groups, less one for the total and one for each fitted value; at least 1.</summary>
    public int DegreesOfFreedom { get; }

    /// <summary>The chance of so large a <see cref="ChiSquared"/> from an ideal sampler, in [0, 1].</summary>
    public double PValue => SpecialFunctions.GammaUpperRegularized(DegreesOfFreedom / 2.0, ChiSquared / 2);

    /// <summary>The share of the samples that would have to change group to match the fit, in [0, 1].</summary>
    /// <remarks>
    /// Enough samples make any real sampler fail the test; this says whether the fault is large enough to matter.
    /// </remarks>
    public double MisplacedFraction { get; }

    /// <summary>The test in one line, the same in every culture: <c>χ² = 0.12 (1 d.o.f.), p = 0.73</c>.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"χ² = {ChiSquared:F2} ({DegreesOfFreedom} d.o.f.), p = {PValue:G2}");

    /// <summary>The test, or null if there are too few groups to leave a degree of freedom.</summary>
    /// <param name="counts">The samples in each level.</param>
    /// <param name="probabilities">The share of the samples that the fit puts in each level.</param>
    /// <param name="total">The sum of the counts.</param>
    /// <param name="parameters">How many values were fitted to these counts.</param>
    internal static GoodnessOfFit? Of(long[] counts, double[] probabilities, long total, int parameters)
    {
        var observed = new long[counts.Length];
        var expected = new double[counts.Length];
        int last = 0;
        for (int level = 0; level < counts.Length; level++)
        {
            if (expected[last] >= FewestExpected)
            {
                last++;
            }

            observed[last] += counts[level];
            expected[last] += total * probabilities[level];
        }

        // The levels left over at the top join the group before them.
        if (last > 0 && expected[last] < FewestExpected)
        {
            observed[last - 1] += observed[last];
            expected[last - 1] += expected[last];
            last--;
        }

        int groups = last + 1;
        int degreesOfFreedom = groups - 1 - parameters;
        if (degreesOfFreedom < 1)
        {
            return null;
        }

        double chiSquared = 0;
        double differences = 0;
        for (int group = 0; group < groups; group++)
        {
            double difference = observed[group] - expected[group];
            chiSquared += difference * difference / expected[group];
            differences += Math.Abs(difference);
        }

        // A misplaced sample counts twice: as too many in one group, and too few in another.
        return new(chiSquared, degreesOfFreedom, differences / total / 2);
    }
}
