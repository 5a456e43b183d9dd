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

    /// <summary>Σ (observed − expected)²/expected over the groups; at least 0, and about <see cref="DegreesOfFreedom"/> for a good fit.</summary>
    public double ChiSquared { get; }

    /// <summary>The number of groups, less one for the total and one for each fitted value; at least 1.</summary>
    public int DegreesOfFreedom { get; }

    /// <summary>The chance of so large a <see cref="ChiSquared"/> from an ideal sampler, in [0, 1].</summary>
    public double PValue => SpecialFunctions.GammaUpperRegularized(DegreesOfFreedom / 2.0, ChiSquared / 2);

    /// <summary>The share of the samples that would have to change group to match the fit, in [0, 1].</summary>
    /// <remarks>Enough samples make any real sampler fail the test; this says whether the fault is large enough to matter.</remarks>
    public double MisplacedFraction { get; }

    /// <summary>The test, or null if there are too few groups to leave a degree of freedom.</summary>
    internal static GoodnessOfFit? Of(long[] counts, double[] probabilities, long total, int parameters)
    {
        var groups = new List<(long Observed, double Expected)> { default };
        for (int level = 0; level < counts.Length; level++)
        {
            if (groups[^1].Expected >= FewestExpected)
            {
                groups.Add(default);
            }

            groups[^1] = (groups[^1].Observed + counts[level], groups[^1].Expected + total * probabilities[level]);
        }

        if (groups is [.., var before, { Expected: < FewestExpected } last])
        {
            groups[^2] = (before.Observed + last.Observed, before.Expected + last.Expected);
            groups.RemoveAt(groups.Count - 1);
        }

        int freedom = groups.Count - 1 - parameters;
        return freedom < 1 ? null : new(
            groups.Sum(group => Math.Pow(group.Observed - group.Expected, 2) / group.Expected),
            freedom,
            groups.Sum(group => Math.Abs(group.Observed - group.Expected)) / total / 2);
    }
}
