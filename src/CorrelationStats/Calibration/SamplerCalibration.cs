using System.Collections.Immutable;

namespace CorrelationStats;

/// <summary>What the state counts of one sampler say about its thresholds and about the σ and DC offset of its input.</summary>
/// <remarks>
/// The samples are taken to be independent and Gaussian. σ and the offset are the maximum-likelihood fit of
/// <see cref="CharacteristicCurve.ForInput"/> to the counts, in the units of the nominal thresholds. A value that the counts do not
/// determine is null, and <see cref="State"/> says why. Immutable and safe to share between threads.
/// </remarks>
public sealed class SamplerCalibration
{
    // Thresholds that all lie within this many σ are too close for doubles to give the levels between them their widths.
    private const double NarrowestRange = 1e-10;

    private SamplerCalibration(CharacteristicCurve nominal, ReadOnlySpan<long> counts)
    {
        Samples = StateCounts.Total(counts);
        double[] edges = Edges(nominal);
        long[] reached = Reached(nominal, counts);
        Curve = CharacteristicCurve.FromStateCounts(counts, nominal.Weights.AsSpan());
        ThresholdErrors = [.. Curve.Thresholds.Select(ThresholdError)];

        int first = reached.AsSpan().IndexOfAnyExcept(0), last = reached.AsSpan().LastIndexOfAnyExcept(0);
        State = first == last ? SamplerState.Dead
            : last == first + 1 ? SamplerState.OneThreshold
            : IsOverdriven(reached) ? SamplerState.Overdriven
            : SamplerState.Measured;
        if (State == SamplerState.Measured)
        {
            var fit = new InputFit(edges, reached, Samples);
            (Sigma, SigmaError, Offset, OffsetError) = (fit.Sigma, fit.SigmaError, fit.Offset, fit.OffsetError);
            (OffsetOverSigma, OffsetOverSigmaError) = (fit.Offset / fit.Sigma, fit.OffsetOverSigmaError);
            Fit = GoodnessOfFit.Of(reached, StandardNormal.CellProbabilities(fit.Thresholds), Samples, parameters: 2);
        }
        else if (State == SamplerState.OneThreshold && edges[first] == 0)
        {
            int threshold = counts.IndexOfAnyExcept(0);
            (OffsetOverSigma, OffsetOverSigmaError) = (0 - Curve.Thresholds[threshold], ThresholdErrors[threshold]);
        }
    }

    /// <summary>The number of samples counted; at least 1.</summary>
    public long Samples { get; }

    /// <summary>Whether the counts determine σ and the offset, and if not, why.</summary>
    public SamplerState State { get; }

    /// <summary>The nominal weights with each threshold as measured, in units of the input's σ.</summary>
    public CharacteristicCurve Curve { get; }

    /// <summary>The standard error of each threshold of <see cref="Curve"/>, in units of σ; infinite for an infinite threshold.</summary>
    public ImmutableArray<double> ThresholdErrors { get; }

    /// <summary>The input's standard deviation in the units of the nominal thresholds, above 0.</summary>
    public double? Sigma { get; }

    /// <summary>The standard error of <see cref="Sigma"/>, in the same units; above 0.</summary>
    public double? SigmaError { get; }

    /// <summary>The input's mean, its DC offset, in the units of the nominal thresholds.</summary>
    public double? Offset { get; }

    /// <summary>The standard error of <see cref="Offset"/>, in the same units; above 0.</summary>
    public double? OffsetError { get; }

    /// <summary>The DC offset in units of σ. A single threshold at 0 determines this too, so a two-level sampler has it.</summary>
    public double? OffsetOverSigma { get; }

    /// <summary>The standard error of <see cref="OffsetOverSigma"/>, in units of σ; above 0.</summary>
    public double? OffsetOverSigmaError { get; }

    /// <summary>How well the fitted input explains the counts. Null unless four or more groups of levels each expect five samples.</summary>
    public GoodnessOfFit? Fit { get; }

    /// <summary>Calibrates a sampler from the number of samples in each of its levels.</summary>
    /// <param name="nominal">The sampler as designed. Its thresholds may be in any unit: volts, steps, or the intended σ.</param>
    /// <param name="counts">The samples in each level, lowest input first: none negative and not all 0.</param>
    /// <exception cref="ArgumentException">The counts are not as described, or lie in a level of no width.</exception>
    public static SamplerCalibration FromStateCounts(CharacteristicCurve nominal, ReadOnlySpan<long> counts) =>
        counts.Length == Require.NotNull(nominal).Levels
            ? new(nominal, counts)
            : throw Require.Invalid(nameof(counts), $"counts has {counts.Length} values, but must have one for each of the curve's {nominal.Levels} levels.");

    private static double[] Edges(CharacteristicCurve nominal) => [.. nominal.Thresholds.Where(double.IsFinite).Distinct()];

    // The counts of the levels that have a width. Their distance from 0 is no matter, since the input's σ is still unknown.
    private static long[] Reached(CharacteristicCurve nominal, ReadOnlySpan<long> counts)
    {
        var reached = new List<long>();
        for (int level = 0; level < counts.Length; level++)
        {
            if (StandardNormal.Edge(nominal.Thresholds.AsSpan(), level - 1) < StandardNormal.Edge(nominal.Thresholds.AsSpan(), level))
            {
                reached.Add(counts[level]);
            }
            else if (counts[level] > 0)
            {
                throw Require.Invalid(nameof(counts), $"counts[{level}] is {counts[level]}, but must be 0, since the curve's thresholds give that level no width.");
            }
        }

        return [.. reached];
    }

    private bool IsOverdriven(long[] reached) =>
        StateCounts.Thresholds(reached, Samples) is [var lowest, .., var highest] && highest - lowest < NarrowestRange;

    // The binomial error of the share below the threshold, over the density there.
    private double ThresholdError(double threshold) =>
        double.IsFinite(threshold)
            ? Math.Sqrt(StandardNormal.UpperTail(threshold) * StandardNormal.UpperTail(-threshold) / Samples) / StandardNormal.Density(threshold)
            : double.PositiveInfinity;
}
